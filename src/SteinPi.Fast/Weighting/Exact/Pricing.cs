using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Weighting;

/// <summary>Finds the points outside a face that would lower its objective, those with r = t − K·v &gt; 0, and ranks them.</summary>
internal struct Pricing(Context context, int count, double tolerance)
{
    private readonly Block<int> _rows = context.Arena.Take<int>(count);
    private readonly Block<int> _candidates = context.Arena.Take<int>(count);
    private int _rowCount;
    private int _candidateCount;
    private ulong _random;

    /// <summary>K·v, at the points last priced.</summary>
    public Block<double> Products { get; } = context.Arena.Take<double>(count);

    /// <summary>The points to try, the most promising first.</summary>
    public readonly Block<int> Candidates => _candidates.Slice(0, _candidateCount);

    /// <summary>How many priced points had a residual above both the tolerance and rounding.</summary>
    public int Violators { get; private set; }

    /// <summary>Σ v_j·√K_jj. The rounding error of (K·v)ᵢ is about one roundoff of this times √Kᵢᵢ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Mass(in Gram gram, in Face face)
    {
        double mass = 0;
        for (int j = 0; j < face.Count; j++)
        {
            mass += face.Values[j] * Math.Sqrt(gram.Diagonal[face.Members[j]]);
        }

        return mass;
    }

    /// <summary>From now on, prices every point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Widen(in Gram gram)
    {
        for (_rowCount = 0; _rowCount < gram.Count; _rowCount++)
        {
            _rows[_rowCount] = _rowCount;
        }
    }

    /// <summary>From now on, prices only the present candidates and members.</summary>
    public void Narrow(in Face face)
    {
        Candidates.Span.CopyTo(_rows);
        face.Members.Span.CopyTo(_rows.Span[_candidateCount..]);
        _rowCount = _candidateCount + face.Count;
    }

    /// <summary>Computes the products and lists up to <paramref name="most"/> candidates. False if the context's stop came first.</summary>
    public bool TryPrice(in Gram gram, in Face face, int most)
    {
        Block<int> outside = ListOutside(gram, face);
        if (!gram.TryMultiply(context, outside, face.Members, face.Values, Products, stoppable: true))
        {
            return false;
        }

        context.ThrowIfCancelled();
        Rank(gram, face, outside, most);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly Block<int> ListOutside(in Gram gram, in Face face)
    {
        using Arena.Scope scope = context.Arena.Open();
        Span<bool> isMember = context.Arena.TakeZeroed<bool>(gram.Count);
        foreach (int member in face.Members.Span)
        {
            isMember[member] = true;
        }

        int outside = 0;
        foreach (int row in _rows.Slice(0, _rowCount).Span)
        {
            _candidates[outside] = row;
            outside += isMember[row] ? 0 : 1;
        }

        return _candidates.Slice(0, outside);
    }

    // The largest residuals lie close together, and one of them would serve for all. Random factors spread the first candidates out.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Rank(in Gram gram, in Face face, Block<int> outside, int most)
    {
        using Arena.Scope scope = context.Arena.Open();
        Span<double> keys = context.Arena.Take<double>(outside.Length);
        double noise = Certificate.Roundoff * Mass(gram, face);
        int violators = 0;
        foreach (int point in outside.Span)
        {
            double target = face.Targets[point], residual = target - Products[point], root = Math.Sqrt(gram.Diagonal[point]);
            if (residual > tolerance / 2 * target && residual > noise * root)
            {
                keys[violators++] = Indices.Key(residual / root / NextUniform(), point);
            }
        }

        context.ThrowIfCancelled();
        (Violators, _candidateCount) = (violators, Indices.Best(keys[..violators], most, _candidates).Length);
    }

    /// <summary>In (0, 1], from Knuth's linear congruential generator.</summary>
    private double NextUniform() => (((_random = _random * 6364136223846793005 + 1442695040888963407) >> 40) + 1.0) / (1 << 24);
}
