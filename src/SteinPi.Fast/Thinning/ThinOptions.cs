using System.Text.Json.Serialization;
using SteinPi.Numerics;
using SteinPi.Thinning;

namespace SteinPi;

/// <summary>The settings of thinning.</summary>
public sealed record ThinOptions : SteinOptions
{
    /// <summary>By default <see cref="ThinningMethod.Greedy"/>, the only method that may be regularised.</summary>
    [JsonConverter(typeof(JsonStringEnumConverter<ThinningMethod>))]
    public ThinningMethod Method { get; init => field = Require.Defined(value, nameof(Method)); }

    /// <summary>Whether to pick each state at most once. By default a state may be picked again, which gives it more weight.</summary>
    public bool Distinct { get; init; }

    /// <summary>Set this for regularised thinning, which mends the proportions of separated modes. It needs log p at each draw.</summary>
    public Regularization? Regularization { get; init; }

    internal ThinningRule Rule => new(Kernel, Method, Distinct);

    /// <summary>Whether the objective comes from the points and their scores alone.</summary>
    internal bool IsPlain => GradientFree is null && Regularization is null;
}
