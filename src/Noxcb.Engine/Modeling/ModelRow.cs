namespace Noxcb.Engine;

/// <summary>
/// A side row of a <see cref="Model"/>: bounds on its activity, which is a sum of multiples of flows and of any
/// nonlinear functions.
/// </summary>
public readonly struct ModelRow
{
    private readonly Model model;

    internal ModelRow(Model model, int index)
    {
        this.model = model;
        Index = index;
    }

    /// <summary>The row's place in the model and in a result's vectors, from 0.</summary>
    public int Index { get; }

    /// <summary>The name in the model's file, or else the row's number, from 1.</summary>
    public string Name => model.Source.NameOfRow(Index);

    /// <summary>The least activity, which may be −∞.</summary>
    public double Lower => model.RowLower[Index];

    /// <summary>The most activity, which may be ∞.</summary>
    public double Upper => model.RowUpper[Index];

    /// <summary>The row's linear terms, each with the index of its arc.</summary>
    public IReadOnlyList<(int Arc, double Coefficient)> Terms => model.TermsOf(Index);
}
