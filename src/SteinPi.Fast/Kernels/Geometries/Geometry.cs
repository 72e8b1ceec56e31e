using System.ComponentModel;
using SteinPi.Kernels;
using SteinPi.Numerics;

namespace SteinPi;

/// <summary>
/// A rule for placing the kernel on the draws: a centre c, coordinates z = L⁻¹(x − c) in which the scores are Lᵀs, and a
/// precision matrix A in those coordinates. Discrepancies are comparable only under one <see cref="FittedGeometry"/>.
/// </summary>
[TypeConverter(typeof(SettingText<Geometry>))]
public abstract partial class Geometry
{
    private protected Geometry()
    {
    }

    /// <summary>LLᵀ is the draws' covariance and A = I/ℓ². Results then do not depend on the parameters' units or correlations.</summary>
    /// <param name="lengthScale">ℓ, in standard deviations. By default √(2d), the typical distance between two draws.</param>
    public static Geometry Whitened(double? lengthScale = null) =>
        new WhitenedGeometry(lengthScale is { } length ? Require.Positive(length, nameof(lengthScale)) : null);

    /// <summary>A = I/v. With v = 1 this is <c>id</c> in the Python package <c>stein_thinning</c>.</summary>
    /// <param name="squaredLengthScale">v.</param>
    /// <param name="standardize">Whether first to divide each column by its mean absolute deviation.</param>
    public static Geometry Isotropic(double squaredLengthScale = 1, bool standardize = true) =>
        new HeuristicGeometry(Heuristic.Given, standardize, Require.Positive(squaredLengthScale));

    /// <summary>A = I/ℓ², where ℓ is the median distance among at most 1,000 evenly spaced rows (<c>med</c>).</summary>
    /// <param name="standardize">Whether first to divide each column by its mean absolute deviation.</param>
    public static Geometry Median(bool standardize = true) => new HeuristicGeometry(Heuristic.Median, standardize);

    /// <summary><see cref="Median"/> with A multiplied by log min(n, 1000) (<c>sclmed</c>).</summary>
    /// <param name="standardize">Whether first to divide each column by its mean absolute deviation.</param>
    public static Geometry ScaledMedian(bool standardize = true) => new HeuristicGeometry(Heuristic.ScaledMedian, standardize);

    /// <summary>A is the inverse of the sample covariance (<c>smpcov</c>).</summary>
    /// <param name="standardize">Whether first to divide each column by its mean absolute deviation.</param>
    public static Geometry SampleCovariance(bool standardize = true) => new HeuristicGeometry(Heuristic.SampleCovariance, standardize);

    /// <summary>The call that makes it, as <see cref="Settings"/> writes those. Null if it holds code.</summary>
    internal virtual string? Text => null;

    /// <summary>Applies the rule. Repeated rows count. The result lives in the context's arena.</summary>
    internal abstract Placement Fit(Context context, DrawsView draws);
}
