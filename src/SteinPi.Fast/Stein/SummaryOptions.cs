using System.ComponentModel;
using System.Text.Json.Serialization;
using Microsoft.Extensions.Configuration;
using SteinPi.Numerics;

namespace SteinPi;

/// <summary>The settings of a summary. The kernel and its geometry are not read.</summary>
public sealed record SummaryOptions : SteinOptions
{
    private readonly double[] _probabilities = Require.UsualProbabilities;

    /// <summary>How many chains of equal length the draws hold, one after another. By default 1, which leaves it to the draws.</summary>
    public int Chains { get; init => field = Require.Positive(value, nameof(Chains)); } = 1;

    /// <summary>The length of each chain, in place of <see cref="Chains"/>, for when they differ.</summary>
    public IReadOnlyList<long>? ChainLengths { get; init; }

    /// <summary>The probabilities of the quantiles, from 0 to 1. By default 0.05, 0.5 and 0.95.</summary>
    [ConfigurationKeyName(Require.Unbound)]
    public IReadOnlyList<double> Probabilities
    {
        get => _probabilities;
        init => _probabilities = Require.Probabilities(value, nameof(Probabilities));
    }

    /// <inheritdoc cref="SampleOptions.BoundProbabilities"/>
    [ConfigurationKeyName(nameof(Probabilities)), JsonIgnore, EditorBrowsable(EditorBrowsableState.Never)]
    public IReadOnlyList<double>? BoundProbabilities { get => null; init => Probabilities = value ?? Probabilities; }

    /// <summary>Set this to summarise a model's constrained values and derived quantities, given its unconstrained draws.</summary>
    public Target? Target { get; init; }

    /// <summary>When to settle for plain estimates from a subsample, as <see cref="SteinStatus.OutOfTime"/>. By default never.</summary>
    /// <remarks>A short limit also lowers the number of features.</remarks>
    public TimeSpan? TimeLimit { get; init => field = Require.TimeLimit(value, nameof(TimeLimit)); }

    /// <summary>Asks for the same at once, as <see cref="SteinStatus.Interrupted"/>. The call's own token throws instead.</summary>
    [JsonIgnore]
    public CancellationToken StopEarly { get; init; }

    internal ReadOnlySpan<double> Quantiles => _probabilities;

    internal static void RequireDimension(Target? target, int dimension)
    {
        if (target is not null && target.Dimension != dimension)
        {
            throw new ArgumentException($"The draws have dimension {dimension} but Target has {target.Dimension}.");
        }
    }

    /// <summary>The chains that these options name, or else those that the draws carry.</summary>
    /// <exception cref="ArgumentException">The chains do not add up to the draws.</exception>
    internal ChainLayout LayoutOf(Arena arena, DrawsView draws, int steps)
    {
        if (ChainLengths is null && Chains == 1)
        {
            return ChainLayout.Of(arena, draws.ChainLengths.IsEmpty ? [steps] : draws.ChainLengths, draws.ChainsInSuperchain);
        }

        if (ChainLengths is null && steps % Chains != 0)
        {
            throw new ArgumentException($"{steps:N0} draws are not {Chains} chains of equal length. Correct Chains, or give ChainLengths.");
        }

        Span<int> lengths = arena.Take<int>(ChainLengths?.Count ?? Chains);
        for (int chain = 0; chain < lengths.Length; chain++)
        {
            lengths[chain] = int.CreateSaturating(ChainLengths?[chain] ?? steps / Chains);
        }

        DrawsView.RequireChains(lengths.IsEmpty ? [0] : lengths, steps);
        return ChainLayout.Of(arena, lengths, draws.ChainsInSuperchain);
    }
}
