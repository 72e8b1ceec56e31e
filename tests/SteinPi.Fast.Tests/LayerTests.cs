using System.Text.RegularExpressions;

namespace SteinPi.Tests;

public partial class LayerTests
{
    // Weighting and Thinning are side by side, and neither may use the other.
    private static readonly string[][] s_layers =
    [
        ["Warnings"], ["Numerics"], ["Draws"], ["Targets"], ["AutoDiff"], ["Kernels"], ["Estimation"], ["Weighting", "Thinning"],
        ["Sampling"], ["Diagnostics"], ["Inference"], ["Stein"],
    ];

    /// <summary>
    /// Public types share one namespace, so the folders are told apart by the source files of the types that compiled code names.
    /// </summary>
    [Fact]
    public void Each_layer_uses_only_those_before_it()
    {
        string root = Path.Combine(Prerequisite.RepositoryRoot, "src", "SteinPi.Fast");
        string[] folders = [.. Directory.GetDirectories(root).Select(Path.GetFileName).Except(["bin", "obj"])];
        Assert.Empty(folders.Except(s_layers.SelectMany(layer => layer)));

        Dictionary<(string Namespace, string Name), string> homes = [];
        foreach (string folder in folders)
        {
            string[] files = Directory.GetFiles(Path.Combine(root, folder), "*.cs", SearchOption.AllDirectories);
            foreach (string text in files.Select(File.ReadAllText))
            {
                foreach (Match type in TopLevelType().Matches(text))
                {
                    homes[(Namespace().Match(text).Groups[1].Value, type.Groups[1].Value)] = folder;
                }
            }
        }

        string HomeOf(Type type) => type.DeclaringType is { } outer ? HomeOf(outer)
            : type.Assembly == typeof(Stein).Assembly ? homes.GetValueOrDefault((type.Namespace, type.Name.Split('`')[0]))
            : null;
        int Rank(string folder) => Array.FindIndex(s_layers, layer => layer.Contains(folder));
        (Type User, Type Used)[] uses =
        [
            .. typeof(Stein).Assembly.GetTypes().Where(type => HomeOf(type) is not null)
                .SelectMany(type => TypeUses.Of(type).Where(used => HomeOf(used) is not null).Select(used => (type, used))),
        ];

        Assert.Contains((typeof(Workspace), typeof(SteinPi.Diagnostics.Check)), uses);
        Assert.Empty(uses
            .Where(use => HomeOf(use.User) != HomeOf(use.Used) && Rank(HomeOf(use.Used)) >= Rank(HomeOf(use.User)))
            .Select(use => $"{HomeOf(use.User)}/{use.User.Name} uses {HomeOf(use.Used)}/{use.Used.Name}")
            .Distinct());
    }

    [GeneratedRegex(@"^(?:public|internal) (?:\w+ )*?(?:class|struct|interface|enum|record(?: struct)?) (\w+)", RegexOptions.Multiline)]
    private static partial Regex TopLevelType();

    [GeneratedRegex(@"^namespace ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex Namespace();
}
