namespace SteinPi.Benchmarks;

/// <summary>Times a target's calls in microseconds, moving between points as a sampler does.</summary>
internal sealed class TargetTimer(Target target, double[][] points)
{
    private const double BatchSeconds = 0.002;

    private readonly double[] _score = new double[target.Dimension], _product = new double[target.Dimension];
    private int _calls = 8;

    public double Gradient() => Time(i => target.LogDensity(points[i], _score));

    /// <summary>A Hessian-vector product at a new point, which has to run the model first.</summary>
    public double Product() => Time(i => target.TryHessianVectorProduct(points[i], points[0], _product));

    /// <summary>A gradient and then a product at the same point: one step of a chain on Π.</summary>
    public double Pair() => Time(i =>
    {
        target.LogDensity(points[i], _score);
        target.TryHessianVectorProduct(points[i], _score, _product);
    });

    private double Time(Action<int> call)
    {
        int calls = _calls;
        double seconds = Measure.Seconds(() =>
        {
            for (int i = 0; i < calls; i++)
            {
                call(i % points.Length);
            }
        }) / calls;
        _calls = (int)Math.Clamp(BatchSeconds / seconds, 8, 100_000);
        return 1e6 * seconds;
    }
}
