namespace SteinPi;

/// <summary>How far a warning should shake your trust in a result.</summary>
public enum WarningSeverity
{
    /// <summary>Says what was done. The result and its errors stand.</summary>
    Note,

    /// <summary>The result may be less accurate than its errors say. Look before you rely on it.</summary>
    Caution,

    /// <summary>Do not use the result.</summary>
    Unreliable,
}
