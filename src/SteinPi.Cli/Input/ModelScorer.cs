using SteinPi.Cli.Flags;
using SteinPi.IO;
using SteinPi.IO.Internals;
using SteinPi.Numerics;
using SteinPi.Warnings;

namespace SteinPi.Cli.Input;

/// <summary>Turns values from a file into a model's unconstrained draws with their scores, and names any row that it cannot.</summary>
internal sealed class ModelScorer
{
    private const int RowsJudged = 64;

    // How much more probable the other reading must make the draws, as a logarithm.
    private const double Decisive = 10;

    private readonly Job _job;
    private readonly Target _model;
    private readonly DrawsInfo _info;
    private readonly bool _constrained;
    private int[]? _relabelling;

    public ModelScorer(Job job, Target model, DrawsInfo info, bool constrained)
    {
        (_job, _model, _info, _constrained) = (job, model, info, constrained);
        IReadOnlyList<string> names = constrained ? [.. model.Names.Take(model.ParameterCount)] : model.UnconstrainedNames;
        if (info.Dimension != names.Count)
        {
            throw new InvalidDataException(
                $"The draws have {info.Dimension} columns, but the model has {names.Count} {(constrained ? "" : "un")}constrained " +
                $"parameters ({string.Join(", ", names.Take(8))}{(names.Count > 8 ? ", …" : "")}). See --columns and --space.");
        }
    }

    /// <summary>The batch with the model's points, scores and log densities as its draws.</summary>
    public Batch Score(Batch batch)
    {
        if (batch.First == 0 && !_constrained && _info is { HasNames: true, Space: ParameterSpace.Unspecified })
        {
            ReadOnlyMemory<double> sample = batch.Values[..(Math.Min(RowsJudged, batch.Draws.Count) * _info.Dimension)];
            JudgeLabels(sample);
            JudgeScale(sample);
        }

        ReadOnlyMemory<double> values = _relabelling is null ? batch.Values : Reorder(batch.Values.Span, _relabelling);
        ReadOnlyMemory<double> points = ToPoints(values, batch.First);
        if (batch.First == 0 && _constrained)
        {
            JudgeInverse(points.Span[.._model.Dimension]);
        }

        Draws draws = Stein.Score(_model, points, new() { Threads = _job.Threads, Progress = _job.Terminal });
        for (int row = 0, d = draws.Dimension; row < draws.Count; row++)
        {
            if (!double.IsFinite(draws.LogDensities.Span[row]) || Vectors.IndexOfNonFinite(draws.Scores.Span.Slice(row * d, d)) >= 0)
            {
                string? reason = _model.ExplainRejection(points.Span.Slice(row * d, d));
                string place = _info.Describe(batch.First + row);
                throw new InvalidDataException(
                    $"{place}: the model's log density or gradient is not finite at this draw. {reason}".TrimEnd());
            }
        }

        if (batch.First == 0 && !_constrained && _relabelling is null && !batch.Draws.Scores.IsEmpty)
        {
            CompareGradients(batch.Draws.View, draws.View);
        }

        return batch with
        {
            Draws = new(points, draws.Scores, draws.Dimension, draws.LogDensities)
            {
                Weights = batch.Draws.Weights,
                ChainLengths = batch.Draws.ChainLengths,
            },
            Values = values,
        };
    }

    /// <param name="values">Rows as the file has them.</param>
    /// <param name="first">The index of the first row among all the draws.</param>
    public ReadOnlyMemory<double> ToPoints(ReadOnlyMemory<double> values, long first)
    {
        if (!_constrained)
        {
            return values;
        }

        int width = _info.Dimension, d = _model.Dimension, rows = values.Length / width;
        double[] points = new double[rows * d];
        for (int row = 0; row < rows; row++)
        {
            try
            {
                _model.Unconstrain(values.Span.Slice(row * width, width), points.AsSpan(row * d, d));
            }
            catch (ArgumentException error)
            {
                throw new InvalidDataException(
                    $"{_info.Describe(first + row)}: this draw cannot be unconstrained. {Tool.Explain(error)}", error);
            }
        }

        return points;
    }

