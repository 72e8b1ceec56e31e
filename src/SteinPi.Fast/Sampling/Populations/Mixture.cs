using System.Runtime.CompilerServices;
using SteinPi.AutoDiff;
using SteinPi.Numerics;
using SteinPi.Targets;

namespace SteinPi.Sampling;

/// <summary>A mixture of multivariate t distributions: a reference that can be drawn from, and whose density is normalised.</summary>
internal struct Mixture(Arena arena, int d, int capacity, double degrees)
{
    private readonly Block<Component> _components = arena.Take<Component>(capacity);
    private readonly Block<double> _values = arena.Take<double>(capacity * ((2L * d * d) + d));

    public int Count { get; private set; }

    /// <summary>The degrees of freedom of every component.</summary>
    public double Degrees { get; } = degrees;

    public readonly bool IsFull => Count == capacity;

    public readonly ref Component this[int index] => ref _components[index];

    /// <param name="gaussian">The component's centre and scale.</param>
    /// <param name="logWeight">On any common scale.</param>
    /// <param name="height">log p at the centre, if that is a mode.</param>
    public void Add(in Gaussian gaussian, double logWeight = 0, double height = double.NaN)
    {
        using Arena.Scope scope = arena.Open();
        Block<double> own = _values.Slice(Count * ((2 * d * d) + d), (2 * d * d) + d), factor = own.Slice(d, d * d), inverse =
            own.Slice(d + (d * d), d * d);
        gaussian.Mean.Span.CopyTo(own);
        gaussian.Factor(arena).Span.CopyTo(factor);
        inverse.Span.Clear();
        double logVolume = 0;
        for (int k = 0; k < d; k++)
        {
            inverse[(k * d) + k] = 1;
            SmallMatrix.SolveLowerTransposed(factor, inverse.Row(k, d));
            logVolume += Math.Log(factor[(k * d) + k]);
        }

        _components[Count++] = new(own.Slice(0, d), factor, inverse, logVolume, height) { LogWeight = logWeight };
    }

    public void Clear() => Count = 0;

    /// <summary>Makes the weights sum to 1, as <see cref="LogDensity"/> and <see cref="Draw"/> need.</summary>
    public readonly void Normalize()
    {
        Span<double> logs = stackalloc double[Count];
        for (int c = 0; c < Count; c++)
        {
            logs[c] = this[c].LogWeight;
        }

        double logTotal = LogWeights.Normalize(logs, logs);
        double constant = Special.LogRising<Simd64>(Degrees / 2, d / 2.0).Value - (d / 2.0 * Math.Log(Degrees * Math.PI));
        foreach (ref Component component in _components.Span[..Count])
        {
            component.LogWeight -= logTotal;
            component.LogPeak = component.LogWeight + constant - component.LogVolume;
        }
    }

    /// <summary>A normalised reference from a list of modes: those that matter, and a wide component that covers them all.</summary>
    /// <param name="wide">The diagonal of the best basin. It is widened.</param>
    /// <param name="evenShare">The part of the weight to spread evenly over the modes.</param>
    /// <param name="wideShare">The wide component's part. It is the whole if the list is empty, or full and so incomplete.</param>
    /// <param name="negligible">Modes this many nats below the heaviest are left out.</param>
    /// <param name="modeDegrees">The degrees of freedom.</param>
    public readonly Mixture Cover(in Gaussian wide, double evenShare, double wideShare, double negligible, double modeDegrees)
    {
        var cover = new Mixture(arena, d, Count + 1, modeDegrees);
        (double heaviest, double total, int kept) = (ModeSearch.Heaviest(this), 0, 0);
        Span<double> low = arena.Copy<double>(wide.Mean), high = arena.Copy<double>(wide.Mean);
        foreach (ref Component mode in _components.Span[..Count])
        {
            for (int k = 0; k < d && mode.LogWeight > heaviest - negligible; k++)
            {
                (low[k], high[k]) = (Math.Min(low[k], mode.Mean[k]), Math.Max(high[k], mode.Mean[k]));
            }

            (total, kept) = (total + Math.Exp(mode.LogWeight - heaviest), kept + (mode.LogWeight > heaviest - negligible ? 1 : 0));
        }

        foreach (ref Component mode in _components.Span[..(IsFull ? 0 : Count)])
        {
            if (mode.LogWeight > heaviest - negligible)
            {
                double share = double.Lerp(Math.Exp(mode.LogWeight - heaviest) / total, 1.0 / kept, evenShare);
                cover._components[cover.Count++] = mode with { LogWeight = Math.Log((1 - wideShare) * share) };
            }
        }

        for (int k = 0; k < d; k++)
        {
            (wide.Mean[k], wide.Axes[k]) = ((low[k] + high[k]) / 2, double.Hypot(2 * wide.Axes[k], (high[k] - low[k]) / 2));
        }

        cover.Add(wide, Math.Log(wideShare));
        cover.Normalize();
        return cover;
    }

