namespace SteinPi.IO.Internals;

/// <summary>What a file is opened for. It picks the array in a container, and says whether a column may be a row number.</summary>
internal enum Role
{
    Points,
    Scores,
    LogDensities,
    Weights,
    Divergences,
    Matrix,
}
