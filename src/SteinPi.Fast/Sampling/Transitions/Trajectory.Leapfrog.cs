using System.Runtime.CompilerServices;
using SteinPi.Numerics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SteinPi.Sampling;

// Hamiltonian steps of a fixed length, each cut into 1, 2, 4 or more leapfrog steps: the fewest that keep the energy steady. This is
// the rule of WALNUTS (Bou-Rabee et al. 2025). It takes a chain through a funnel's neck, and costs nothing elsewhere.
internal unsafe partial struct Trajectory<V>
{
    // Both in nats. The finest cut is held only to the second, so that a chain can cross a jump in the density.
    private const double SteadyEnergy = 2;
    private const double DivergentEnergy = 1000;
    private const int MostPieces = 256;

    // An attempt goes from the tip to the phase ahead. A check goes from there to the one behind, in fewer pieces.
    private Phase _ahead, _behind;
    private int _pieces, _piecesInCheck, _piecesLeft;
    private double _piece, _lowest, _highest;

    // Where the next piece starts, and where it ends.
    private Phase* _from, _to;

    /// <summary>The first half of a leapfrog step's change of momentum. The new momentum goes to a row as well.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly void Kick(double* row) =>
        Rows<V>.AddScaled(_from->Momentum, 0.5 * _piece, _from->State.Drift.Pointer, _to->Momentum, row, _stride);

    /// <summary>Moves along the metric's image of the momentum, and writes the new point to a row.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly void Move(double* velocity, in Decentering decentering, double* row)
    {
        Rows<V>.AddScaled(_from->Position, _piece, velocity, _to->Position, row, _stride);
        if (!decentering.IsIdentity)
        {
            decentering.ToPoint(new(row, _d), new(row, _d));
        }
    }

    /// <summary>Ends a leapfrog step with its drift. Returns how the trajectory has ended, or null if it needs another.</summary>
    /// <remarks>The test is of the energy's range along the way, which is the same in both directions.</remarks>
    [MethodImpl(AggressiveOptimization)]
    public Ending? Land(double* drift)
    {
        V squares = default, half = 0.5 * _piece;
        double* momentum = _to->Momentum, kept = _to->State.Drift.Pointer;
        for (nint k = 0; k < _stride; k += V.Count)
        {
            V force = V.Load(drift + k), sum = V.MultiplyAdd(half, force, V.Load(momentum + k));
            squares = V.MultiplyAdd(sum, sum, squares);
            V.Store(sum, momentum + k);
            V.Store(force, kept + k);
        }

        double energy = _to->Energy = (0.5 * V.Sum(squares)) - _to->LogPi;
        (_lowest, _highest) = (double.MinNative(_lowest, energy), double.MaxNative(_highest, energy));
        bool isFinest = _pieces == MostPieces && _piecesInCheck == 0;
        Ending ending = !double.IsFinite(energy) ? Ending.NonFinite
            : _highest - _lowest > (isFinest ? DivergentEnergy : SteadyEnergy) ? Ending.Divergent
            : Ending.Accepted;
        if (ending == Ending.Accepted && --_piecesLeft > 0)
        {
            _from = _to;
            return null;
        }

        if (_piecesInCheck == 0 && ending == Ending.Divergent && !isFinest)
        {
            Attempt(2 * _pieces);
            return null;
        }

        // The chain is exact only if the same rule, applied from the far end, would retrace this step: every coarser cut must fail.
        ending = _piecesInCheck == 0 ? ending : ending == Ending.Divergent ? Ending.Accepted : Ending.Rejected;
        if (ending == Ending.Accepted && (_piecesInCheck = Math.Max(1, 2 * _piecesInCheck)) < _pieces)
        {
            Integrate(ref _ahead, ref _behind, -_length, _piecesInCheck);
            return null;
        }

        return AddPoint(ending);
    }

    [MethodImpl(AggressiveInlining)]
    private void Attempt(int pieces)
    {
        (_pieces, _piecesInCheck) = (pieces, 0);
        Integrate(ref _tip, ref _ahead, _length, pieces);
    }

    /// <summary>A trajectory lives on its thread's stack, and so may point into itself.</summary>
    [MethodImpl(AggressiveInlining)]
    private void Integrate(ref Phase from, ref Phase to, double length, int pieces)
    {
        (_piece, _piecesLeft, _lowest, _highest) = (length / pieces, pieces, from.Energy, from.Energy);
        _from = (Phase*)Unsafe.AsPointer(ref from);
        _to = (Phase*)Unsafe.AsPointer(ref to);
        Unsettled = &_to->State;
    }

    /// <summary>A state with a momentum, which the metric has made standard normal.</summary>
    private struct Phase(double* memory, int d)
    {
        public State State = new(memory, d);

        /// <summary>½|momentum|² − log π</summary>
        public double Energy;

        public readonly double* Momentum = memory + State.Length(d);

        /// <summary>The point in the coordinates of the metric's <see cref="Decentering"/>.</summary>
        public readonly double* Position = memory + State.Length(d) + Simd.Pad(d);

        public readonly double LogPi => State.LogDensity + State.LogTilt + State.LogJacobian;

        public static int Length(int d) => State.Length(d) + (2 * Simd.Pad(d));
    }
}