    /// <summary>From a component's centre, in its own units.</summary>
    public readonly double Distance(ReadOnlySpan<double> point, int component)
    {
        Span<double> offset = stackalloc double[2 * d];
        return Math.Sqrt(Standardize(point, this[component], offset[..d], offset[d..]));
    }

    /// <summary>The component that has the most density at a point.</summary>
    public readonly int Nearest(ReadOnlySpan<double> point)
    {
        (int best, double most) = (0, double.NegativeInfinity);
        for (int c = 0; c < Count && Count > 1; c++)
        {
            double log = this[c].LogPeak + LogKernel(Math.Pow(Distance(point, c), 2));
            (best, most) = log > most ? (c, log) : (best, most);
        }

        return best;
    }

    /// <summary>Whether a point lies in the bulk of one of the modes, and is about as high as it should be there.</summary>
    public readonly bool Explains(ReadOnlySpan<double> point, double height)
    {
        for (int c = 0; c < Count; c++)
        {
            if (Math.Pow(Distance(point, c), 2) is var squares && squares < 4 + d
                && Math.Abs(this[c].Height - (squares / 2) - height) < 1 + (squares / 4))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A score along each of the first component's axes.</summary>
    public readonly void Slope(ReadOnlySpan<double> score, Span<double> slope) =>
        SquareProduct.MultiplyTransposed(this[0].Factor, score, slope);

    /// <summary>A move along each of those axes, in the target's coordinates.</summary>
    public readonly void Displace(ReadOnlySpan<double> move, Span<double> displacement) =>
        SquareProduct.Multiply(this[0].Factor, move, displacement);

    /// <summary>Returns the log density, and writes its gradient unless there is no room for one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly double LogDensity(ReadOnlySpan<double> point, Span<double> score)
    {
        Span<double> offset = stackalloc double[d], standard = stackalloc double[d];
        (double largest, double total) = (double.MinValue, 0);
        score.Clear();
        foreach (ref Component component in _components.Span[..Count])
        {
            double squares = Standardize(point, component, offset, standard), log = component.LogPeak + LogKernel(squares);
            double shrink = log > largest ? Math.Exp(largest - log) : 1, share = log > largest ? 1 : Math.Exp(log - largest);
            (largest, total) = (Math.Max(largest, log), (total * shrink) + share);
            if (!score.IsEmpty && share > 1e-17)
            {
                SquareProduct.MultiplyTransposed(component.Inverse, standard, offset);
                Vectors.Scale(shrink, score);
                Vectors.AddScaled(-share * (Degrees + d) / (Degrees + squares), offset, score);
            }
        }

        Vectors.Scale(1 / total, score);
        return Count == 1 ? largest : largest + Math.Log(total);
    }

    /// <summary>Fills rows with draws. Each component gets its share of them, to the nearest one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly void Draw(Span<double> points, ref RandomStream random)
    {
        Span<double> standard = stackalloc double[d];
        (int count, double offset, double reached) = (points.Length / d, random.NextUniform(), Math.Exp(this[0].LogWeight));
        for (int row = 0, c = 0; row < count; row++)
        {
            while (c + 1 < Count && reached <= (row + offset) / count)
            {
                reached += Math.Exp(this[++c].LogWeight);
            }

            random.FillNormal(standard);
            Vectors.Scale(Math.Sqrt(Degrees / 2) * Math.Exp(-0.5 * random.NextLogGamma(Degrees / 2)), standard);
            SquareProduct.Multiply(this[c].Factor, standard, points.Slice(row * d, d));
            Vectors.AddScaled(1, this[c].Mean, points.Slice(row * d, d));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Standardize(ReadOnlySpan<double> point, in Component component, Span<double> offset, Span<double> standard)
    {
        Vectors.Subtract(point, component.Mean, offset);
        SquareProduct.Multiply(component.Inverse, offset, standard);
        return Vectors.Dot(standard, standard);
    }

    private readonly double LogKernel(double squares) => -(Degrees + d) / 2 * Math.Log(1 + (squares / Degrees));

    /// <param name="Mean">The centre.</param>
    /// <param name="Factor">L, whose L·Lᵀ is the scale.</param>
    /// <param name="Inverse">L⁻¹.</param>
    /// <param name="LogVolume">log det L.</param>
    /// <param name="Height">log p at the centre, if that is a mode.</param>
    internal record struct Component(Block<double> Mean, Block<double> Factor, Block<double> Inverse, double LogVolume, double Height)
    {
        public double LogWeight { get; set; }

        /// <summary>Its part of the mixture's log density at its centre.</summary>
        public double LogPeak { get; set; }
    }
}
