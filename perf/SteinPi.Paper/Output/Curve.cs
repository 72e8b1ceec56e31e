namespace SteinPi.Paper;

internal sealed record Curve(string Label, Pen Pen, (double X, Average Y)[] Points)
{
    public Average First => Points[0].Y;

    public Average Last => Points[^1].Y;
}
