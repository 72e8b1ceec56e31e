namespace SteinPi.Paper;

internal sealed record Curve(string Label, Pen Pen, (double X, Estimate Y)[] Points)
{
    public Estimate First => Points[0].Y;

    public Estimate Last => Points[^1].Y;
}
