using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Paths;

/// <summary>
/// Completes flows on paths to a point of the model, with the prices and the trees of shortest paths.
/// </summary>
internal sealed class PathPoint(Model model, PathNetwork network, ShortestPaths shortest)
{
    /// <summary>The point with its prices.</summary>
    /// <param name="flows">The model's flows, totals included.</param>
    /// <param name="lengths">Each arc's cost with the tolls.</param>
    /// <param name="tolls">What each row charges.</param>
    /// <param name="isFull">Whether a row is held at its capacity.</param>
    public Outcome Complete(double[] flows, double[] lengths, double[] tolls, Func<int, bool> isFull)
    {
        var prices = new double[model.NodeCount];
        var point = ToPoint(flows, lengths, isFull, network.IsShared ? prices : null);
        return new Outcome(Ending.Optimal, point, prices, Array.ConvertAll(tolls, toll => 0 - toll));
    }

    /// <summary>
    /// Each node hangs by its shortest path, and any other arc with a flow is superbasic. Any prices are filled in.
    /// </summary>
    public Checkpoint ToPoint(double[] flows, double[] lengths, Func<int, bool> isFull, double[]? prices = null)
    {
        var point = new Checkpoint(
            flows, new VariableState[model.ArcCount], Buffers.Filled(model.NodeCount, VariableState.Basic),
            new VariableState[model.RowCount]);
        shortest.SearchAll(lengths, (commodity, tree) =>
        {
            PlantTree(commodity, tree, point);
            if (prices is not null) WritePrices(tree, prices.AsSpan(network.FirstNodeOf(commodity), network.NodeCount));
        });

        for (int arc = 0; arc < flows.Length; arc++)
        {
            if (flows[arc] > 0 && point.ArcStates[arc] != VariableState.Basic)
            {
                point.ArcStates[arc] = VariableState.Superbasic;
            }
        }

        foreach (var (row, (loop, _)) in network.Totals.Index())
        {
            var state = isFull(row) ? VariableState.AtUpper : VariableState.Basic;
            if (loop < 0) point.RowStates[row] = state;
            else point.ArcStates[loop] = state;
        }

        return point;
    }

    private void PlantTree(int commodity, ShortestPaths tree, Checkpoint point)
    {
        int firstArc = network.FirstArcOf(commodity), firstNode = network.FirstNodeOf(commodity);
        foreach (int node in tree.Order[1..])
        {
            point.NodeStates[firstNode + node] = VariableState.AtLower;
            point.ArcStates[firstArc + tree.Links[node]] = VariableState.Basic;
        }
    }

    /// <summary>A node out of reach counts as the farthest, so that no arc from it looks like a short cut.</summary>
    private static void WritePrices(ShortestPaths tree, Span<double> prices)
    {
        double farthest = 0;
        foreach (int node in tree.Order) farthest = Math.Max(farthest, tree.Distances[node]);
        var distances = tree.Distances;
        for (int node = 0; node < prices.Length; node++) prices[node] = 0 - double.MinNative(distances[node], farthest);
    }
}
