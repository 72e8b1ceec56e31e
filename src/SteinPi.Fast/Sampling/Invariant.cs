namespace SteinPi;

/// <summary>The distribution that the chains leave invariant.</summary>
public enum Invariant
{
    /// <summary>Π ∝ p·√k(x, x), which is wider than P in the way that suits the kernel. A step needs one Hessian-vector product.</summary>
    Pi,

    /// <summary>The target P itself.</summary>
    P,

    /// <summary>Π₁ ∝ p^(d/(d+1)), which is wider than P whatever the kernel.</summary>
    Power,

    /// <summary>
    /// In options, whichever suits the run: <see cref="Pi"/> for MALA, but <see cref="P"/> for NUTS and for calibrated weights.
    /// </summary>
    Auto,
}
