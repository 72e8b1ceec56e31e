using SteinPi.Numerics;

namespace SteinPi.Targets;

/// <summary>
/// Climbs log p by BFGS, corrected now and then by the true Hessian, so that it copes with any scaling. The inverse Hessian is
/// held as the axes of a <see cref="Gaussian"/>, which at a mode is Laplace's approximation. One for each thread.
/// </summary>
internal struct ModeFinder
{
    private const int MostTrials = 50;
    private const int MostCorrections = 6;

    // A point this near a mode, in squared standard deviations, counts as one when noise in the target prevents a nearer.
    private const double NearEnough = 1e-4;

    private readonly Target _target;
    private readonly PhaseLimit _limit;
    private readonly double _tolerance;
    private readonly Block<double> _score, _slope, _direction, _trial, _trialScore, _trialSlope, _hessian;
    private int _corrections;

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
        (_trial, _trialScore, _trialSlope) = (scratch.Slice(3 * d, d), scratch.Slice(4 * d, d), scratch.Slice(5 * d, d));
        _hessian = scratch.Slice(6 * d, d * d);
        LogDensity = Evaluate(start.Mean, _score, _slope);
    }

    /// <summary>Where the climb stands, and the curvature that it has seen.</summary>
    public Gaussian Current { get; }

    /// <summary>log p at the mean of <see cref="Current"/>; −∞ after a start outside the support.</summary>
    public double LogDensity { get; private set; }

    /// <summary>The log determinant of the axes, if that of the first guess is zero.</summary>
    public double LogVolume { get; private set; }

    /// <summary>Whether the climb has ended where the gradient vanishes and the Hessian is negative definite.</summary>
    public bool IsAtMode { get; private set; }

    public int Steps { get; private set; }

    public int Evaluations { get; private set; }

    public static int ScratchLength(int d) => d * d + 6 * d;

    /// <summary>Takes one step, or returns false when the climb is over.</summary>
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
        bool isConcave = CorrectAxes();
        bool isLast = ++_corrections == MostCorrections;
        IsAtMode = isConcave && Vectors.Dot(_slope, _slope) <= (isLast ? Math.Max(_tolerance, NearEnough) : _tolerance);
        return !IsAtMode && !isLast;
    }

    /// <summary>Makes the axes those of the inverse Hessian. Where log p is not concave, starts them afresh and returns false.</summary>
    public bool CorrectAxes()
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

    /// <summary>Returns log p, or −∞ for anything not finite. The slope is the score along each axis.</summary>
    private double Evaluate(Block<double> point, Block<double> score, Block<double> slope)
    {
        Evaluations++;
        double logDensity = Vectors.IndexOfNonFinite(point) < 0 ? _target.LogDensity(point, score) : double.NaN;
        SmallMatrix.Multiply(Current.Axes, score, slope);
        return double.IsFinite(logDensity) && Vectors.IndexOfNonFinite(slope) < 0 ? logDensity : double.NegativeInfinity;
    }

    /// <summary>Brackets a step along the slope that meets the weak Wolfe conditions, and takes it.</summary>
    private bool TryAscend()
    {
        SmallMatrix.MultiplyTransposed(Current.Axes, _slope, _direction);
        double rise = Vectors.Dot(_slope, _slope), rounding = 1e-15 * Math.Abs(LogDensity);
        double length = Steps == 1 ? Math.Min(1, 1 / Math.Sqrt(rise)) : 1, low = 0, high = double.PositiveInfinity;
        for (int trial = 0; trial < MostTrials && !_limit.IsReached(); trial++)
        {
            Current.Mean.Span.CopyTo(_trial);
            Vectors.AddScaled(length, _direction, _trial);
            double logDensity = Evaluate(_trial, _trialScore, _trialSlope);
            if (!(logDensity >= LogDensity + 1e-4 * length * rise - rounding))
            {
                high = length;
            }
            else if (Vectors.Dot(_trialSlope, _slope) > 0.9 * rise)
            {
                low = length;
            }
            else
            {
                MoveToTrial(length, logDensity);
                return true;
            }

            length = low == 0 ? high / 8 : Math.Min(4 * low, Math.Sqrt(low * high));
        }

        return false;
    }

    /// <summary>The BFGS update in product form: it adds a multiple of the step to each axis.</summary>
    private void MoveToTrial(double length, double logDensity)
    {
        int d = Current.Dimension;
        double rise = Vectors.Dot(_slope, _slope), bend = rise - Vectors.Dot(_trialSlope, _slope);
        double stretch = Math.Sqrt(length * rise / bend);
        for (int k = 0; k < d; k++)
        {
            Vectors.AddScaled(stretch * _slope[k] / rise - (_slope[k] - _trialSlope[k]) / bend, _direction, Current.Axes.Row(k, d));
        }

        (LogDensity, LogVolume) = (logDensity, LogVolume + Math.Log(stretch));
        _trial.Span.CopyTo(Current.Mean);
        _trialScore.Span.CopyTo(_score);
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
            Evaluations++;
            new HessianProduct(_trial, _target).Multiply(Current.Mean, _score, Current.Axes.Row(axis, Current.Dimension), _trialScore);
        }

        Vectors.Scale(isOver ? double.NaN : -1, _trialScore);
        return _trialScore;
    }
}
