using System.Globalization;

namespace SteinPi.Paper;

/// <summary>The 40 posteriors of the paper's Table 1, in a checkout of PosteriorDB.</summary>
internal sealed class PosteriorDb
{
    /// <exception cref="DirectoryNotFoundException">The folder is not a checkout.</exception>
    public PosteriorDb(string root)
    {
        Root = root;
        if (!Directory.Exists(Path.Join(root, "posterior_database", "posteriors")))
        {
            throw new DirectoryNotFoundException($"{root} is not a PosteriorDB checkout: it has no posterior_database/posteriors.");
        }

        Published = ReadPublished(Path.Join(root, "table1.csv"));
    }

    /// <summary>In the order of the paper's table.</summary>
    public static IReadOnlyList<string> Names { get; } =
    [
        "earnings-earn_height", "gp_pois_regr-gp_regr", "kidiq-kidscore_momhs", "kidiq-kidscore_momiq",
        "mesquite-logmesquite_logvolume", "arma-arma11", "earnings-logearn_logheight_male", "garch-garch11",
        "kidiq-kidscore_momhsiq", "earnings-logearn_interaction_z", "kidiq-kidscore_interaction",
        "kidiq_with_mom_work-kidscore_interaction_c", "kidiq_with_mom_work-kidscore_interaction_c2",
        "kidiq_with_mom_work-kidscore_interaction_z", "kidiq_with_mom_work-kidscore_mom_work", "low_dim_gauss_mix-low_dim_gauss_mix",
        "mesquite-logmesquite_logva", "hmm_example-hmm_example", "sblrc-blr", "sblri-blr", "arK-arK", "mesquite-logmesquite_logvash",
        "bball_drive_event_0-hmm_drive_0", "bball_drive_event_1-hmm_drive_1", "hudson_lynx_hare-lotka_volterra",
        "mesquite-logmesquite", "mesquite-logmesquite_logvas", "mesquite-mesquite", "eight_schools-eight_schools_centered",
        "eight_schools-eight_schools_noncentered", "nes1972-nes", "nes1976-nes", "nes1980-nes", "nes1984-nes", "nes1988-nes",
        "nes1992-nes", "nes1996-nes", "nes2000-nes", "diamonds-diamonds", "mcycle_gp-accel_gp",
    ];

    public string Root { get; }

    /// <summary>The paper's KSDs, by posterior and then by column (such as <c>kgm3_spis</c>). Empty without <c>table1.csv</c>.</summary>
    public IReadOnlyDictionary<string, Dictionary<string, double>> Published { get; }

    public Problem Load(string name) => new(Root, name);

    private static Dictionary<string, Dictionary<string, double>> ReadPublished(string path)
    {
        string[][] rows = File.Exists(path) ? [.. File.ReadLines(path).Where(line => line != "").Select(line => line.Split(','))] : [];
        return rows.Skip(1).ToDictionary(row => row[0], row => rows[0].Index().Skip(1).ToDictionary(
            column => column.Item,
            column => double.TryParse(row.ElementAtOrDefault(column.Index), CultureInfo.InvariantCulture, out double value)
                ? value
                : throw new InvalidDataException($"{path}: {row[0]} has no number for {column.Item}.")));
    }
}
