using System.CommandLine;
using SteinPi.IO;
using SteinPi.Warnings;

namespace SteinPi.Cli.Flags;

/// <summary>The kernel and its geometry.</summary>
internal static class KernelFlags
{
    public static readonly Option GeometryName = Flag.Value(
        "--geometry", "NAME",
        "whitened (the default), hessian (needs a model), id, med, sclmed, smpcov, a number, or a saved geometry's file.");

    public static readonly Option Precision = Flag.Value("--precision", "FILE", "The kernel's precision matrix, used as it is.");
    public static readonly Option Center = Flag.Value("--center", "FILE", "The kernel's centre, beside --precision.");
    public static readonly Option GradientFree = Flag.Switch(
        "--gradient-free", "Work from log p alone, with a Gaussian proxy fitted to the draws.");

    private static readonly Option s_kernel = Flag.Value("--kernel", "langevin|kgm", "The Stein kernel. By default langevin.");
    private static readonly Option s_order = Flag.Value("--order", "N", "The order of the KGM kernel. By default 3.");
    private static readonly Option s_beta = Flag.Value("--beta", "BETA", "The kernel's exponent. By default 0.5.");
    private static readonly Option s_lengthScale = Flag.Value("--length-scale", "SDS", "The length scale of the whitened geometry.");
    private static readonly Option s_noStandardize = Flag.Switch(
        "--no-standardize", "Do not rescale columns for id, med, sclmed, smpcov or a number.");
    private static readonly Option s_cap = Flag.Value("--cap", "R", "The largest log q − log p of --gradient-free.");

    public static Option[] All => [s_kernel, s_order, s_beta, GeometryName, s_lengthScale, s_noStandardize, Precision, Center];

    public static Option[] WithoutGradients => [GradientFree, s_cap];

    /// <summary>A copy of a command's own options with the kernel, the threads and the progress filled in.</summary>
    public static TOptions Apply<TOptions>(Job job, Target? model, TOptions options)
        where TOptions : SteinOptions
    {
        SteinKernel kernel = ToKernel(job, options.Kernel);
        return options with
        {
            Kernel = kernel,
            Geometry = job.Flags.IsSet(Precision) ? ReadPrecision(job, kernel) : ToGeometry(job, model),
            GradientFree = ToGradientFree(job.Flags),
            Threads = job.Threads,
            Blas = job.Flags.Text(CommonFlags.Blas),
            Progress = job.Terminal,
        };
    }

    /// <summary>Refuses a saved geometry whose coordinates are these in another order. A pipe cannot be read again, and passes.</summary>
    public static void CheckSavedNames(FlagValues flags, IReadOnlyList<string>? names)
    {
        if (flags.Text(GeometryName) is { } path && Path.HasExtension(path) && new FileInfo(path) is { Exists: true, Length: > 0 })
        {
            GeometryFile.Load(path, names);
        }
    }

    private static SteinKernel ToKernel(Job job, SteinKernel usual)
    {
        double beta = job.Flags.Fraction(s_beta) ?? usual.Beta;
        int? order = job.Flags.Count(s_order);
        if (job.Flags.Choice(s_kernel) is { } name ? name == "kgm" : (order ?? usual.Order) is not null)
        {
            return SteinKernel.Kgm(order ?? 3, beta);
        }

        if (order is not null)
        {
            job.Warn(Concern.FlagIgnored.With([s_order.Name, "the Langevin kernel"]));
        }

        return SteinKernel.Langevin(beta);
    }

    private static Geometry ToGeometry(Job job, Target? model)
    {
        job.Flags.Refuse("needs --precision", Center);
        string name = job.Flags.Text(GeometryName) ?? "whitened";
        bool standardize = !job.Flags.IsSet(s_noStandardize);
        if (name != "whitened")
        {
            job.Flags.Refuse("applies only to --geometry whitened", s_lengthScale);
        }

        if (name is "whitened" or "hessian" && !standardize)
        {
            job.Warn(Concern.FlagIgnored.With([s_noStandardize.Name, $"--geometry {name}"]));
        }

        return name switch
        {
            "whitened" => Geometry.Whitened(job.Flags.Positive(s_lengthScale)),
            "hessian" => Geometry.Hessian(model ?? throw new ArgumentException("--geometry hessian needs --model.")),
            "id" => Geometry.Isotropic(1, standardize),
            "med" => Geometry.Median(standardize),
            "sclmed" => Geometry.ScaledMedian(standardize),
            "smpcov" => Geometry.SampleCovariance(standardize),
            _ when FlagValues.TryNumber(name, out _) =>
                Geometry.Isotropic(job.Flags.Positive(GeometryName).GetValueOrDefault(), standardize),
            _ when File.Exists(name) || Path.HasExtension(name) => job.Read(() => GeometryFile.Load(name)),
            _ => throw Spelling.Unknown("geometry", name, ["whitened", "hessian", "id", "med", "sclmed", "smpcov"]),
        };
    }

    private static FittedGeometry ReadPrecision(Job job, SteinKernel kernel) => job.Read(() =>
    {
        job.Flags.Refuse("cannot go with --precision, which gives the geometry outright", GeometryName, s_lengthScale);
        string path = job.Flags.Text(Precision)!;
        ReadOptions text = InputFlags.ToOptions(job) with { Header = null };
        NumericTable precision = NumericTable.Read(path, text);
        ReadOnlyMemory<double> center = job.Flags.Text(Center) is { } centerPath ? NumericTable.Read(centerPath, text).Values
            : kernel.Order is null ? new double[precision.Columns]
            : throw new ArgumentException("The KGM kernel needs --center beside --precision.");
        if (precision.Rows != precision.Columns || center.Length != precision.Columns)
        {
            throw new InvalidDataException(
                $"{path} is {precision.Rows} × {precision.Columns}; " +
                $"a centre of {center.Length} values needs a {center.Length} × {center.Length} precision.");
        }

        try
        {
            return new FittedGeometry(precision.Values.Span, center.Span);
        }
        catch (ArgumentException error)
        {
            throw new ArgumentException($"{path}: {Tool.Explain(error)}", error);
        }
    });

    private static GradientFree? ToGradientFree(FlagValues flags)
    {
        if (!flags.IsSet(GradientFree))
        {
            flags.Refuse("needs --gradient-free", s_cap);
            return null;
        }

        return flags.Positive(s_cap) is { } cap ? new() { Cap = cap } : new();
    }
}
