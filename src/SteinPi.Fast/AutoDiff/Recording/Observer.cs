namespace SteinPi.AutoDiff;

/// <summary>Follows one evaluation of a model, operation by operation: to trace it, or to explain what goes wrong in it.</summary>
internal abstract class Observer
{
    /// <summary>A function of scalars, or of one element of vectors, has been recorded.</summary>
    public abstract void Call<TFunction>(int result, Real a, Real b)
        where TFunction : struct, IFunction;

    /// <summary>A vector operation has been recorded.</summary>
    public virtual void Show<TOperation>(Tape tape, in Step step)
        where TOperation : struct, IOperation => TOperation.Show(this, tape, step);

    /// <summary>A slot has become a copy of a variable.</summary>
    public virtual void Copy(int result, Real value)
    {
    }

    /// <summary>The model has branched on whether a &lt; b, or on whether a ≤ b.</summary>
    public virtual void Compare(Real a, Real b, bool orEqual)
    {
    }

    /// <summary>The model has done something with a variable that only running it again can repeat.</summary>
    public virtual void Escape(string how)
    {
    }
}
