using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Thinning;

/// <summary>The fields that follow a screened point's words. All but the first are KGM's; see <see cref="Kernels.TileLayout"/>.</summary>
internal enum ScreenField
{
    /// <summary>As a float, the position's step. Shifted left by 16, the score's, from which |s| can be bounded.</summary>
    Steps,

    /// <summary>See <see cref="ScreenError.Magnitude"/>.</summary>
    Magnitude,
    Scale,
    LinearScale,
    Decay,
    LinearOffset,
}

/// <summary>
/// Where each 32-bit field of a screened point lies. First comes one word for each coordinate: as an integer it is the position, and
/// shifted left by 16 it is the score, each in the point's own steps. Scores are in units of √tr A, and the kernel in units of tr A.
/// </summary>
internal readonly struct ScreenLayout(int dimension, bool isKgm, SimdWidth width)
{
    /// <summary>The points for which the screen keeps one least bound.</summary>
    public const int PanelLength = 256;

    public int Dimension => dimension;

    public bool IsKgm => isKgm;

    /// <summary>A tile is two vectors of floats wide, so that the loop reads memory strictly in order.</summary>
    public int Lanes { get; } = 2 * (int)width / 32;

    public int Fields { get; } = dimension + 1 + (int)(isKgm ? ScreenField.LinearOffset : ScreenField.Steps);

    public int TileLength => Fields * Lanes;

    /// <summary>The offset of a point's first word. Its other fields follow <see cref="Lanes"/> apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Start(int index) => (index & -Lanes) * Fields + (index & (Lanes - 1));

    /// <summary>The offset of a field from the point's first word.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Offset(ScreenField field) => (dimension + (int)field) * Lanes;
}
