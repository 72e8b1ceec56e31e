namespace SteinPi.Paper;

/// <summary>The observations of finished units.</summary>
internal sealed class Results(IReadOnlyDictionary<string, Observation[]> byKey)
{
    public IEnumerable<Observation> Of(params IEnumerable<Unit> units) => units.SelectMany(unit => byKey[unit.Key]);

    /// <summary>The replicates of one series, averaged at each x.</summary>
    public Curve Curve(string series, Pen pen, params IEnumerable<Unit> units) => new(series, pen,
    [
        .. from observation in Of(units)
           where observation.Series == series
           group observation.Value by observation.X into replicates
           select (replicates.Key, Average.Of([.. replicates])),
    ]);

    public Curve Curve(Method method, params IEnumerable<Unit> units) => Curve(method.ToString(), Pen.For(method), units);

    public Check CheckCertificates(IEnumerable<Unit> units)
    {
        double worst = Of(units).Max(observation => observation.Gap);
        return new($"All weights are certified to a gap of {Settings.Tolerance} (the worst is {worst:G2})", worst <= Settings.Tolerance);
    }
}
