using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Network;

namespace Noxcb.Engine.Paths;

/// <summary>
/// The form of model that paths suit: each connected part has one source, no arc has a bound of its own that could bind
/// or a negative cost, and every side row is a capacity on a sum with positive weights.
/// </summary>
internal sealed class SharedCapacities
{
    private readonly Model model;

    private SharedCapacities(Model model) =>
        (this.model, Capacities, Totals) = (model, new double[model.RowCount], Buffers.Filled(model.RowCount, -1));

    public double[] Capacities { get; }

    /// <summary>
    /// The loop that holds each row's sum and its capacity, or −1 where the row has the capacity itself.
    /// </summary>
    public int[] Totals { get; }

    /// <summary>Each part's source, and its nodes with a demand.</summary>
    public (int Source, int[] Sinks)[] Commodities { get; private set; } = [];

    public static SharedCapacities? Find(Model model, double[] costs)
    {
        if (model.RowCount == 0 || model.HasGains || model.Lower.ContainsAnyExcept(0)
            || Array.Exists(costs, cost => cost < 0))
        {
            return null;
        }

        var found = new SharedCapacities(model);
        return Enumerable.Range(0, model.RowCount).All(row => found.TakeRow(row, costs)) && found.TakeCommodities()
            ? found
            : null;
    }

    private bool TakeRow(int row, double[] costs)
    {
        var rows = model.SideRows;
        Capacities[row] = model.RowUpper[row];
        for (int k = rows.Starts[row]; k < rows.Starts[row + 1]; k++)
        {
            int arc = rows.Indices[k];
            bool isLoop = model.Tails[arc] == model.Heads[arc];
            if (!isLoop && rows.Values[k] > 0) continue;
            if (!isLoop || rows.Values[k] > 0 || Totals[row] >= 0 || costs[arc] != 0) return false;
            Totals[row] = arc;
            Capacities[row] = -rows.Values[k] * model.Upper[arc];
        }

        return Totals[row] < 0
            ? model.RowLower[row] <= 0 && Capacities[row] >= 0
            : (model.RowLower[row], model.RowUpper[row]) == (0, 0);
    }

    private bool TakeCommodities()
    {
        if (Totals.Where(loop => loop >= 0).CountBy(loop => loop).Any(uses => uses.Value > 1)) return false;
        var parts = new GainSets(model.NodeCount);
        for (int arc = 0; arc < model.ArcCount; arc++)
        {
            if (model.Tails[arc] == model.Heads[arc] || model.Upper[arc] == 0) continue;
            if (double.IsFinite(model.Upper[arc])) return false;
            parts.Add(model.Tails[arc], model.Heads[arc], 1);
        }

        var ends = Enumerable.Range(0, model.NodeCount).Where(node => model.Supplies[node] != 0).GroupBy(parts.Find)
            .ToList();
        if (ends.Count < 2 || !ends.TrueForAll(HasOneSource)) return false;
        Commodities = [.. ends.Select(part => (part.First(IsSource), part.Where(node => !IsSource(node)).ToArray()))];
        return true;

        bool IsSource(int node) => model.Supplies[node] > 0;

        bool HasOneSource(IEnumerable<int> part) =>
            part.Count(IsSource) == 1
                && Math.Abs(part.Sum(node => model.Supplies[node])) <= 1e-12 * model.Supplies[part.First(IsSource)];
    }
}
