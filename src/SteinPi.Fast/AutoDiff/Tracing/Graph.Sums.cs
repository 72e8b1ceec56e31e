using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SteinPi.AutoDiff;

// A long sum is gathered term by term, one sum at a time.
internal sealed partial class Graph
{
    private const int ShortestPiece = 8;

    // Levels that share all but so many bits count as one time.
    private const int LevelBits = 4;

    private Term[] _pending = new Term[64];
    private long[] _times = [];
    private int[] _places = [];
    private int _pendingCount;

    /// <summary>Adds a·b to the sum. Multiples of one vertex become one term.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Include(Symbol a, Symbol b)
    {
        Term term = Product(a, b);
        if (term.Y == 0)
        {
            Scratch.Keep(ref _places, Count);
            ref int place = ref _places[term.X];
            if (place < _pendingCount && _pending[place].X == term.X && _pending[place].Y == 0)
            {
                _pending[place] = term with { Factor = _pending[place].Factor + term.Factor };
                return;
            }

            place = _pendingCount;
        }

        Scratch.Keep(ref _pending, _pendingCount + 1);
        _pending[_pendingCount++] = term;
    }

    /// <summary>Ends the sum.</summary>
    [MethodImpl(AggressiveOptimization)]
    public Symbol Total() => Close(_pending.AsSpan(0, _pendingCount));

    /// <summary>Ends the sum as a chain of pieces, each computed as soon as its terms are, so that those need not all be kept.</summary>
    /// <param name="firstWindow">No piece is computed before it.</param>
    [MethodImpl(AggressiveOptimization)]
    public Symbol TotalInPieces(int firstWindow)
    {
        Span<Term> terms = _pending.AsSpan(0, _pendingCount);
        if (terms.Length < 2 * ShortestPiece)
        {
            return Close(terms);
        }

        // The position in the low bits keeps the sort stable.
        const int PositionBits = 24, WindowShift = PositionBits + 24 - LevelBits;
        Span<long> times = Scratch.Take(ref _times, terms.Length);
        bool isSorted = true;
        for (int i = 0; i < terms.Length; i++)
        {
            long time = Math.Max(TimeOf(terms[i]), (long)firstWindow << 32);
            times[i] = (time >> 32 << WindowShift) + ((long)((int)time >> LevelBits) << PositionBits) + i;
            isSorted &= i == 0 || times[i] > times[i - 1];
        }

        if (!isSorted)
        {
            times.Sort(terms);
        }

        (int lastWindow, int start, Window) = (Window, 0, firstWindow);
        for (int end = ShortestPiece; end < terms.Length; end++)
        {
            if (end - start >= ShortestPiece && times[end] >> PositionBits != times[end - 1] >> PositionBits)
            {
                terms[end - 1] = new(1, Make(VertexKind.Sum, 0, terms[start..end]));
                start = end - 1;
            }
        }

        Window = lastWindow;
        return Close(terms[start..]);
    }

    [MethodImpl(AggressiveInlining)]
    private Symbol Close(ReadOnlySpan<Term> terms)
    {
        _pendingCount = 0;
        return terms.IsEmpty ? default
            : terms is [{ Y: 0 } only] ? new(only.Factor, only.X)
            : new(1, Make(VertexKind.Sum, 0, terms));
    }
}
