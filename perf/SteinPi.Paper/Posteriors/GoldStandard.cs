using System.Text.Json.Nodes;

namespace SteinPi.Paper;

/// <summary>PosteriorDB's reference draws: an array of chains, each of which maps constrained names to their values.</summary>
internal static class GoldStandard
{
    /// <summary>All chains in turn, in the target's unconstrained coordinates, row-major.</summary>
    public static double[] Read(string path, Target target)
    {
        List<double> points = [];
        double[] point = new double[target.Dimension];
        foreach (JsonNode? chain in JsonFile.Read(path).AsArray())
        {
            double[][] columns = [.. target.Names.Select(name => Column(chain!, name, path))];
            for (int row = 0; row < columns[0].Length; row++)
            {
                target.Unconstrain([.. columns.Select(column => column[row])], point);
                points.AddRange(point);
            }
        }

        return [.. points];
    }

    private static double[] Column(JsonNode chain, string name, string path)
    {
        string[] parts = name.Split('.');
        string key = parts.Length == 1 ? name : $"{parts[0]}[{string.Join(',', parts[1..])}]";
        if (chain[key] is JsonArray values)
        {
            return [.. values.GetValues<double>()];
        }

        // The two eight-schools posteriors share one archive, which holds the centred parameters.
        return parts is ["theta_trans", string school]
            ? [.. Column(chain, $"theta.{school}", path).Zip(Column(chain, "mu", path), Column(chain, "tau", path)).Select(Standardize)]
            : throw new InvalidDataException($"{path} has no draws of {key}.");

        static double Standardize((double Theta, double Mu, double Tau) draw) => (draw.Theta - draw.Mu) / draw.Tau;
    }
}
