namespace SteinPi.IO.Internals;

/// <summary>Follows a Hamiltonian chain's energy, for Betancourt's fraction of missing information.</summary>
internal sealed class Energies
{
    // Stan's own threshold, and enough draws for the figure to mean something.
    public const double Least = 0.3;
    private const int Fewest = 100;

    private long _count;
    private double _last, _mean, _squares, _changes;

    /// <summary>The mean squared change in a step, over the variance. NaN if there are too few.</summary>
    public double Fraction => _count < Fewest ? double.NaN : _changes / _squares;

    public void Add(double energy)
    {
        double offset = energy - _mean;
        _changes += _count > 0 ? (energy - _last) * (energy - _last) : 0;
        _mean += offset / ++_count;
        (_squares, _last) = (_squares + (offset * (energy - _mean)), energy);
    }
}
