using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Weighting;

/// <summary>destination[i, j] ← source[rows[i], j]</summary>
internal readonly struct RowCopy(Matrix<double> source, Block<int> rows, Matrix<double> destination) : IJob
{
    private const int ColumnsInTask = 128;

    public static void Run(Context context, Matrix<double> source, Block<int> rows, Matrix<double> destination) =>
        context.Team.For(Dense.Pieces(source.Columns, ColumnsInTask), new RowCopy(source, rows, destination));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(int task, int seat)
    {
        Span<int> order = rows;
        for (int j = task * ColumnsInTask; j < Math.Min((task + 1) * ColumnsInTask, source.Columns); j++)
        {
            Span<double> from = source.Column(j), to = destination.Column(j);
            for (int i = 0; i < order.Length; i++)
            {
                to[i] = from[order[i]];
            }
        }
    }
}
