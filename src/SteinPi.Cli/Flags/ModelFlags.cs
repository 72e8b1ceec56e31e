using System.CommandLine;
using SteinPi.Models;
using SteinPi.Warnings;

namespace SteinPi.Cli.Flags;

/// <summary>Finds a built-in or compiled Stan model, and gives it its data.</summary>
internal static class ModelFlags
{
    public const string ModelHelp = "A built-in model (see 'steinpi info'), or the path of a BridgeStan library.";

    public static readonly Option Model = Flag.Value("--model", "MODEL", $"Computes the scores. {ModelHelp}");
    public static readonly Option Data = Flag.Value("--data", "FILE", "The model's data, as Stan's JSON, plain or zipped.");
    public static readonly Option Space = Flag.Value(
        "--space", "constrained|unconstrained",
        "The scale of the draws. By default unconstrained, unless the file says otherwise.");
    public static readonly Option Derived = Flag.Switch(
        "--derived", "Give the model's derived values too: Stan's transformed parameters and generated quantities.");

    public static Option[] All => [Model, Data, Space];

    /// <summary>The model of <c>--model</c>, if there is one.</summary>
    /// <param name="job">The run.</param>
    /// <param name="seed">Finds the seed of a Stan model's transformed data.</param>
    public static Target? Load(Job job, Func<uint>? seed = null)
    {
        if (job.Flags.Text(Model) is { } name)
        {
            return Load(job, name, seed);
        }

        job.Flags.Refuse("needs --model", Data, Derived);
        return null;
    }

    public static Target Load(Job job, string name, Func<uint>? seed = null) => job.Read(() =>
    {
        bool builtIn = BuiltInModels.Names.Contains(name);
        if (!builtIn && !File.Exists(name))
        {
            throw name.IndexOfAny(['/', '\\', '.']) >= 0
                ? new FileNotFoundException($"There is no model library {name}.")
                : Spelling.Unknown(
                    "built-in model", name[(name.LastIndexOf('-') + 1)..], BuiltInModels.Names, "'steinpi info' lists them.");
        }

        StanData? data = job.Flags.Text(Data) is { } path ? StanData.Load(path) : null;
        return builtIn ? BuiltInModels.Create(name, data ?? Simulate(job, name)) : (Target)LoadStan(job, name, data, seed?.Invoke() ?? 0);
    });

    private static StanData Simulate(Job job, string name)
    {
        StanData data = BuiltInModels.ExampleData(name) ?? throw new ArgumentException($"{name} needs its data: give --data FILE.");
        job.Terminal.Say($"No --data was given, so {name} is fitted to a simulated series.");
        return data;
    }

    private static StanModel LoadStan(Job job, string path, StanData? data, uint seed)
    {
        var model = StanModel.Load(path, data?.Json, seed);
        if (model.IsSerialized && job.Threads > 1)
        {
            job.Warn([Concern.Serialized.With([model.Name])]);
        }

        return job.Flags.IsSet(Derived) ? model.WithDerivedQuantities(OutputFlags.SeedOf(job.Flags)) : model;
    }
}