    private static double[] Reorder(ReadOnlySpan<double> rows, int[] columns)
    {
        double[] reordered = new double[rows.Length];
        for (int i = 0; i < reordered.Length; i++)
        {
            reordered[i] = rows[i - (i % columns.Length) + columns[i % columns.Length]];
        }

        return reordered;
    }

    /// <summary>Warns if a file's own gradients differ from the model's by more than the rounding of its points can explain.</summary>
    private void CompareGradients(DrawsView written, DrawsView own)
    {
        const double Rounding = 1e-5, Tolerance = 0.01;
        (int rows, int d) = (Math.Min(RowsJudged, own.Count), own.Dimension);
        var random = new RandomStream(0, 0);
        double[] nudged = [.. own.Points[..(rows * d)]], excess = new double[d];
        foreach (ref double coordinate in nudged.AsSpan())
        {
            coordinate *= 1 + (Rounding * ((4 * random.NextUniform()) - 2));
        }

        ReadOnlySpan<double> shifted = Stein.Score(_model, nudged, new() { Threads = 1 }).Scores.Span;
        for (int i = 0; i < nudged.Length; i++)
        {
            double score = own.Scores[i];
            excess[i % d] += Math.Abs(written.Scores[i] - score) - (Tolerance * Math.Abs(score)) - (2 * Math.Abs(shifted[i] - score));
        }

        string[] differing = [.. _model.UnconstrainedNames.Where((_, j) => excess[j] > 0)];
        _job.Warn(differing is [] ? Array.Empty<SteinWarning>() : [Concern.OtherGradients.With([_info.Ledger.Files[0].Name], differing)]);
    }

    /// <summary>A table may have the right names for an array's elements, or Stan's own. Only the density can tell.</summary>
    private void JudgeLabels(ReadOnlyMemory<double> sample)
    {
        if (_model is not StanModel { StanNames: var written } || written.SequenceEqual(_model.UnconstrainedNames)
            || Index().FindAll(written) is not int[] columns)
        {
            return;
        }

        double Total(ReadOnlyMemory<double> points) => Stein.Score(_model, points, new() { Threads = 1 }).LogDensities.ToArray().Sum();
        if (Total(Reorder(sample.Span, columns)) > Total(sample) + Decisive)
        {
            _relabelling = columns;
            _job.Warn([Concern.LabelsCorrected.With([])]);
        }
    }

    /// <summary>Warns of a table that would do as well for constrained draws, if that would make a difference.</summary>
    private void JudgeScale(ReadOnlyMemory<double> sample)
    {
        if (_job.Flags.IsSet(ModelFlags.Space) || Index().FindAll([.. _model.Names.Take(_model.ParameterCount)]) is not int[] columns)
        {
            return;
        }

        double[] values = Reorder(sample.Span, columns), point = new double[_model.Dimension];
        bool differs = false;
        try
        {
            foreach (double[] row in values.Chunk(columns.Length))
            {
                _model.Unconstrain(row, point);
                differs |= !point.Order().SequenceEqual(row.Order());
            }
        }
        catch (ArgumentException)
        {
            return;
        }

        _job.Warn(differs ? [Concern.ScaleAssumed.With([])] : Array.Empty<SteinWarning>());
    }

    /// <summary>Warns of coordinates that do not come back when a point near a draw is constrained and unconstrained.</summary>
    private void JudgeInverse(ReadOnlySpan<double> draw)
    {
        const double Shrinkage = 0.9, Tolerance = 1e-3;
        double[] point = [.. draw.ToArray().Select(x => Shrinkage * x)], values = new double[_model.Names.Count], back = [.. point];
        try
        {
            _model.Constrain(point, values);
            _model.Unconstrain(values, back);
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException)
        {
            return;
        }

        string[] lost = [.. _model.UnconstrainedNames.Where((_, j) => Math.Abs(back[j] - point[j]) > Tolerance * (1 + Math.Abs(point[j])))];
        _job.Warn(lost is [] ? Array.Empty<SteinWarning>() : [Concern.NotInvertible.With([], lost)]);
    }

    private NameIndex Index() => new([.. _info.Names], Enumerable.Range(0, _info.Dimension));
}
