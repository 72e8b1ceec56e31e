namespace SteinPi.AutoDiff;

/// <summary>Looks through one evaluation for priors that do not integrate to 1. It knows each parameter by its value there.</summary>
internal sealed class PriorAudit
{
    private readonly Dictionary<string, (double Lower, double Upper)> _bounds = [];
    private readonly Dictionary<double, Signature> _priors = [];
    private readonly HashSet<double> _truncations = [];

    public void NoteBounds(string parameter, double lower, double upper) => _bounds[parameter] = (lower, upper);

    public void NoteDensity(Signature signature, Reals outcome)
    {
        for (int i = 0; i < outcome.Count; i++)
        {
            if (outcome[i].IsVariable)
            {
                _priors[outcome[i].Value] = signature;
            }
        }
    }

    /// <summary>A distribution function has been taken at some points, as is done at a bound to normalise what it cuts off.</summary>
    public void NoteTail(Reals points) => _truncations.UnionWith(Enumerable.Range(0, points.Count).Select(i => points[i].Value));

    /// <summary>The parameters that have no density of their own, or one that a constraint cuts off.</summary>
    public List<string> Conclude(IEnumerable<Declaration> parameters, ReadOnlySpan<double> values)
    {
        List<string> suspects = [];
        foreach (Declaration parameter in parameters)
        {
            (double lower, double upper) = _bounds[parameter.Name];
            bool isCut = parameter.Kind is ParameterKind.Ordered or ParameterKind.PositiveOrdered or ParameterKind.SumToZero
                && parameter.Length > 1;
            bool hasPrior = parameter.Kind == ParameterKind.CholeskyCorrelation;
            foreach (double value in values[..parameter.Length])
            {
                hasPrior |= _priors.TryGetValue(value, out Signature? prior);
                isCut |= prior is not null && (Cuts(prior, lower, -1) || Cuts(prior, upper, 1));
            }

            // A flat prior between bounds 1 apart is normalised as it stands.
            suspects.AddRange(isCut || !(hasPrior || upper - lower == 1) ? [parameter.Name] : []);
            values = values[parameter.Length..];
        }

        return suspects;
    }

    private bool Cuts(Signature prior, double bound, int side) => double.IsFinite(bound) && prior.Name != nameof(Densities.Uniform)
        && !_truncations.Contains(bound) && prior.Arguments[0].Domain.Admits(bound + (side * 1e-9 * (1 + Math.Abs(bound))));
}
