using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Kernels;

/// <summary>Writes the whole matrix K. One triangle is computed and mirrored, so the result is exactly symmetric.</summary>
internal ref struct GramMatrix : IJob
{
    private const int RowsInTask = 16;

    private PointSet _points;
    private Span<double> _gram;
    private Block<double> _probes;

    public static void Fill(Context context, in PointSet points, Span<double> gram)
    {
        using Arena.Scope scope = context.Arena.Open();
        Block<double> probes = context.Arena.Take<double>((long)points.Layout.ProbeLength * context.Team.Threads);
        context.Team.For((points.Count + RowsInTask - 1) / RowsInTask, new GramMatrix { _points = points, _gram = gram, _probes = probes });
        context.Counters.KernelEvaluations += (long)points.Count * (points.Count - 1) / 2;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly void Run(int task, int seat)
    {
        int n = _points.Count, first = task * RowsInTask, end = Math.Min(first + RowsInTask, n);
        Span<double> probe = _probes.Row(seat, _points.Layout.ProbeLength);
        for (int i = first; i < end; i++)
        {
            _points.Probe(i, probe);
            _points.Column(probe, 0, _gram.Slice(i * n, i));
            _gram[i * n + i] = _points.Diagonal[i];
        }

        for (int j = 0; j < end; j++)
        {
            for (int i = Math.Max(first, j + 1); i < end; i++)
            {
                _gram[j * n + i] = _gram[i * n + j];
            }
        }
    }
}
