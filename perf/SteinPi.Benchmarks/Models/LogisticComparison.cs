using SteinPi.AutoDiff;
using static SteinPi.AutoDiff.Densities;

namespace SteinPi.Benchmarks;

internal sealed class LogisticComparison : IComparison
{
    public string Name => "autodiff";

    public string Summary => "A logistic regression's derivatives beside hand-vectorised ones [--rows 1000] [--columns 10] [--rounds 31]";

    public int Run(Arguments arguments)
    {
        int rows = arguments.Count("rows", 1000), columns = arguments.Count("columns", 10);
        var random = new Random(1);
        double[] Uniform(int count) => [.. Enumerable.Range(0, count).Select(_ => (2 * random.NextDouble()) - 1)];
        double[,] x = new double[rows, columns];
        Buffer.BlockCopy(Uniform(x.Length), 0, x, 0, x.Length * sizeof(double));
        int[] y = random.GetItems([0, 1], rows);
        double[][] points = [Uniform(columns), Uniform(columns), Uniform(columns)];

        Target byHand = new HandVectorizedLogistic(x, y), vectors = WithVectors(new DataMatrix(x), y), scalars = WithScalars(x, y);
        RequireAgreement(byHand, vectors, points[0]);
        RequireAgreement(byHand, scalars, points[0]);
        TargetTimer timer = new(vectors, points), other = new(vectors, points);
        (string Name, Func<double> Run)[] contenders =
        [
            ("gradient, hand-vectorised", new TargetTimer(byHand, points).Gradient),
            ("gradient", timer.Gradient),
            ("gradient, on two threads at once", () => BesideAnother(timer, other)),
            ("Hessian-vector product at a new point", timer.Product),
            ("gradient, then product at the same point", timer.Pair),
            ("gradient of the model written with scalar loops", new TargetTimer(scalars, points).Gradient),
        ];

        double[] times = Measure.Interleaved(arguments.Count("rounds", 31), [.. contenders.Select(contender => contender.Run)]);
        Table.Header($"{rows} rows, {columns} columns", "µs", "ratio to hand-vectorised", "ratio to gradient");
        for (int i = 0; i < times.Length; i++)
        {
            Table.Row(contenders[i].Name, times[i], times[i] / times[0], times[i] / times[1]);
        }

        return 0;
    }

    private static Model WithVectors(DataMatrix x, int[] y) => Model.Create(p =>
    {
        RealVector beta = p.Vector("beta", x.Columns);
        return Normal(beta, 0, 1) + BernoulliLogit(y, x * beta);
    });

    private static Model WithScalars(double[,] x, int[] y) => Model.Create(p =>
    {
        RealVector beta = p.Vector("beta", x.GetLength(1));
        Real logDensity = Normal(beta, 0, 1);
        for (int i = 0; i < y.Length; i++)
        {
            Real logOdds = 0;
            for (int j = 0; j < beta.Length; j++)
            {
                logOdds += x[i, j] * beta[j];
            }

            logDensity += BernoulliLogit(y[i], logOdds);
        }

        return logDensity;
    });

    private static double BesideAnother(TargetTimer timer, TargetTimer other)
    {
        using var start = new Barrier(2);
        Task<double> second = Task.Run(() =>
        {
            start.SignalAndWait();
            return other.Gradient();
        });
        start.SignalAndWait();
        return Math.Max(timer.Gradient(), second.Result);
    }

    private static void RequireAgreement(Target first, Target second, double[] point)
    {
        double[] a = new double[point.Length + 1], b = new double[point.Length + 1];
        (a[0], b[0]) = (first.LogDensity(point, a.AsSpan(1)), second.LogDensity(point, b.AsSpan(1)));
        if (!a.Zip(b).All(pair => Math.Abs(pair.First - pair.Second) <= 1e-9 * (1 + Math.Abs(pair.First))))
        {
            throw new InvalidOperationException("The contenders do not compute the same gradient.");
        }
    }
}
