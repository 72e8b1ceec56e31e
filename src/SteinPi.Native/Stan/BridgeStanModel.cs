using System.Runtime.InteropServices;
using System.Text;

namespace SteinPi.Native;

/// <summary>A model with its data. It outlives every call in flight, and takes calls in turn unless it was built for threads.</summary>
/// <remarks>The caller checks the lengths of spans.</remarks>
internal sealed unsafe class BridgeStanModel : SafeHandle
{
    private const byte No = 0;
    private const byte Yes = 1;

    // Without STAN_THREADS the autodiff tape is a global. Older builds export it, and the loader then shares it between libraries.
    private static readonly Lock s_tape = new();

    private readonly BridgeStanLibrary _library;

    private BridgeStanModel(BridgeStanLibrary library, nint model)
        : base(0, ownsHandle: true)
    {
        _library = library;
        SetHandle(model);
        Name = Text(library.Name(model));
        Info = Text(library.Info(model));
        IsThreadSafe = Info.Contains("STAN_THREADS=true", StringComparison.Ordinal);
        Names = Split(library.Names(model, No, No), library.Count(model, No, No));
        UnconstrainedNames = Split(library.UnconstrainedNames(model), library.UnconstrainedCount(model));
    }

    public override bool IsInvalid => handle == 0;

    public string Name { get; }

    public string Info { get; }

    public bool IsThreadSafe { get; }

    /// <summary>The parameters, without transformed parameters or generated quantities.</summary>
    public string[] Names { get; }

    public string[] UnconstrainedNames { get; }

    public bool HasHessianProduct => _library.HessianProduct is not null;

    /// <exception cref="ArgumentException">The library cannot be loaded, or refuses the data.</exception>
    public static BridgeStanModel Construct(string path, string dataJson, uint seed)
    {
        BridgeStanLibrary library = BridgeStanLibrary.Load(path);

        // Only a model can say whether its library was built for threads.
        lock (s_tape)
        {
            fixed (byte* data = Encoding.UTF8.GetBytes(dataJson + '\0'))
            {
                byte* message = null;
                nint model = library.Construct(data, seed, &message);
                using var outcome = new BridgeStanOutcome(library, model == 0, message);
                if (!outcome.Failed)
                {
                    return new(library, model);
                }

                // Older versions quote the whole of the data before the reason.
                string reason = outcome.Message.Replace($"construct({dataJson}, {seed})", "construct()", StringComparison.Ordinal);
                throw new ArgumentException($"{path} refuses its data: {reason}");
            }
        }
    }

    /// <summary>The log density, with the Jacobian, and its gradient.</summary>
    public BridgeStanOutcome Gradient(ReadOnlySpan<double> point, Span<double> gradient, out double logDensity, bool dropsConstants = true)
    {
        using var call = new Call(this);
        byte* message = null;
        fixed (double* input = point, output = gradient, value = &logDensity)
        {
            return new(_library, _library.Gradient(handle, dropsConstants ? Yes : No, Yes, input, value, output, &message) != 0, message);
        }
    }

    public BridgeStanOutcome HessianProduct(ReadOnlySpan<double> point, ReadOnlySpan<double> direction, Span<double> product)
    {
        using var call = new Call(this);
        byte* message = null;
        double value;
        fixed (double* input = point, vector = direction, output = product)
        {
            return new(_library, _library.HessianProduct(handle, Yes, Yes, input, vector, &value, output, &message) != 0, message);
        }
    }

    public BridgeStanOutcome Constrain(ReadOnlySpan<double> point, Span<double> values)
    {
        using var call = new Call(this);
        byte* message = null;
        fixed (double* input = point, output = values)
        {
            return new(_library, _library.Constrain(handle, No, No, input, output, 0, &message) != 0, message);
        }
    }

    /// <summary>The parameters, then the transformed parameters, then the generated quantities.</summary>
    /// <exception cref="NotSupportedException">The library has no random numbers.</exception>
    public string[] AllNames()
    {
        using var call = new Call(this);
        return _library.ConstructRandom is not null && _library.DestructRandom is not null
            ? Split(_library.Names(handle, Yes, Yes), _library.Count(handle, Yes, Yes))
            : throw new NotSupportedException($"{Name} lacks BridgeStan's function bs_rng_construct, so it cannot generate quantities.");
    }

    /// <summary>Writes a value for each of <see cref="AllNames"/>, with a generator that serves this call alone.</summary>
    public BridgeStanOutcome ConstrainAll(ReadOnlySpan<double> point, Span<double> values, uint seed)
    {
        using var call = new Call(this);
        byte* message = null;
        nint random = _library.ConstructRandom(seed, &message);
        if (random == 0)
        {
            return new(_library, failed: true, message);
        }

        fixed (double* input = point, output = values)
        {
            int status = _library.Constrain(handle, Yes, Yes, input, output, random, &message);
            _library.DestructRandom(random);
            return new(_library, status != 0, message);
        }
    }

    public BridgeStanOutcome Unconstrain(ReadOnlySpan<double> values, Span<double> point)
    {
        using var call = new Call(this);
        byte* message = null;
        fixed (double* input = values, output = point)
        {
            return new(_library, _library.Unconstrain(handle, input, output, &message) != 0, message);
        }
    }

    protected override bool ReleaseHandle()
    {
        lock (s_tape)
        {
            _library.Destruct(handle);
        }

        return true;
    }

    private static string Text(nint utf8) => Marshal.PtrToStringUTF8(utf8) ?? "";

    private static string[] Split(nint list, int count)
    {
        string[] names = Text(list).Split(',', StringSplitOptions.RemoveEmptyEntries);
        return names.Length == count ? names : throw new ArgumentException($"The model names {names.Length} of {count} parameters.");
    }

    private readonly ref struct Call
    {
        private readonly BridgeStanModel _model;

        public Call(BridgeStanModel model)
        {
            bool added = false;
            (_model = model).DangerousAddRef(ref added);
            if (!model.IsThreadSafe)
            {
                s_tape.Enter();
            }
        }

        public void Dispose()
        {
            if (!_model.IsThreadSafe)
            {
                s_tape.Exit();
            }

            _model.DangerousRelease();
        }
    }
}
