namespace SteinPi.Paper;

/// <summary>A way to approximate P: what to draw from, whether to weigh the draws, and under which kernel.</summary>
internal sealed record Method(SteinKernel Kernel, Invariant Invariant, bool IsWeighted = true)
{
    /// <summary>Stands for P wherever the kernel plays no part.</summary>
    public static Method Plain { get; } = Raw(SteinKernel.Langevin());

    /// <summary>The name of what it draws from.</summary>
    public string Distribution => Invariant switch { Invariant.P => "P", Invariant.Power => "Π₁", _ => $"Π ({Kernel})" };

    public string Algorithm => !IsWeighted ? "MALA" : Invariant switch { Invariant.P => "SIS", Invariant.Power => "SΠ₁IS", _ => "SΠIS" };

    public static Method Raw(SteinKernel kernel) => new(kernel, Invariant.P, IsWeighted: false);

    /// <summary>Stein importance sampling: optimal weights on draws from P.</summary>
    public static Method Sis(SteinKernel kernel) => new(kernel, Invariant.P);

    /// <summary>Stein Π-importance sampling: optimal weights on draws from Π.</summary>
    public static Method Spis(SteinKernel kernel) => new(kernel, Invariant.Pi);

    public override string ToString() => $"{Kernel} {Algorithm}";
}
