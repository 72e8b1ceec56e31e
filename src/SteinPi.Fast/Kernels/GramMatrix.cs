using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Kernels;

/// <summary>Writes the whole matrix K. One triangle is computed and mirrored, so the result is exactly symmetric.</summary>
internal ref struct GramMatrix : IJob
{
    private PointSet _points;
    private Span<double> _gram;
    private PairBlock _block;

    public static void Fill(Context context, in PointSet points, Span<double> gram)
    {
        using Arena.Scope scope = context.Arena.Open();
        var job = new GramMatrix { _points = points, _gram = gram, _block = new(context, points, points.Count) };
        context.Team.For(job._block.TasksFor(points.Count), job);
        context.Counters.KernelEvaluations += (long)points.Count * (points.Count - 1) / 2;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly void Run(int task, int seat)
    {
        PairBlock block = _block;
        (int first, int count) = block.BeginTriangle(seat, _points, task);
        int n = _points.Count;
        while (block.MoveNext())
        {
            Matrix<double> values = block.Values;
            for (int j = 0, column = first + block.Column; j < values.Columns; j++, column++)
            {
                Span<double> above = values.Column(j)[..Math.Clamp(column - block.Row, 0, values.Rows)];
                above.CopyTo(_gram[(column * n + block.Row)..]);
                for (int i = 0; i < above.Length; i++)
                {
                    _gram[(block.Row + i) * n + column] = above[i];
                }
            }
        }

        for (int j = first; j < first + count; j++)
        {
            _gram[j * n + j] = _points.Diagonal[j];
        }
    }
}
