namespace SteinPi.Paper;

/// <summary>How a curve is drawn. As in the paper, the colour tells the kernel and the dashes tell the method.</summary>
/// <param name="Color">In CSS's notation.</param>
/// <param name="Dashes">The lengths of a dash and a space, in line widths. Null for a solid line.</param>
internal sealed record Pen(string Color, double[]? Dashes = null)
{
    public const string Black = "#1c2430";

    public static double[] Dashed { get; } = [4, 2];

    public static double[] Dotted { get; } = [1, 2];

    public static Pen For(Method method) =>
        new(ColorOf(method), !method.IsWeighted ? Dotted : method.Invariant == Invariant.P ? null : Dashed);

    public static Pen ForDensity(Method method) => new(method.Invariant == Invariant.P ? Black : ColorOf(method));

    private static string ColorOf(Method method) => method.Invariant == Invariant.Power ? "#e69f00" : method.Kernel.ToString() switch
    {
        "Langevin" => "#a23b9c",
        "KGM1" or "KGM2" => "#009e73",
        "KGM3" => "#0072b2",
        _ => "#d55e00",
    };
}
