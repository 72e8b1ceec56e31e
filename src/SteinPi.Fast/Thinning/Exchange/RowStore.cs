using SteinPi.Numerics;

namespace SteinPi.Thinning;

/// <summary>Room for draws as they were given, each with its position in the stream.</summary>
internal readonly struct RowStore(Arena arena, int capacity, int dimension)
{
    private readonly Block<double> _points = arena.Take<double>((long)capacity * dimension);
    private readonly Block<double> _scores = arena.Take<double>((long)capacity * dimension);

    public Block<long> Indices { get; } = arena.Take<long>(capacity);

    public int Capacity => Indices.Length;

    public DrawsView All => View(0, Capacity);

    public DrawsView View(int first, int count) =>
        new(_points.Slice(first * dimension, count * dimension), _scores.Slice(first * dimension, count * dimension), dimension);

    public void Set(int slot, in DrawsView draws, int row, long index)
    {
        draws.Point(row).CopyTo(_points.Row(slot, dimension));
        draws.Score(row).CopyTo(_scores.Row(slot, dimension));
        Indices[slot] = index;
    }

    public void CopyTo(RowStore destination, int firstSlot)
    {
        for (int slot = 0; slot < Capacity; slot++)
        {
            destination.Set(firstSlot + slot, All, slot, Indices[slot]);
        }
    }
}
