using SteinPi.Kernels;
using SteinPi.Numerics;
using SteinPi.Targets;

namespace SteinPi;

public abstract partial class Geometry
{
    /// <summary>The paper's geometry: c is the target's mode and A = −∇²log p there, with no rescaling.</summary>
    /// <param name="target">The distribution of the draws. The search for its mode starts among them.</param>
    /// <remarks>
    /// Where there is no mode or the Hessian is indefinite, the draws' mean and inverse covariance serve, with a warning.
    /// </remarks>
    public static Geometry Hessian(Target target) => new HessianGeometry(target ?? throw new ArgumentNullException(nameof(target)));

    /// <summary>Applies the rule before there are any draws, as Π needs. By default, to draws from the approximation.</summary>
    internal virtual Placement Fit(Context context, in Gaussian gaussian)
    {
        int d = gaussian.Dimension, count = 200 + 10 * d;
        Block<double> points = context.Arena.Take<double>((long)count * d), standard = context.Arena.Take<double>(d);
        var random = new RandomStream(seed: 0, stream: 0);
        for (int row = 0; row < count; row++)
        {
            context.ThrowIfCancelled();
            random.FillNormal(standard);
            gaussian.Locate(standard, points.Row(row, d));
        }

        return Fit(context, new DrawsView(points, default, d));
    }
}
