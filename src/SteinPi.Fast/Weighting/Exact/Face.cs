using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Weighting;

/// <summary>A support, and the positive v that minimises ½·vᵀKv − tᵀv on it.</summary>
internal struct Face
{
    // Fewer negative values than this are dropped sooner than a dual problem is set up.
    private const int LeastForDual = 3;

    private readonly Context _context;
    private readonly Block<double> _values;
    private readonly Block<double> _minimizer;
    private readonly Block<int> _positions;
    private int _settled;

    public SupportFactor Factor;

    public Face(Context context, int capacity, Block<double> targets)
    {
        (_context, Targets) = (context, targets);
        _values = context.Arena.Take<double>(capacity);
        _minimizer = context.Arena.Take<double>(capacity);
        _positions = context.Arena.Take<int>(capacity);
        Factor = new(context, capacity);
    }

    /// <summary>t, for every point.</summary>
    public Block<double> Targets { get; }

    /// <summary>Whether to drop points one at a time, which is slower than <see cref="DualProjection"/> and cannot go astray.</summary>
    public bool IsCautious { get; set; }

    public readonly int Count => Factor.Count;

    public readonly Block<int> Members => Factor.Members;

    /// <summary>v, for each of the members.</summary>
    public readonly Block<double> Values => _values.Slice(0, Count);

    /// <summary>tᵀv, which is −2 times the objective. With t = 1 it is 1 / KSD².</summary>
    public readonly double Merit => Vectors.Dot(Factor.Forward, Factor.Forward);

    /// <summary>After the factor or the targets have changed, drops members until the minimiser on the rest is positive.</summary>
    /// <returns>False if the context's stop came first, which leaves v feasible but not the minimiser.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TrySettle()
    {
        Values.Span[_settled..].Clear();
        while (!_context.ShouldStop)
        {
            Span<double> minimizer = _minimizer.Slice(0, Count);
            Factor.Forward.Span.CopyTo(minimizer);
            Dense.SolveLowerTransposed(_context, Factor.Lower, minimizer);
            int negatives = 0;
            foreach (double value in minimizer)
            {
                negatives += value > 0 ? 0 : 1;
            }

            if (negatives == 0)
            {
                minimizer.CopyTo(_values);
                _settled = Count;
                return true;
            }

            bool projects = !IsCautious && negatives >= LeastForDual;
            int leaving = projects ? DualProjection.Project(_context, Factor, minimizer, Values, _positions) : 0;
            Remove(_positions.Slice(0, leaving > 0 ? leaving : StepToBoundary(minimizer)));
        }

        return false;
    }

    /// <summary>Writes v at every point.</summary>
    public readonly void Spread(Span<double> values)
    {
        values.Clear();
        for (int j = 0; j < Count; j++)
        {
            values[Members[j]] = _values[j];
        }
    }

    /// <summary>Takes out the members at ascending positions. Settle the face afterwards.</summary>
    public void Remove(Block<int> positions)
    {
        SupportFactor.CloseUp<double>(Values, positions, 0, 0, _values);
        Factor.Remove(positions, Targets);
        _settled = Count;
    }

    /// <summary>Lawson and Hanson's step: v moves towards the minimiser until a value reaches zero. Returns how many did.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly int StepToBoundary(Span<double> minimizer)
    {
        Span<double> values = Values;
        double step = double.PositiveInfinity;
        int blocking = 0;
        for (int j = 0; j < values.Length; j++)
        {
            if (minimizer[j] > 0)
            {
                continue;
            }

            double reach = values[j] > 0 && minimizer[j] <= 0 ? values[j] / (values[j] - minimizer[j]) : 0;
            if (reach <= step)
            {
                (step, blocking) = (reach, reach < step ? 0 : blocking);
                _positions[blocking++] = j;
            }
        }

        for (int j = 0; j < values.Length && step > 0; j++)
        {
            values[j] = Math.Max(values[j] + step * (minimizer[j] - values[j]), 0);
        }

        return blocking;
    }
}
