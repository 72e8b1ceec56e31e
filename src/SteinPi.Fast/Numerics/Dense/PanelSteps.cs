using System.Numerics;

namespace SteinPi.Numerics;

/// <summary>Runs the tile kernels over whole panels in parallel. The cuts depend on sizes alone, never on the number of threads.</summary>
internal readonly struct PanelSteps<T>(Team team, TileKernels<T> kernels)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int RowsInTask = 2 * Panel<T>.Grain;

    public TileKernels<T> Kernels => kernels;

    public void Pack(in Panel<T> panel) => team.For(Dense.Pieces(panel.Rows, RowsInTask), new PackJob(kernels, panel));

    /// <summary>B ← B·triangle⁻ᵀ.</summary>
    public void Solve(in Panel<T> triangle, in Panel<T> b) =>
        team.For(Dense.Pieces(b.Rows, RowsInTask), new SolveJob(kernels, triangle, b));

    /// <summary>C += α·A·Bᵀ.</summary>
    public void Update(T alpha, in Panel<T> a, in Panel<T> b, Matrix<T> c, bool lowerOnly = false, int? tile = null)
    {
        var job = new TileUpdate<T>(kernels, alpha, a, b, c, lowerOnly, tile ?? kernels.TileSize(Math.Max(c.Rows, c.Columns)));
        team.For(job.Tiles, job);
    }

    private readonly struct PackJob(TileKernels<T> kernels, Panel<T> panel) : IJob
    {
        public void Run(int task, int seat) => kernels.Pack(panel.Slice(task * RowsInTask, RowsInTask));
    }

    private readonly struct SolveJob(TileKernels<T> kernels, Panel<T> triangle, Panel<T> b) : IJob
    {
        public void Run(int task, int seat) => kernels.Solve(triangle, b.Slice(task * RowsInTask, RowsInTask));
    }
}
