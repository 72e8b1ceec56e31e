using SteinPi.Numerics;

namespace SteinPi.Estimation;

/// <summary>
/// The rows at three densities. Coefficients need only some tens of rows for each feature, since their noise multiplies features
/// whose averages over all the rows are already small. That keeps the time linear, with a small constant.
/// </summary>
/// <param name="All">For the sums.</param>
/// <param name="Fit">For the coefficients.</param>
/// <param name="Pilot">For scales and first guesses. Few enough to hold in memory with all their coordinates.</param>
internal readonly record struct Rows(Batches All, Batches Fit, Batches Pilot)
{
    private const int RowsForFeature = 24;
    private const int FewestInFit = 1 << 13;
    private const int MostInPilot = 1 << 16;
    private const int NumbersInPilot = 1 << 22;

    public static Rows For(Arena arena, in Batches all, int coordinates, int features)
    {
        int fit = Math.Max(FewestInFit, RowsForFeature * Math.Max(features, coordinates));
        int pilot = Math.Clamp(NumbersInPilot / Math.Max(coordinates, 1), Math.Min(4 * coordinates, MostInPilot), MostInPilot);
        return new(all, all.Thin(arena, fit), all.Thin(arena, Math.Min(pilot, Math.Max(fit, all.Rows.Length / 16))));
    }
}
