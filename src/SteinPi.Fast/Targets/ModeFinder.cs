using SteinPi.Numerics;

namespace SteinPi.Targets;

/// <summary>
/// Climbs log p by BFGS, corrected now and then by the true Hessian, so that it copes with any scaling. The inverse Hessian is
/// held as the axes of a <see cref="Gaussian"/>, which at a mode is Laplace's approximation.
/// </summary>
internal struct ModeFinder : IAscent
{
    private const int MostCorrections = 6;

    // A point this near a mode, in squared standard deviations, counts as one when noise in the target prevents a nearer.
    private const double NearEnough = 1e-4;

    private readonly Target _target;
    private readonly PhaseLimit _limit;
    private readonly double _tolerance;
    private readonly Block<double> _score, _slope, _direction, _trialSlope, _hessian;
    private LineSearch _search;
    private int _corrections, _products;

    /// <param name="target">The distribution.</param>
    /// <param name="limit">Ends the climb early.</param>
    /// <param name="tolerance">How near the mode to come, in squared standard deviations.</param>
    /// <param name="start">A first guess of the place and the scale. The climb updates it in place.</param>
    /// <param name="scratch"><see cref="ScratchLength"/> values.</param>
    public ModeFinder(Target target, PhaseLimit limit, double tolerance, Gaussian start, Block<double> scratch)
    {
        int d = start.Dimension;
        (_target, _limit, _tolerance, Current) = (target, limit, tolerance, start);
        (_score, _slope, _direction) = (scratch.Slice(0, d), scratch.Slice(d, d), scratch.Slice(2 * d, d));
        (_trialSlope, _hessian) = (scratch.Slice(5 * d, d), scratch.Slice(6 * d, d * d));
        _search = new(target, limit, scratch.Slice(3 * d, d), scratch.Slice(4 * d, d));
        _search.Evaluate(start.Mean);
        TakeTrial();
    }

    public Gaussian Current { get; }

    public double LogDensity { get; private set; }

    public double LogVolume { get; private set; }

    /// <summary>Whether the climb has ended where the gradient vanishes and the Hessian is negative definite.</summary>
    public bool IsAtMode { get; private set; }

    public int Steps { get; private set; }

    public readonly int Evaluations => _search.Evaluations + _products;

    public static int ScratchLength(int d) => d * d + 6 * d;

    public bool Step()
    {
        if (!double.IsFinite(LogDensity) || _limit.IsReached() || Steps++ > 300 + 10 * Current.Dimension)
        {
            return false;
        }

        if (Vectors.Dot(_slope, _slope) > _tolerance && TryAscend())
        {
            return true;
        }

        // BFGS also stops where it underrates a scale, so only the true Hessian can say that this is the top.
        bool isConcave = TryUseHessian();
        bool isLast = ++_corrections == MostCorrections;
        IsAtMode = isConcave && Vectors.Dot(_slope, _slope) <= (isLast ? Math.Max(_tolerance, NearEnough) : _tolerance);
        return !IsAtMode && !isLast;
    }

    public void CorrectAxes() => TryUseHessian();

    /// <summary>Makes the axes those of the inverse Hessian. Where log p is not concave, starts them afresh and returns false.</summary>
    private bool TryUseHessian()
    {
        int d = Current.Dimension;
        for (int k = 0; k < d; k++)
        {
            SmallMatrix.Multiply(Current.Axes, CurvatureAlong(k), _hessian.Row(k, d));
        }

        bool isConcave = SmallMatrix.TryCholesky(_hessian, d);
        if (isConcave)
        {
            for (int k = 0; k < d; k++)
            {
                for (int j = 0; j < k; j++)
                {
                    Vectors.AddScaled(-_hessian[k * d + j], Current.Axes.Row(j, d), Current.Axes.Row(k, d));
                }

                Stretch(k, 1 / _hessian[k * d + k]);
            }
        }
        else
        {
            AlignAxesWithCoordinates();
        }

        SmallMatrix.Multiply(Current.Axes, _score, _slope);
        return isConcave;
    }

    /// <summary>Steps along the slope, the score along each axis. Then BFGS in product form adds some of the step to each axis.</summary>
    private bool TryAscend()
    {
        SmallMatrix.MultiplyTransposed(Current.Axes, _slope, _direction);
        double rise = Vectors.Dot(_slope, _slope);
        double length = _search.Ascend(Current.Mean, LogDensity, _direction, rise, Steps == 1 ? Math.Min(1, 1 / Math.Sqrt(rise)) : 1);
        if (length == 0)
        {
            return false;
        }

        int d = Current.Dimension;
        SmallMatrix.Multiply(Current.Axes, _search.Score, _trialSlope);
        double bend = rise - Vectors.Dot(_trialSlope, _slope), stretch = Math.Sqrt(length * rise / bend);
        for (int k = 0; k < d; k++)
        {
            Vectors.AddScaled(stretch * _slope[k] / rise - (_slope[k] - _trialSlope[k]) / bend, _direction, Current.Axes.Row(k, d));
        }

        LogVolume += Math.Log(stretch);
        TakeTrial();
        return true;
    }

    private void TakeTrial()
    {
        LogDensity = _search.LogDensity;
        _search.Point.Span.CopyTo(Current.Mean);
        _search.Score.Span.CopyTo(_score);
        SmallMatrix.Multiply(Current.Axes, _score, _slope);
    }

    /// <summary>Gives each coordinate an axis of length 1/√|∂²log p|, which undoes any collapse of the old ones onto a subspace.</summary>
    private void AlignAxesWithCoordinates()
    {
        int d = Current.Dimension;
        Span<double> variances = _direction;
        variances.Clear();
        for (int i = 0; i < d * d; i++)
        {
            variances[i % d] += Current.Axes[i] * Current.Axes[i];
        }

        Current.Axes.Span.Clear();
        LogVolume = 0;
        for (int k = 0; k < d; k++)
        {
            Current.Axes[k * d + k] = 1;
            Stretch(k, double.IsNormal(variances[k]) ? Math.Sqrt(variances[k]) : 1);
            double curvature = Math.Abs(Current.Axes[k * d + k] * CurvatureAlong(k)[k]);
            Stretch(k, double.IsNormal(curvature) ? 1 / Math.Sqrt(curvature) : 1);
        }
    }

    private void Stretch(int axis, double factor)
    {
        Vectors.Scale(factor, Current.Axes.Row(axis, Current.Dimension));
        LogVolume += Math.Log(factor);
    }

    /// <summary>−∇²log p times an axis; NaN when the time is up.</summary>
    private Block<double> CurvatureAlong(int axis)
    {
        bool isOver = _limit.IsReached();
        if (!isOver)
        {
            Span<double> direction = Current.Axes.Row(axis, Current.Dimension);
            _products += new HessianProduct(_search.Point, _target).Multiply(Current.Mean, _score, direction, _search.Score) ? 2 : 1;
        }

        Vectors.Scale(isOver ? double.NaN : -1, _search.Score);
        return _search.Score;
    }
}
