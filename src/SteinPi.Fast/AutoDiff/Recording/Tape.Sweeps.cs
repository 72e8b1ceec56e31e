using System.Runtime.CompilerServices;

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

    private static void Run<TOperation>(Tape tape, in Step step, Sweep sweep)
        where TOperation : struct, IOperation
    {
        switch (sweep)
        {
            case Sweep.Adjoints:
                TOperation.Adjoints(tape, step);
                break;
            case Sweep.Tangents:
                TOperation.Tangents(tape, step);
                break;
            default:
                TOperation.SecondAdjoints(tape, step);
                break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SweepAdjoints(int start, int end)
    {
        double* adjoints = Adjoints;
        for (Node* first = _nodes.Start + start, node = _nodes.Start + end - 1; node >= first; node--)
        {
            // A value that log p does not use may be NaN, and must not spoil the gradient.
            double adjoint = adjoints[node->Result];
            if (adjoint == 0)
            {
                continue;
            }

            adjoints[node->A] += adjoint * node->Da;
            if (node->B != Node.None)
            {
                adjoints[node->B] += adjoint * node->Db;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SweepTangents(int start, int end)
    {
        double* tangents = Tangents;
        for (Node* node = _nodes.Start + start, last = _nodes.Start + end; node < last; node++)
        {
            double tangent = node->Da * tangents[node->A];
            tangents[node->Result] = node->B == Node.None ? tangent : tangent + (node->Db * tangents[node->B]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SweepSecondAdjoints(int start, int end)
    {
        double* adjoints = Adjoints, tangents = Tangents, seconds = SecondAdjoints;
        for (Node* first = _nodes.Start + start, node = _nodes.Start + end - 1; node >= first; node--)
        {
            double adjoint = adjoints[node->Result], second = seconds[node->Result], ta = tangents[node->A];
            if (adjoint == 0 && second == 0)
            {
                continue;
            }

            if (node->B == Node.None)
            {
                seconds[node->A] += (second * node->Da) + (adjoint * node->Daa * ta);
                continue;
            }

            double tb = tangents[node->B];
            seconds[node->A] += (second * node->Da) + (adjoint * ((node->Daa * ta) + (node->Dab * tb)));
            seconds[node->B] += (second * node->Db) + (adjoint * ((node->Dab * ta) + (node->Dbb * tb)));
        }
    }
}
