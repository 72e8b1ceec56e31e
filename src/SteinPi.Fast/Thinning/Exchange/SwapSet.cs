using System.Numerics;
using System.Runtime.CompilerServices;
using SteinPi.Kernels;
using SteinPi.Numerics;

namespace SteinPi.Thinning;

/// <summary>
/// m equally weighted points that improve by exchange: a candidate replaces the member whose replacement lowers the objective most, if
/// any does. Candidates take their turns strictly in order, so neither threads nor batches change the outcome.
/// </summary>
internal struct SwapSet
{
    // Below this part of k(x, x), a gain may be rounding: a point would displace its own copy.
    private const double LeastGain = 1e-9;
    private const int FieldsInTurn = 40_000;

    private readonly Context _context;
    private readonly FeaturedPoints _members;
    private readonly bool _distinct;

    // For each member, 2·Σ k(member, ·) − k(member, member): what its leaving takes from the sum over all pairs.
    private readonly Block<double> _shares;
    private double _untilRecount;

    /// <summary>Takes over the room for the members. <see cref="Reset"/> fills it.</summary>
    public SwapSet(Context context, in FeaturedPoints members, bool distinct) =>
        (_context, _members, _distinct, _shares) = (context, members, distinct, context.Arena.Take<double>(members.Count));

    /// <summary>The sum of the kernel, features included, over all pairs of members.</summary>
    public readonly double Objective
    {
        get
        {
            double sum = 0;
            for (int slot = 0; slot < _members.Count; slot++)
            {
                sum += (_shares[slot] + _members.Diagonal(slot)) / 2;
            }

            return sum;
        }
    }

    /// <summary>The discrepancy of the members under the Stein kernel alone.</summary>
    public readonly double Ksd
    {
        get
        {
            double sum = Objective;
            for (int feature = 0; feature < _members.FeatureCount; feature++)
            {
                double total = 0;
                foreach (double value in _members.Feature(feature))
                {
                    total += value;
                }

                sum -= total * total;
            }

            return Discrepancy.Root(sum) / _members.Count;
        }
    }

    // A column, then a probe, then padding that keeps threads off each other's cache lines.
    private readonly int ScratchLength => _members.Count + _members.Points.Layout.ProbeLength + 16;

    /// <summary>Makes these m points the members.</summary>
    public void Reset(in FeaturedPoints points)
    {
        for (int slot = 0; slot < _members.Count; slot++)
        {
            _members.CopyFrom(points, slot, slot);
        }

        Recount();
    }

    /// <summary>
    /// Offers the candidates from <paramref name="next"/> on until one gets in, and leaves <paramref name="next"/> at that one.
    /// Returns the slot that it took, or −1 if none got in.
    /// </summary>
    public int Offer(in FeaturedPoints candidates, ref int next)
    {
        if (_untilRecount < 0)
        {
            Recount();
        }

        using Arena.Scope scope = _context.Arena.Open();
        int turn = Math.Max(FieldsInTurn / _members.Points.Layout.Fields / _members.Count, 1);
        int seats = Math.Clamp((candidates.Count - next) / turn / 4, 1, _context.Team.Threads);
        var search = new Search
        {
            Set = this,
            Candidates = candidates,
            Turn = turn,
            Scratch = _context.Arena.Take<double>((long)ScratchLength * seats),
            Shared = _context.Arena.Take<(int, int)>(1),
        };
        search.Shared[0] = (next, candidates.Count);
        _context.Team.For(seats, search);

        int found = search.Shared[0].Earliest;
        _context.Counters.KernelEvaluations += (long)(Math.Min(found + 1, candidates.Count) - next) * _members.Count;
        next = found;
        return found < candidates.Count ? Swap(candidates, found, search.Scratch) : -1;
    }

