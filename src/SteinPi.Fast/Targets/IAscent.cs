namespace SteinPi.Targets;

/// <summary>A climb up log p that keeps a normal approximation to the target as it goes. One for each thread.</summary>
internal interface IAscent
{
    /// <summary>Where the climb stands, and the curvature that it has seen.</summary>
    Gaussian Current { get; }

    /// <summary>log p at the mean of <see cref="Current"/>; −∞ after a start outside the support.</summary>
    double LogDensity { get; }

    /// <summary>The log determinant of the axes, if that of the first guess is zero.</summary>
    double LogVolume { get; }

    /// <summary>Whether the climb has ended at a mode.</summary>
    bool IsAtMode { get; }

    int Steps { get; }

    /// <summary>The gradients so far. A Hessian-vector product counts two.</summary>
    int Evaluations { get; }

    /// <summary>Takes one step, or returns false when the climb is over.</summary>
    bool Step();

    /// <summary>Fits the axes to the curvature here.</summary>
    void CorrectAxes();
}
