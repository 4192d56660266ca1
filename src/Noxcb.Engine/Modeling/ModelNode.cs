using static System.FormattableString;

namespace Noxcb.Engine;

/// <summary>A node of a <see cref="Model"/>.</summary>
public readonly struct ModelNode
{
    private readonly Model model;

    internal ModelNode(Model model, int index)
    {
        this.model = model;
        Index = index;
    }

    /// <summary>The node's place in the model and in a result's vectors, from 0.</summary>
    public int Index { get; }

    /// <summary>The node's name if it has one, and otherwise its number from 1.</summary>
    public string Name => model.LinkCount > 0 ? Invariant($"{Index + 1}") : model.Source.NameOfNode(Index);

    /// <summary>The outflow less the inflow.</summary>
    public double Supply => model.SupplyOf(Index);
}
