using System.Numerics;
using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Sampling;

/// <summary>
/// A change of coordinates that straightens funnels: each member's position is y = its usual mean + √λ·(x − its mean). NUTS moves
/// in y, and everything else sees only x. At the typical scale the two are the same. No member is another's scale or location.
/// </summary>
internal readonly struct Decentering(Arena arena, int d)
{
    private readonly Block<Member> _members = arena.Take<Member>(d);
    private readonly Block<Run> _runs = arena.Take<Run>(d);
    private readonly Block<(int Members, int Runs)> _counts = arena.TakeZeroed<(int, int)>(1);

    public ReadOnlySpan<Member> Members => _members.Span[.._counts[0].Members];

    public bool IsIdentity => _counts[0].Members == 0;

    private static int Width => Vector<double>.Count;

    private Span<Run> Runs => _runs.Span[.._counts[0].Runs];

    public void Clear() => _counts[0] = default;

    /// <summary>It is fastest to add each hierarchy's members together, in the order of their coordinates.</summary>
    public void Add(in Member member)
    {
        bool isSibling = !IsIdentity && member.IsSiblingOf(Members[^1]);
        if (!isSibling || (uint)(member.Index - Runs[^1].First.Index) >= Width)
        {
            _runs[_counts[0].Runs++] = new(member, isSibling);
        }

        ref Run run = ref Runs[^1];
        run.Lanes = run.Lanes.With(member.Index - run.First.Index, member);
        _members[_counts[0].Members++] = member;
    }

    public void ToPosition(ReadOnlySpan<double> point, Span<double> position) => Convert(point, position, isToPoint: false);

    public void ToPoint(ReadOnlySpan<double> position, Span<double> point) => Convert(position, point, isToPoint: true);

    /// <summary>Turns a log density's gradient in x into that of the density of y, and returns log |∂x/∂y|.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double PullBack(ReadOnlySpan<double> point, Span<double> gradient)
    {
        double logJacobian = 0;
        for (ReadOnlySpan<Run> runs = Runs; !runs.IsEmpty;)
        {
            ref readonly Member first = ref runs[0].First;
            Vector<double> tightness = new(first.Tightness(point[first.Scale])), location = new(point[first.Location]);
            Vector<double> byScale = default, byLocation = default, product = Vector<double>.One;
            int count = 0;
            do
            {
                ref readonly Run run = ref runs[count];
                var given = new Conditional(run.Lanes, tightness, location);
                Vector<double> own = Load(gradient, run.First.Index);
                Store(own * given.Spread, gradient, run.First.Index);
                byLocation += own * run.Lanes.Slope * (given.Share - run.Lanes.Share * given.Spread);
                byScale += given.ScaleGradient(Load(point, run.First.Index), own);
                product *= given.Spread;
            }
            while (++count < runs.Length && runs[count].IsSibling && IsModerate(product));

            // A logarithm for each member would cost more than all the rest.
            logJacobian += Vector.Sum(Vector.Log(product));
            gradient[first.Scale] += first.Rate * Vector.Sum(byScale);
            gradient[first.Location] += Vector.Sum(byLocation);
            runs = runs[count..];
        }

        return logJacobian;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsModerate(Vector<double> x) => Vector.GreaterThanAll(x, new(1e-100)) && Vector.LessThanAll(x, new(1e100));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Load(ReadOnlySpan<double> values, int start) =>
        start + Width <= values.Length ? new(values[start..]) : LoadEnd(values[start..]);

    private static Vector<double> LoadEnd(ReadOnlySpan<double> end)
    {
        Span<double> padded = stackalloc double[Width];
        padded.Clear();
        end.CopyTo(padded);
        return new(padded);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Vector<double> lanes, Span<double> values, int start)
    {
        if (start + Width <= values.Length)
        {
            lanes.CopyTo(values[start..]);
            return;
        }

        for (int lane = 0; start + lane < values.Length; lane++)
        {
            values[start + lane] = lanes[lane];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Convert(ReadOnlySpan<double> from, Span<double> to, bool isToPoint)
    {
        from.CopyTo(to);
        Vector<double> tightness = default;
        foreach (ref readonly Run run in Runs)
        {
            tightness = run.IsSibling ? tightness : new(run.First.Tightness(from[run.First.Scale]));
            var given = new Conditional(run.Lanes, tightness, new(from[run.First.Location]));
            Vector<double> old = Load(to, run.First.Index);
            Store(
                isToPoint ? given.Mean + (old - given.UsualMean) * given.Spread : given.UsualMean + (old - given.Mean) / given.Spread,
                to, run.First.Index);
        }
    }

    /// <summary>One vector's worth of coordinates from a member on, and whether that is in the hierarchy of the run before.</summary>
    private struct Run(Member first, bool isSibling)
    {
        public readonly Member First = first;
        public readonly bool IsSibling = isSibling;
        public MemberLanes Lanes;
    }
}
