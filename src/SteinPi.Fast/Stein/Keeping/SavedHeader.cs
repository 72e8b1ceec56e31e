using System.Text.Json.Serialization;

namespace SteinPi.Keeping;

/// <summary>All of a saved posterior but its arrays. It is the JSON text in the array <c>header</c>.</summary>
/// <param name="Summary">Of the values, with the warnings.</param>
/// <param name="Coordinates">Of the unconstrained coordinates.</param>
/// <param name="Report">What ran.</param>
/// <param name="Adaptation">What it learnt.</param>
/// <param name="ParameterCount">How many of the values are parameters.</param>
/// <param name="Distinct">How many draws differ.</param>
/// <param name="MostFeatures">The effort that further estimates get.</param>
/// <param name="Groups">The independent stretches of the draws, or 0.</param>
/// <param name="LogEvidence">From tempering.</param>
/// <param name="Sources">For each value the coordinate that it equals, or −1 if it is the next column of the array <c>values</c>.</param>
internal sealed record SavedHeader(
    Summary Summary, Summary Coordinates, SamplingReport Report, Adaptation Adaptation, int ParameterCount, int Distinct, int MostFeatures,
    int Groups, Estimate? LogEvidence, int[] Sources);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, UseStringEnumConverter = true, RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true, NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals)]
[JsonSerializable(typeof(SavedHeader))]
internal sealed partial class SavedJson : JsonSerializerContext;
