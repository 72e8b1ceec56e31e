namespace SteinPi;

/// <summary>The method behind a set of weights.</summary>
public enum WeighingMode
{
    /// <summary>The active-set solver, with a Cholesky factor of the whole support.</summary>
    Dense,

    /// <summary>An iteration over all the draws that stores neither K nor its factor.</summary>
    MatrixFree,

    /// <summary>Exact weights on a support of limited size.</summary>
    FewPoints,

    /// <summary>Calibration, which does not seek the least KSD.</summary>
    Calibrated,
}