    /// <summary>Computes the members' shares afresh. If it is cancelled, they stay as they were.</summary>
    private void Recount()
    {
        using Arena.Scope scope = _context.Arena.Open();
        Block<double> scratch = _context.Arena.Take<double>(ScratchLength), shares = _context.Arena.TakeZeroed<double>(_members.Count);
        double diagonals = 0;
        for (int slot = 0; slot < _members.Count; slot++)
        {
            _context.ThrowIfCancelled();
            Vectors.AddScaled(2, _members.Column(_members, slot, scratch), shares);
            shares[slot] -= _members.Diagonal(slot);
            diagonals += _members.Diagonal(slot);
        }

        shares.Span.CopyTo(_shares);
        _untilRecount = diagonals;
    }

    private int Swap(in FeaturedPoints candidates, int index, Span<double> scratch)
    {
        Span<double> column = _members.Column(candidates, index, scratch);
        int slot = 0;
        for (int other = 1; other < column.Length; other++)
        {
            slot = _shares[other] + 2 * column[other] > _shares[slot] + 2 * column[slot] ? other : slot;
        }

        double share = candidates.Diagonal(index) + 2 * (Reduce(column).Sum - column[slot]);
        Vectors.AddScaled(2, column, _shares);
        Vectors.AddScaled(-2, _members.Column(_members, slot, scratch), _shares);
        _shares[slot] = share;

        // Updates leave rounding in proportion to the points that left, and one from burn-in may outweigh all the rest.
        _untilRecount -= 2 * _members.Diagonal(slot);
        _members.CopyFrom(candidates, index, slot);
        return slot;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly bool Improves(in FeaturedPoints candidates, int index, Span<double> scratch)
    {
        (double sum, double mostRemoved) = Reduce(_members.Column(candidates, index, scratch));
        return candidates.Diagonal(index) * (1 + LeastGain) + 2 * sum < mostRemoved && !(_distinct && _members.Contains(candidates, index));
    }

    /// <summary>The sum of a candidate's column, and the most that a member's leaving would remove once the candidate is in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly (double Sum, double MostRemoved) Reduce(ReadOnlySpan<double> column)
    {
        ReadOnlySpan<double> shares = _shares;
        Vector<double> sums = default, maxima = new(double.NegativeInfinity);
        int slot = 0;
        for (; slot <= column.Length - Vector<double>.Count; slot += Vector<double>.Count)
        {
            var values = new Vector<double>(column[slot..]);
            sums += values;
            maxima = Vector.MaxNative(maxima, values + values + new Vector<double>(shares[slot..]));
        }

        double sum = Vector.Sum(sums), most = double.NegativeInfinity;
        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            most = double.MaxNative(most, maxima[lane]);
        }

        for (; slot < column.Length; slot++)
        {
            (sum, most) = (sum + column[slot], double.MaxNative(most, 2 * column[slot] + shares[slot]));
        }

        return (sum, most);
    }

    /// <summary>Finds the earliest candidate that improves the set. Threads take short turns, so little work past it is wasted.</summary>
    private struct Search : IJob
    {
        public SwapSet Set;
        public FeaturedPoints Candidates;
        public int Turn;
        public Block<double> Scratch;
        public Block<(int Next, int Earliest)> Shared;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public readonly void Run(int task, int seat)
        {
            Span<double> scratch = Scratch.Row(task, Set.ScratchLength);
            ref int earliest = ref Shared[0].Earliest;
            for (int first; (first = Interlocked.Add(ref Shared[0].Next, Turn) - Turn) < Volatile.Read(ref earliest);)
            {
                Set._context.ThrowIfCancelled();
                for (int index = first; index < Math.Min(first + Turn, Candidates.Count); index++)
                {
                    if (Set.Improves(Candidates, index, scratch))
                    {
                        Lower(ref earliest, index);
                        return;
                    }
                }
            }
        }

        private static void Lower(ref int shared, int value)
        {
            int seen = Volatile.Read(ref shared);
            while (value < seen)
            {
                seen = Interlocked.CompareExchange(ref shared, value, seen);
            }
        }
    }
}
