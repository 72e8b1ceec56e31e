using SteinPi.Numerics;

namespace SteinPi.Thinning;

/// <summary>
/// Where each 32-bit field of a screened point lies. First comes one word for each coordinate: as an integer it is the position, and
/// shifted left by 16 it is the score, each in the point's own steps. Scores are in units of √tr A, and the kernel in units of tr A.
/// </summary>
internal readonly struct ScreenLayout(int dimension, bool isKgm, SimdWidth width)
{
    public int Dimension => dimension;

    public bool IsKgm => isKgm;

    /// <summary>A tile is two vectors of floats wide, so that the loop reads memory strictly in order.</summary>
    public int Lanes { get; } = (int)width / 16;

    public int PositionStep => dimension;

    public int ScoreStep => dimension + 1;

    /// <summary>See <see cref="ScreenError.Magnitude"/>.</summary>
    public int Magnitude => dimension + 2;

    /// <summary>This and the next three are KGM's, as in <see cref="Kernels.TileLayout"/>.</summary>
    public int Scale => dimension + 3;

    public int LinearScale => dimension + 4;

    public int Decay => dimension + 5;

    public int LinearOffset => dimension + 6;

    public int Fields => dimension + (isKgm ? 7 : 3);

    public int TileLength => Fields * Lanes;

    /// <summary>The offset of a point's first field. Its others follow <see cref="Lanes"/> apart.</summary>
    public int Start(int index) => (index & -Lanes) * Fields + (index & (Lanes - 1));
}
