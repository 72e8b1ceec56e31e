using SteinPi.Inference;
using SteinPi.Sampling;

namespace SteinPi;

public sealed partial class Posterior
{
    /// <summary>All that a posterior holds, and so all that is saved.</summary>
    private sealed record Contents
    {
        /// <summary>
        /// Every row that was evaluated and kept: the chains' states, then the extra rows. Further estimates need them all.
        /// </summary>
        public required Draws Candidates { get; init; }

        /// <summary>The constrained values of each candidate.</summary>
        public required double[] Values { get; init; }

        public required double[] BaseWeights { get; init; }

        public required int[] StepsOfExtras { get; init; }

        /// <summary>The candidates that the weights or picks are on.</summary>
        public required int[] Rows { get; init; }

        public required double[] Weights { get; init; }

        public required ChainStep[] Origins { get; init; }

        public required Summary Summary { get; init; }

        public required Summary Coordinates { get; init; }

        public required SamplingReport Report { get; init; }

        public required FittedGeometry Geometry { get; init; }

        public required Adaptation Adaptation { get; init; }

        public required int ParameterCount { get; init; }

        public required int Distinct { get; init; }

        /// <inheritdoc cref="Fit.MostFeatures"/>
        public required int MostFeatures { get; init; }

        /// <inheritdoc cref="Fit.Groups"/>
        public required int Groups { get; init; }

        public required Estimate? LogEvidence { get; init; }

        /// <summary>
        /// Whether the draws may be built on: nothing was said against them, though it may have been against their precision.
        /// </summary>
        public bool IsSound
        {
            get
            {
                bool isSound = true;
                for (int i = 0; i < Summary.WarningDetails.Count; i++)
                {
                    isSound &= Summary.WarningDetails[i] is { Severity: WarningSeverity.Note }
                        or
                    {
                        Severity: WarningSeverity.Caution,
                        Code: WarningCode.PrecisionNotReached or WarningCode.TooFewPicks or WarningCode.NonFiniteValues
                    };
                }

                return isSound;
            }
        }

        public static Contents Of(
            in Outcome outcome, Target target, SampleOptions options, Adaptation adaptation, IReadOnlyList<SteinWarning> warnings)
        {
            (Fit fit, Selection selection, Trace trace) = (outcome.Fit, outcome.Selection, outcome.Fit.Trace);
            double[] points = trace.Candidates.Points.ToArray();
            int[] rows = selection.Rows.Span.ToArray();
            return new()
            {
                Candidates = new(points, trace.Candidates.Scores.ToArray(), trace.Dimension, trace.Candidates.LogDensities.ToArray()),
                Values = fit.HeldValues ?? (fit.Values.Span.SequenceEqual(points) ? points : fit.Values.Span.ToArray()),
                BaseWeights = fit.BaseWeights.Span.ToArray(),
                StepsOfExtras = fit.StepsOfExtras.Span.ToArray(),
                Rows = rows,
                Weights = selection.Weights.Span.ToArray(),
                Origins = Array.ConvertAll(rows, trace.Origin),
                Summary = Analysis.Of(outcome, options.Quantiles.Length).ToSummary(target.Names, warnings),
                Coordinates =
                    Analysis.Of(outcome, options.Quantiles.Length, isOfCoordinates: true).ToSummary(target.UnconstrainedNames, warnings),
                Report = outcome.Report,
                Geometry = outcome.Placement.ToGeometry(),
                Adaptation = adaptation,
                ParameterCount = target.ParameterCount,
                Distinct = selection.Distinct,
                MostFeatures = fit.MostFeatures,
                Groups = fit.Groups,
                LogEvidence = fit.LogEvidence,
            };
        }
    }
}
