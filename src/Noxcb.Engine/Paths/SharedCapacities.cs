using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Objectives;

namespace Noxcb.Engine.Paths;

/// <summary>
/// The form of model that paths suit: each connected part has one source, no arc has a bound of its own that could bind
/// or a negative cost, and every side row is a capacity on a sum with positive weights.
/// </summary>
internal sealed class SharedCapacities
{
    private readonly Model model;
    private readonly double[] capacities;
    private readonly (int Loop, double Weight)[] totals;
    private Shipment[] commodities = [];

    private SharedCapacities(Model model)
    {
        this.model = model;
        capacities = new double[model.RowCount];
        totals = Buffers.Filled(model.RowCount, (-1, 0.0));
    }

    /// <summary>Null if the model is of another form.</summary>
    public static PathNetwork? Find(Model model)
    {
        if (model.RowCount == 0 || model.HasGains || model.Maximizes || model.Lower.ContainsAnyExcept(0)
            || new ModelObjective(model) is not { IsLinear: true, LinearCosts: var costs }
            || Array.Exists(costs, cost => cost < 0))
        {
            return null;
        }

        var found = new SharedCapacities(model);
        if (!Enumerable.Range(0, model.RowCount).All(row => found.TakeRow(row, costs))) return null;
        return !found.TakeCommodities() ? null : new PathNetwork
        {
            NodeCount = model.NodeCount,
            Tails = model.Tails,
            Heads = model.Heads,
            Costs = costs,
            IsOpen = arc => model.Upper[arc] > 0 && model.Tails[arc] != model.Heads[arc],
            Commodities = found.commodities,
            SideColumns = model.SideRows.Transpose(),
            Capacities = found.capacities,
            Totals = found.totals,
        };
    }

    private bool TakeRow(int row, double[] costs)
    {
        var rows = model.SideRows;
        capacities[row] = model.RowUpper[row];
        for (int k = rows.Starts[row]; k < rows.Starts[row + 1]; k++)
        {
            int arc = rows.Indices[k];
            bool isLoop = model.Tails[arc] == model.Heads[arc];
            if (!isLoop && rows.Values[k] > 0) continue;
            if (!isLoop || rows.Values[k] > 0 || totals[row].Loop >= 0 || costs[arc] != 0) return false;
            totals[row] = (arc, -rows.Values[k]);
            capacities[row] = -rows.Values[k] * model.Upper[arc];
        }

        return totals[row].Loop < 0
            ? model.RowLower[row] <= 0 && capacities[row] >= 0
            : (model.RowLower[row], model.RowUpper[row]) == (0, 0);
    }

    private bool TakeCommodities()
    {
        var loops = totals.Select(total => total.Loop).Where(loop => loop >= 0);
        if (loops.CountBy(loop => loop).Any(uses => uses.Value > 1)) return false;
        var parts = new DisjointSets(model.NodeCount);
        for (int arc = 0; arc < model.ArcCount; arc++)
        {
            if (model.Tails[arc] == model.Heads[arc] || model.Upper[arc] == 0) continue;
            if (double.IsFinite(model.Upper[arc])) return false;
            parts.Join(model.Tails[arc], model.Heads[arc]);
        }

        var ends = Enumerable.Range(0, model.NodeCount).Where(node => model.Supplies[node] != 0).GroupBy(parts.Find)
            .ToList();
        if (ends.Count < 2 || !ends.TrueForAll(HasOneSource)) return false;
        commodities = [.. ends.Select(ToShipment)];
        return true;

        bool IsSource(int node) => model.Supplies[node] > 0;

        Shipment ToShipment(IEnumerable<int> part) => new(
            part.First(IsSource),
            [.. part.Where(node => !IsSource(node)).Select(sink => (sink, -model.Supplies[sink]))]);

        bool HasOneSource(IEnumerable<int> part) =>
            part.Count(IsSource) == 1
            && Math.Abs(part.Sum(node => model.Supplies[node]))
                <= PathNetwork.MostImbalance * model.Supplies[part.First(IsSource)];
    }
}
