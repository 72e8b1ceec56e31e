namespace SteinPi;

/// <summary>How far a long call has come.</summary>
/// <param name="Stage">What is running, in a word or two, such as <c>warm-up</c> or <c>thinning</c>.</param>
/// <param name="Fraction">The part of that stage that is done, from 0 to 1. An estimate for iterative stages.</param>
public readonly record struct SteinProgress(string Stage, double Fraction);
