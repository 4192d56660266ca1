using static System.FormattableString;

namespace Noxcb.Engine.Verification;

/// <summary>
/// The left side of each node's and each row's constraint at some flows, with the size of its largest term.
/// </summary>
internal sealed class Activity
{
    private readonly Model model;
    private readonly (double Total, double Size)[] nodes;
    private readonly (double Total, double Size)[] rows;

    public Activity(Model model, ReadOnlySpan<double> flows)
    {
        this.model = model;
        nodes = new (double, double)[model.NodeCount];
        rows = new (double, double)[model.RowCount];
        Array.Fill(nodes, (0, 1));
        Array.Fill(rows, (0, 1));
        for (int arc = 0; arc < flows.Length; arc++)
        {
            if (flows[arc] == 0) continue;
            AddTerm(ref nodes[model.Tails[arc]], 1, flows[arc]);
            AddTerm(ref nodes[model.Heads[arc]], -model.GainOf(arc), flows[arc]);
        }

        var side = model.SideRows;
        for (int row = 0; row < model.RowCount; row++)
        {
            for (int k = side.Starts[row]; k < side.Starts[row + 1]; k++)
            {
                AddTerm(ref rows[row], side.Values[k], flows[side.Indices[k]]);
            }
        }
    }

    /// <summary>Describes the first constraint that the flows violate, if any.</summary>
    public string? FindViolation(ReadOnlySpan<double> flows)
    {
        for (int arc = 0; arc < flows.Length; arc++)
        {
            double excess = Excess((flows[arc], Math.Max(1, Math.Abs(flows[arc]))), model.Lower[arc], model.Upper[arc]);
            if (excess > 0) return Invariant($"arc {arc + 1} passes its bound by {excess:G3}");
        }

        for (int node = 0; node < nodes.Length; node++)
        {
            double excess = Excess(nodes[node], model.Supplies[node], model.Supplies[node]);
            if (excess > 0) return Invariant($"node {node + 1} is out of balance by {excess:G3}");
        }

        for (int row = 0; row < rows.Length; row++)
        {
            double excess = Excess(rows[row], model.RowLower[row], model.RowUpper[row]);
            if (excess > 0) return Invariant($"row {row + 1} passes its bound by {excess:G3}");
        }

        return null;
    }

    /// <summary>Describes the first constraint that stops a ray, if any.</summary>
    public string? FindBlock(ReadOnlySpan<double> ray, double margin)
    {
        for (int arc = 0; arc < ray.Length; arc++)
        {
            if (Blocks(ray[arc], model.Lower[arc], model.Upper[arc])) return $"the ray meets a bound of arc {arc + 1}";
        }

        for (int node = 0; node < nodes.Length; node++)
        {
            if (Blocks(nodes[node].Total, 0, 0)) return $"the ray unbalances node {node + 1}";
        }

        for (int row = 0; row < rows.Length; row++)
        {
            if (Blocks(rows[row].Total, model.RowLower[row], model.RowUpper[row]))
            {
                return $"the ray meets a bound of row {row + 1}";
            }
        }

        return null;

        bool Blocks(double change, double lower, double upper) =>
            Math.Abs(change) > margin && double.IsFinite(change > 0 ? upper : lower);
    }

    public void AddTo(ref OptimalityMeasure measure, ReadOnlySpan<double> nodePrices, ReadOnlySpan<double> rowPrices)
    {
        for (int node = 0; node < nodes.Length; node++)
        {
            measure.Add(
                nodePrices[node], nodes[node].Total, model.Supplies[node], model.Supplies[node], nodes[node].Size);
        }

        for (int row = 0; row < rows.Length; row++)
        {
            measure.Add(rowPrices[row], rows[row].Total, model.RowLower[row], model.RowUpper[row], rows[row].Size);
        }
    }

    private static void AddTerm(ref (double Total, double Size) constraint, double coefficient, double flow)
    {
        constraint.Total += coefficient * flow;
        constraint.Size = Math.Max(constraint.Size, Math.Abs(coefficient) * Math.Max(1, Math.Abs(flow)));
    }

    /// <summary>The violation, or 0 when it is within tolerance.</summary>
    private static double Excess((double Total, double Size) constraint, double lower, double upper)
    {
        double excess = Math.Max(lower - constraint.Total, constraint.Total - upper);
        return excess > Verifier.Tolerance * constraint.Size ? excess : 0;
    }
}
