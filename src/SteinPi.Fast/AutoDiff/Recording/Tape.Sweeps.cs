using System.Runtime.CompilerServices;
using SteinPi.Numerics;

namespace SteinPi.AutoDiff;

// The passes that turn a recording into derivatives. The first slots hold the point.
internal sealed unsafe partial class Tape
{
    /// <summary>Differentiates a result, filling the adjoints.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Differentiate(Real result)
    {
        new Span<double>(Adjoints, _slotCount).Clear();
        if (result.IsVariable)
        {
            Adjoints[SlotOf(result.Id)] = 1;
        }

        int end = _nodeCount;
        for (Step* step = _steps.Start + _stepCount - 1; step >= _steps.Start; end = step->Nodes, step--)
        {
            SweepAdjoints(step->Nodes, end);
            step->Run(this, *step, Sweep.Adjoints);
        }

        SweepAdjoints(0, end);
    }

    public void CopyGradient(Span<double> gradient) => new ReadOnlySpan<double>(Adjoints, gradient.Length).CopyTo(gradient);

    /// <summary>Multiplies the Hessian of the differentiated result by a direction, without running the model again.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MultiplyHessian(ReadOnlySpan<double> direction, Span<double> product)
    {
        var tangents = new Span<double>(Tangents, _slotCount);
        tangents.Clear();
        direction.CopyTo(tangents);
        new Span<double>(SecondAdjoints, _slotCount).Clear();

        int start = 0, end = _nodeCount;
        for (Step* step = _steps.Start; step < _steps.Start + _stepCount; start = step->Nodes, step++)
        {
            SweepTangents(start, step->Nodes);
            step->Run(this, *step, Sweep.Tangents);
        }

        SweepTangents(start, end);
        for (Step* step = _steps.Start + _stepCount - 1; step >= _steps.Start; end = step->Nodes, step--)
        {
            SweepSecondAdjoints(step->Nodes, end);
            step->Run(this, *step, Sweep.SecondAdjoints);
        }

        SweepSecondAdjoints(0, end);
        new ReadOnlySpan<double>(SecondAdjoints, product.Length).CopyTo(product);
    }

    /// <summary>a·b, but 0 if either is 0: an infinite slope means nothing where nothing moves, or nothing depends on it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Weigh(double a, double b) => a * b is var product && (!double.IsNaN(product) || (a != 0 && b != 0)) ? product : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Run<TOperation>(Tape tape, in Step step, Sweep sweep)
        where TOperation : struct, IOperation
    {
        var pass = new Pass<TOperation>(tape, in step, sweep);
        Simd.Run<Pass<TOperation>, double>(Simd.Widest, ref pass);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SweepAdjoints(int start, int end)
    {
        double* adjoints = Adjoints;
        for (Node* first = _nodes.Start + start, node = _nodes.Start + end - 1; node >= first; node--)
        {
            double adjoint = adjoints[node->Result];
            adjoints[node->A] += Weigh(adjoint, node->Da);
            if (node->B != Node.None)
            {
                adjoints[node->B] += Weigh(adjoint, node->Db);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SweepTangents(int start, int end)
    {
        double* tangents = Tangents;
        for (Node* node = _nodes.Start + start, last = _nodes.Start + end; node < last; node++)
        {
            double tangent = Weigh(node->Da, tangents[node->A]);
            tangents[node->Result] = node->B == Node.None ? tangent : tangent + Weigh(node->Db, tangents[node->B]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SweepSecondAdjoints(int start, int end)
    {
        double* adjoints = Adjoints, tangents = Tangents, seconds = SecondAdjoints;
        for (Node* first = _nodes.Start + start, node = _nodes.Start + end - 1; node >= first; node--)
        {
            double adjoint = adjoints[node->Result], second = seconds[node->Result], ta = tangents[node->A];
            if (node->B == Node.None)
            {
                seconds[node->A] += Weigh(second, node->Da) + Weigh(adjoint, Weigh(node->Daa, ta));
                continue;
            }

            double tb = tangents[node->B];
            seconds[node->A] += Weigh(second, node->Da) + Weigh(adjoint, Weigh(node->Daa, ta) + Weigh(node->Dab, tb));
            seconds[node->B] += Weigh(second, node->Db) + Weigh(adjoint, Weigh(node->Dab, ta) + Weigh(node->Dbb, tb));
        }
    }

    private readonly ref struct Pass<TOperation> : ISimdLoop<double>
        where TOperation : struct, IOperation
    {
        private readonly Tape _tape;
        private readonly ref readonly Step _step;
        private readonly Sweep _sweep;

        public Pass(Tape tape, ref readonly Step step, Sweep sweep)
        {
            (_tape, _sweep) = (tape, sweep);
            _step = ref step;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Run<V>()
            where V : struct, ISimd<V, double>
        {
            switch (_sweep)
            {
                case Sweep.Values:
                    TOperation.Values<V>(_tape, _step);
                    break;
                case Sweep.Adjoints:
                    TOperation.Adjoints<V>(_tape, _step);
                    break;
                case Sweep.Tangents:
                    TOperation.Tangents<V>(_tape, _step);
                    break;
                default:
                    TOperation.SecondAdjoints<V>(_tape, _step);
                    break;
            }
        }
    }
}
