using SteinPi.Cli.Flags;
using SteinPi.IO;
using SteinPi.Numerics;

namespace SteinPi.Cli.Input;

/// <summary>Turns values from a file into a model's unconstrained draws with their scores, and names any row that it cannot.</summary>
internal sealed class ModelScorer
{
    private readonly Job _job;
    private readonly Target _model;
    private readonly DrawsInfo _info;
    private readonly bool _constrained;

    public ModelScorer(Job job, Target model, DrawsInfo info, bool constrained)
    {
        (_job, _model, _info, _constrained) = (job, model, info, constrained);
        IReadOnlyList<string> names = constrained ? model.Names : model.UnconstrainedNames;
        if (info.Dimension != names.Count)
        {
            throw new InvalidDataException(
                $"The draws have {info.Dimension} columns, but the model has {names.Count} {(constrained ? "" : "un")}constrained " +
                $"parameters ({string.Join(", ", names.Take(8))}{(names.Count > 8 ? ", …" : "")}). See --columns and --space.");
        }

        if (!job.Flags.IsSet(ModelFlags.Space) && info.Space == ParameterSpace.Unspecified && info.Names.SequenceEqual(model.Names))
        {
            job.Terminal.Say("The draws are taken as unconstrained. If they are on the model's own scale, give --space constrained.");
        }
    }

    /// <param name="values">Rows as the file has them.</param>
    /// <param name="first">The index of the first row among all the draws.</param>
    public Draws Score(ReadOnlyMemory<double> values, long first)
    {
        ReadOnlyMemory<double> points = _constrained ? Unconstrain(values.Span, first) : values;
        Draws draws = Stein.Score(_model, points, new() { Threads = _job.Threads, Progress = _job.Terminal });
        for (int row = 0, d = draws.Dimension; row < draws.Count; row++)
        {
            if (!double.IsFinite(draws.LogDensities.Span[row]) || Vectors.IndexOfNonFinite(draws.Scores.Span.Slice(row * d, d)) >= 0)
            {
                string? reason = (_model as StanModel)?.ExplainRejection(points.Span.Slice(row * d, d));
                throw new InvalidDataException(
                    $"{_info.Describe(first + row)}: the model's log density or gradient is not finite at this draw. {reason}".TrimEnd());
            }
        }

        return draws;
    }

    private double[] Unconstrain(ReadOnlySpan<double> values, long first)
    {
        int width = _info.Dimension, d = _model.Dimension, rows = values.Length / width;
        double[] points = new double[rows * d];
        for (int row = 0; row < rows; row++)
        {
            try
            {
                _model.Unconstrain(values.Slice(row * width, width), points.AsSpan(row * d, d));
            }
            catch (ArgumentException error)
            {
                throw new InvalidDataException(
                    $"{_info.Describe(first + row)}: this draw cannot be unconstrained. {Tool.Explain(error)}", error);
            }
        }

        return points;
    }
}
