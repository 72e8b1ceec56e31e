using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Kernels;

/// <summary>
/// Points packed for the pair loop, in tiles of <see cref="Lanes"/>. A tile holds one row of lanes for each field of
/// <see cref="TileLayout"/>. Everything gets the kernel from <see cref="Column"/> or a <see cref="PairBlock"/>.
/// </summary>
internal readonly unsafe struct PointSet
{
    public const int Lanes = 16;

    // Fields, because a property would copy them on every use.
    public readonly Frame Frame;
    public readonly TileLayout Layout;

    /// <summary>Makes room for points that <see cref="Packer"/> or <see cref="CopyFrom"/> will write.</summary>
    public PointSet(Context context, in Frame frame, TileLayout layout, int count)
    {
        (Frame, Layout, Width, Count) = (frame, layout, context.Width, count);
        Tiles = context.Arena.Take<double>((long)TileCount * layout.TileLength);
        Diagonal = context.Arena.Take<double>(count);

        // The loop reads the last tile's spare lanes, and subnormal leftovers there would slow it.
        Tiles.Span[Math.Max(0, Tiles.Length - layout.TileLength)..].Clear();
    }

    public SimdWidth Width { get; }

    public int Count { get; }

    public int TileCount => (Count + Lanes - 1) / Lanes;

    public Block<double> Tiles { get; }

    /// <summary>k(xᵢ, xᵢ)</summary>
    public Block<double> Diagonal { get; }

    /// <summary>How many points to run many probes against at a time, so that they stay in the first-level cache.</summary>
    public int PanelLength => Math.Clamp(2800 / Layout.TileLength, 2, 16) * Lanes;

    /// <summary>One field of one point.</summary>
    public ref double this[int index, int field]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Tiles[index / Lanes * Layout.TileLength + field * Lanes + index % Lanes];
    }

    /// <summary>
    /// Writes point <paramref name="index"/> in the form that <see cref="Column"/> broadcasts from: <see cref="TileLayout.ProbeLength"/>
    /// values. A probe serves any set with the same frame and layout.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Probe(int index, Span<double> probe)
    {
        for (int field = 0; field < Layout.Fields; field++)
        {
            probe[field] = this[index, field];
        }

        Span<double> extras = probe[Layout.Fields..Layout.ProbeLength];
        for (int k = 0; k < Frame.Dimension; k++)
        {
            double position = probe[TileLayout.Position(k)], score = probe[TileLayout.Score(k)], eigenvalue = Frame.Eigenvalues[k];
            extras[2 * k] = score / eigenvalue;
            extras[2 * k + 1] = eigenvalue;
            if (Layout.Form == PairForm.Kgm)
            {
                double linearScore = score - probe[Layout.Decay] * eigenvalue * position;
                extras[2 * (Frame.Dimension + k)] = linearScore;
                extras[2 * (Frame.Dimension + k) + 1] = linearScore / eigenvalue;
            }
        }
    }

    /// <summary>values[i] ← k(x[start + i], probe), where <paramref name="start"/> is a multiple of <see cref="Lanes"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public void Column(ReadOnlySpan<double> probe, int start, Span<double> values)
    {
        if (start % Lanes != 0 || start < 0 || start + values.Length > Count || probe.Length < Layout.ProbeLength)
        {
            throw new InvalidOperationException("Internal error: a column lies outside its points.");
        }

        int whole = values.Length / Lanes;
        double* tile = Tiles.Pointer + (long)(start / Lanes) * Layout.TileLength;
        fixed (double* y = probe, output = values)
        {
            Evaluate(tile, whole, y, output);
            if (values.Length > whole * Lanes)
            {
                double* last = stackalloc double[Lanes];
                Evaluate(tile + (long)whole * Layout.TileLength, 1, y, last);
                new Span<double>(last, values.Length % Lanes).CopyTo(values[(whole * Lanes)..]);
            }
        }
    }

    /// <summary>Overwrites point <paramref name="index"/> with one from a set of the same frame and layout.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyFrom(in PointSet source, int sourceIndex, int index)
    {
        Diagonal[index] = source.Diagonal[sourceIndex];
        ref double from = ref source[sourceIndex, 0], to = ref this[index, 0];
        for (nint offset = 0, end = Layout.TileLength; offset < end; offset += Lanes)
        {
            Unsafe.Add(ref to, offset) = Unsafe.Add(ref from, offset);
        }
    }

    /// <summary>A new set of the given points, in the given order.</summary>
    public PointSet Gather(Context context, ReadOnlySpan<int> indices)
    {
        var subset = new PointSet(context, Frame, Layout, indices.Length);
        for (int i = 0; i < indices.Length; i++)
        {
            subset.CopyFrom(this, indices[i], i);
        }

        return subset;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Evaluate(double* tile, int tiles, double* probe, double* values)
    {
        switch (Width)
        {
            case SimdWidth.Bits512:
                PairLoop<Simd512<double>>.Run(this, tile, tiles, probe, values);
                break;
            case SimdWidth.Bits256:
                PairLoop<Simd256<double>>.Run(this, tile, tiles, probe, values);
                break;
            default:
                PairLoop<Simd128<double>>.Run(this, tile, tiles, probe, values);
                break;
        }
    }
}
