using System.Numerics;
using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.Sampling;

/// <summary>One hierarchy's part of a <see cref="Decentering"/>, laid out to work on a vector of coordinates at a time.</summary>
internal readonly struct Straightener
{
    private readonly int _scale, _locationCount;
    private readonly double _rate, _center;
    private readonly ForEachLocation<int> _locations;
    private readonly Block<Run> _runs;

    /// <summary>Uses as much of the memory as it needs: at worst a run for each member.</summary>
    public Straightener(Hierarchy hierarchy, Block<Run> memory)
    {
        (_scale, _locationCount, _rate, _center) = (hierarchy.Scale, hierarchy.LocationCount, hierarchy.Rate, hierarchy.Center);
        for (int k = 0; k < _locationCount; k++)
        {
            _locations[k] = hierarchy.Location(k);
        }

        int count = 0;
        for (int i = 0; i < hierarchy.MemberCount; i++)
        {
            if (count == 0 || (uint)(hierarchy[i].Index - memory[count - 1].Start) >= Width)
            {
                memory[count++] = new() { Start = hierarchy[i].Index };
            }

            memory[count - 1].Add(hierarchy[i]);
        }

        _runs = memory.Slice(0, count);
    }

    public int RunCount => _runs.Length;

    private static int Width => Vector<double>.Count;

    /// <summary>Changes the members from points to positions, or back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Convert(Span<double> values, bool isToPoint)
    {
        Vector<double> tightness = Tightness(values);
        foreach (ref Run run in _runs.Span)
        {
            Conditional given = Given(run, tightness, values);
            Vector<double> old = Load(values, run.Start);
            Store(
                isToPoint ? given.Mean + (old - given.UsualMean) * given.Spread : given.UsualMean + (old - given.Mean) / given.Spread,
                values, run.Start);
        }
    }

    /// <inheritdoc cref="Decentering.PullBack"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double PullBack(ReadOnlySpan<double> point, Span<double> gradient)
    {
        Vector<double> tightness = Tightness(point), byScale = default, product = Vector<double>.One, logProduct = default;
        ForEachLocation<Vector<double>> byLocation = default;
        foreach (ref Run run in _runs.Span)
        {
            Conditional given = Given(run, tightness, point);
            Vector<double> own = Load(gradient, run.Start);
            Store(own * given.Spread, gradient, run.Start);
            byScale += given.ScaleGradient(Load(point, run.Start), own);
            for (int k = 0; k < _locationCount; k++)
            {
                byLocation[k] += own * given.Following * run.Slopes[k];
            }

            // A logarithm for each member would cost more than all the rest.
            product *= given.Spread;
            if (Vector.LessThanAny(product, new(1e-100)) || Vector.GreaterThanAny(product, new(1e100)))
            {
                logProduct += Vector.Log(product);
                product = Vector<double>.One;
            }
        }

        gradient[_scale] += _rate * Vector.Sum(byScale);
        for (int k = 0; k < _locationCount; k++)
        {
            gradient[_locations[k]] += Vector.Sum(byLocation[k]);
        }

        return Vector.Sum(logProduct + Vector.Log(product));
    }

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

    private Vector<double> Tightness(ReadOnlySpan<double> point) => new(Math.Exp(-_rate * (point[_scale] - _center)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Conditional Given(in Run run, Vector<double> tightness, ReadOnlySpan<double> point)
    {
        Vector<double> attractor = run.Intercept;
        for (int k = 0; k < _locationCount; k++)
        {
            attractor += run.Slopes[k] * point[_locations[k]];
        }

        return new(run.Share, run.Pull, tightness, attractor);
    }

    /// <summary>Adjacent coordinates, with zeros in the lanes of those that are not members.</summary>
    internal struct Run
    {
        public int Start;
        public Vector<double> Share, Intercept, Pull;
        public ForEachLocation<Vector<double>> Slopes;

        public void Add(Member member)
        {
            int lane = member.Index - Start;
            Share = Share.WithElement(lane, member.Share);
            Intercept = Intercept.WithElement(lane, member.Intercept);
            Pull = Pull.WithElement(lane, member.Pull);
            for (int k = 0; k < member.Slopes.Length; k++)
            {
                Slopes[k] = Slopes[k].WithElement(lane, member.Slopes[k]);
            }
        }
    }

    [InlineArray(Hierarchy.MostLocations)]
    internal struct ForEachLocation<T>
    {
        private T _first;
    }
}
