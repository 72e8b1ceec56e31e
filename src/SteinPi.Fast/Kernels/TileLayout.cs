namespace SteinPi.Kernels;

internal enum PairForm
{
    Langevin,
    Kgm,
    Riemann,
}

/// <summary>
/// Where each field of a packed point lies. First come, for each coordinate, the position u and the score. The score is stored
/// times √λ, and for KGM of order r it is the shifted s + (r − 1)·a/ρ, with ρ = 1 + |u|² and a = √λ·u. For Riemann it is the
/// drift Mᵀs + div M.
/// </summary>
internal readonly struct TileLayout
{
    public TileLayout(SteinKernel kernel, int dimension, bool scaled)
    {
        Form = kernel.Diffusion is not null ? PairForm.Riemann : kernel.Order is not null ? PairForm.Kgm : PairForm.Langevin;
        IsScaled = scaled || Form == PairForm.Kgm;
        Scale = 2 * dimension;
        Fields = Scale + (IsScaled ? 1 : 0) + Form switch { PairForm.Kgm => 3, PairForm.Riemann => dimension * dimension, _ => 0 };
        ProbeLength = Fields + (Form == PairForm.Kgm ? 4 : 2) * dimension;
    }

    public PairForm Form { get; }

    /// <summary>Whether points have a <see cref="Scale"/>.</summary>
    public bool IsScaled { get; }

    public int Fields { get; }

    public int TileLength => Fields * PointSet.Lanes;

    /// <summary>A probe holds the fields, then each coordinate's score/λ and λ, then for KGM each one's √λ·t and t/√λ.</summary>
    public int ProbeLength { get; }

    /// <summary>The point's factor on the multiquadric part: ρ^((r−1)/2) for KGM, times the gradient-free exp(r).</summary>
    public int Scale { get; }

    /// <summary>KGM: the point's factor on the linear part, ρ^(−½) times the gradient-free exp(r).</summary>
    public int LinearScale => Scale + 1;

    /// <summary>KGM: r/ρ, which turns the shifted score into the linear part's t = s − a/ρ.</summary>
    public int Decay => Scale + 2;

    /// <summary>KGM: a·t + tr A / 2.</summary>
    public int LinearOffset => Scale + 3;

    /// <summary>Riemann: the first of the d × d fields of the position map times M, column by column.</summary>
    public int Mixing => Scale + (IsScaled ? 1 : 0);

    public static int Position(int coordinate) => 2 * coordinate;

    public static int Score(int coordinate) => 2 * coordinate + 1;
}
