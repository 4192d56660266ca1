using System.Numerics.Tensors;

namespace Noxcb.Engine.Objectives;

/// <summary>
/// The objective of a model whose commodities are stored once: each link's cost on every commodity's flow there, plus
/// the expressions, which are of the links' totals.
/// </summary>
internal sealed class LinkObjective(Model model, CommodityNetwork network)
{
    /// <summary>The totals alone, as loops, under the expressions.</summary>
    public Model Totals { get; } = new()
    {
        Supplies = [0],
        Tails = new int[network.Links.Length],
        Heads = new int[network.Links.Length],
        Lower = Array.ConvertAll(network.Links, link => link.Lower),
        Upper = Array.ConvertAll(network.Links, link => link.Upper),
        Costs = new double[network.Links.Length],
        Expressions = model.Expressions,
        Constant = model.Constant,
    };

    /// <summary>Returns the value, and sets the slope by each total.</summary>
    public double Evaluate(ReadOnlySpan<double> flows, Span<double> slopes)
    {
        int links = network.Links.Length;
        double[] costs = Array.ConvertAll(network.Links, link => link.Cost);
        double value = new ModelObjective(Totals).Evaluate(flows[..links], slopes[..links]);
        for (int first = links; first < flows.Length; first += links)
        {
            value += TensorPrimitives.Dot(costs, flows.Slice(first, links));
        }

        return value;
    }
}
