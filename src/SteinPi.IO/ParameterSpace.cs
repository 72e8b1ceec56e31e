namespace SteinPi.IO;

/// <summary>The scale on which a file says that its parameters lie.</summary>
public enum ParameterSpace
{
    /// <summary>The file does not say: a plain table or array.</summary>
    Unspecified,

    /// <summary>The sampler's own coordinates, as in Stan's diagnostic files.</summary>
    Unconstrained,

    /// <summary>As the model declares them: CmdStan and RStan output, and an ArviZ posterior.</summary>
    Constrained,
}
