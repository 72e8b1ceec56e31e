using System.Runtime.CompilerServices;
using SteinPi.Kernels;
using SteinPi.Numerics;

namespace SteinPi.Weighting;

/// <summary>Minimises wᵀKw − 2·zᵀw on the simplex for a stored, positive semi-definite K: the paper's equation 3.</summary>
/// <remarks>
/// Adding ρ·11ᵀ to K changes nothing on the simplex, and bounds the problem over v ≥ 0 with targets z + λ even where K is singular.
/// Its Σv is a rising, piecewise linear function of the multiplier λ, and Newton's method within a bracket finds where that is 1.
/// </remarks>
internal ref struct GramWeigher
{
    private const int MostMultipliers = 100;
    private const double SumTolerance = 1e-13;

    private readonly Context _context;
    private readonly Matrix<double> _entries;
    private readonly ReadOnlySpan<double> _linear;
    private readonly Span<double> _weights;
    private GramWeighingReport _best = new() { Objective = double.PositiveInfinity };

    private GramWeigher(Context context, Matrix<double> entries, ReadOnlySpan<double> linear, Span<double> weights)
    {
        (_context, _entries) = (context, entries);
        _linear = linear.IsEmpty ? context.Arena.TakeZeroed<double>(entries.Rows) : context.Arena.Copy(linear);
        _weights = weights;
    }

    private readonly int Count => _entries.Rows;

    /// <summary>The arguments have the right lengths and are finite. The linear term may be empty.</summary>
    public static unsafe GramWeighingReport Weigh(
        Context context, ReadOnlySpan<double> gram, ReadOnlySpan<double> linear, WeighOptions options, Span<double> weights)
    {
        int n = weights.Length;
        if (ActiveSet.ValuesFor(n) * sizeof(double) is var bytes && bytes > options.MemoryLimit)
        {
            throw new ArgumentException(
                $"A Gram matrix of {n:N0} rows needs {bytes:N0} bytes, but MemoryLimit is {options.MemoryLimit:N0}.");
        }

        fixed (double* pinned = gram)
        {
            var entries = new Matrix<double>(pinned, n, n, n);
            GramCheck.Require(context, entries);
            var weigher = new GramWeigher(context, entries, linear, context.Arena.Take<double>(n));
            double tolerance = options.Tolerance ?? Weigher.DenseTolerance;
            bool finished = weigher.TrySolve(options.WarmStart.Span, tolerance);
            weigher._weights.CopyTo(weights);
            return weigher._best with
            {
                Support = n - weights.Count(0),
                Status = weigher._best.Gap <= tolerance ? SteinStatus.Converged
                    : finished ? SteinStatus.Stalled
                    : context.StoppedStatus(),
            };
        }
    }

    private bool TrySolve(ReadOnlySpan<double> start, double tolerance)
    {
        Arena arena = _context.Arena;
        Block<double> values = arena.Take<double>(Count), targets = arena.Take<double>(Count), diagonal = arena.Take<double>(Count);
        values.Span.Fill(1);
        Offer(values, tolerance);
        (double shift, double top, double high) = Bracket(diagonal);
        double low = 0, multiplier = shift;
        var gram = new Gram(_entries, diagonal, shift);
        var solver = new ActiveSet(_context, targets, Count, tolerance: 0);
        for (int trial = 0; trial < MostMultipliers; trial++)
        {
            for (int i = 0; i < Count; i++)
            {
                targets[i] = _linear[i] - top + multiplier;
            }

            solver.Face.Factor.Retarget(targets);
            bool finished = solver.TryStartFrom(gram, trial == 0 ? Indices.ByWeight(arena, start) : default) && solver.TrySolve(gram);
            solver.Face.Spread(values);
            double sum = Offer(values, tolerance);
            (low, high) = sum < 1 ? (multiplier, high) : (low, multiplier);
            if (!finished || Math.Abs(sum - 1) <= SumTolerance || high - low <= SumTolerance * high)
            {
                return finished;
            }

            double next = multiplier + (1 - sum) / Slope(solver.Face);
            multiplier = next > low && next < high ? next : (low + high) / 2;
        }

        return true;
    }

    /// <summary>Chooses ρ small enough to keep K's digits and large enough to matter beside z, and bounds λ + max z.</summary>
    private readonly (double Shift, double Top, double High) Bracket(Span<double> diagonal)
    {
        double least = double.PositiveInfinity, largest = 0, bottom = _linear[0], top = _linear[0];
        for (int i = 0; i < Count; i++)
        {
            (least, largest) = (_entries[i, i] > 0 ? Math.Min(least, _entries[i, i]) : least, Math.Max(largest, _entries[i, i]));
            (bottom, top) = (Math.Min(bottom, _linear[i]), Math.Max(top, _linear[i]));
        }

        double shift = largest > 0 ? Math.Clamp(top - bottom, least, largest) : top > bottom ? top - bottom : 1;
        for (int i = 0; i < Count; i++)
        {
            diagonal[i] = _entries[i, i] + shift;
        }

        return (shift, top, 2 * (shift + largest));
    }

    /// <summary>The derivative of Σv in λ while the support stays: |L⁻¹·1|².</summary>
    private readonly double Slope(in Face face)
    {
        using Arena.Scope scope = _context.Arena.Open();
        Span<double> solved = _context.Arena.Take<double>(face.Count);
        solved.Fill(1);
        Dense.SolveLower(_context, face.Factor.Lower, solved);
        return Vectors.Dot(solved, solved);
    }

    /// <summary>Divides the values by their sum, which it returns, and keeps them if they are the best yet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Offer(Span<double> values, double tolerance)
    {
        double sum = Certificate.Total(values), energy = 0, least = double.PositiveInfinity;
        Vectors.Scale(1 / sum, values);
        for (int i = 0; i < Count; i++)
        {
            _context.ThrowIfCancelled();
            double product = Vectors.Dot(values, _entries.Column(i));
            (energy, least) = (energy + values[i] * product, Math.Min(least, product - _linear[i]));
        }

        double pull = Vectors.Dot(values, _linear), excess = energy - pull - least, objective = energy - 2 * pull;
        double gap = excess <= 0 ? 0 : excess / Math.Max(Math.Max(energy, Math.Abs(pull)), excess * Certificate.Roundoff);
        if (sum > 0 && (objective < _best.Objective || (gap <= tolerance && gap < _best.Gap)))
        {
            values.CopyTo(_weights);
            _best = new() { Objective = objective, Gap = gap };
        }

        return sum;
    }
}
