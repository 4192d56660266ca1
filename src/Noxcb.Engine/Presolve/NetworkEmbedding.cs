using Noxcb.Engine.Expressions;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Network;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Presolve;

/// <summary>A model of loops and side rows alone, restated on the network in it, with the way there and back.</summary>
internal sealed class NetworkEmbedding
{
    private readonly Model general;
    private readonly double[] rowScales;
    private readonly EmbeddedNetwork network;
    private readonly int[] sideRows;

    private NetworkEmbedding(Model general, double[] rowScales)
    {
        this.general = general;
        this.rowScales = rowScales;
        network = new EmbeddedNetwork(general, rowScales);
        sideRows = [.. Enumerable.Range(0, general.RowCount).Where(row => rowScales[row] == 0)];
        double[] supplies = [.. network.NodeRows.Select(row => rowScales[row] * AnchorOf(row)), 0];
        supplies[^1] -= Enumerable.Range(0, network.Ground).Where(network.IsPure).Sum(node => supplies[node]);
        (double Lower, double Upper)[] bounds = [.. Enumerable.Range(0, network.Arcs.Count).Select(BoundsOf)];
        Model = new Model(general)
        {
            Supplies = supplies,
            Tails = [.. network.Arcs.Select(arc => arc.Tail)],
            Heads = [.. network.Arcs.Select(arc => arc.Head)],
            Gains = network.Arcs.Exists(arc => arc.Gain != 1) ? [.. network.Arcs.Select(arc => arc.Gain)] : [],
            Lower = Array.ConvertAll(bounds, bound => bound.Lower),
            Upper = Array.ConvertAll(bounds, bound => bound.Upper),
            Costs =
            [
                .. network.Arcs.Select((arc, index) => index < general.ArcCount ? general.Costs[index] / arc.Scale : 0),
            ],
            RowLower = Array.ConvertAll(sideRows, row => general.RowLower[row]),
            RowUpper = Array.ConvertAll(sideRows, row => general.RowUpper[row]),
            SideRows = ScaleSideRows(),
            QuadraticTerms = Array.ConvertAll(general.QuadraticTerms, term =>
                term with { Coefficient = term.Coefficient / (ScaleOf(term.FirstArc) * ScaleOf(term.SecondArc)) }),
            Expressions = ScaleExpressions(),
        };
    }

    public Model Model { get; }

    public NetworkSummary Summary => new(
        network.Ground, general.RowCount, network.Arcs.Count(arc => arc.Tail != arc.Head && arc.Gain != 1));

    /// <summary>
    /// Null if the model has a network already, has none, or has an objective that cannot be rescaled.
    /// </summary>
    public static NetworkEmbedding? Find(Model model)
    {
        bool isGeneral = model.Tails.AsSpan().SequenceEqual(model.Heads) && !model.HasGains
            && !model.Supplies.ContainsAnyExcept(0);
        if (!isGeneral || model.Family.Kind != CostFamilyKind.Linear || model.UserObjectives.Length > 0) return null;
        double[] scales = new NetworkFinder(model).FindRowScales();
        return scales.ContainsAnyExcept(0) ? new NetworkEmbedding(model, scales) : null;
    }

    /// <summary>With a single root, its place makes no difference.</summary>
    public static bool IsRootedAtGround(Checkpoint point) =>
        point.NodeStates[^1] == VariableState.Basic || point.NodeStates.Count(VariableState.Basic) == 1;

    public Checkpoint Embed(Checkpoint point)
    {
        var flows = new double[Model.ArcCount];
        var states = new VariableState[Model.ArcCount];
        for (int arc = 0; arc < general.ArcCount; arc++)
        {
            flows[arc] = ScaleOf(arc) * point.Flows[arc];
            states[arc] = Turn(point.ArcStates[arc], ScaleOf(arc));
        }

        VariableState[] roots =
        [
            .. network.NodeRows.Select(
                row => point.RowStates[row] == VariableState.Basic ? VariableState.Basic : VariableState.AtLower),
            VariableState.Basic,
        ];
        foreach (var (index, node) in network.SlackNodes.Index())
        {
            int arc = general.ArcCount + index, row = network.NodeRows[node];
            flows[arc] = rowScales[row] * (AnchorOf(row) - general.SideRows.Dot(row, point.Flows));
            states[arc] = Turn(point.RowStates[row], -rowScales[row]);
            roots[node] = VariableState.AtLower;
        }

        return new Checkpoint(flows, states, roots, Array.ConvertAll(sideRows, row => point.RowStates[row]));
    }

    public Checkpoint Restore(Checkpoint point)
    {
        var flows = new double[general.ArcCount];
        var states = new VariableState[general.ArcCount];
        for (int arc = 0; arc < flows.Length; arc++)
        {
            flows[arc] = Math.Clamp(point.Flows[arc] / ScaleOf(arc), general.Lower[arc], general.Upper[arc]);
            states[arc] = Turn(point.ArcStates[arc], ScaleOf(arc));
        }

        var rowStates = new VariableState[general.RowCount];
        var roots = RootAtGround(point);
        foreach (var (index, row) in sideRows.Index()) rowStates[row] = point.RowStates[index];
        foreach (var (node, row) in network.NodeRows.Index()) rowStates[row] = roots[node];
        foreach (var (index, row) in network.SlackNodes.Select(node => network.NodeRows[node]).Index())
        {
            if (rowStates[row] == VariableState.Basic) continue;
            rowStates[row] = Turn(point.ArcStates[general.ArcCount + index], -rowScales[row]);
        }

        return new Checkpoint(flows, states, Buffers.Filled(general.NodeCount, VariableState.Basic), rowStates);
    }

    public Candidate Restore(Candidate candidate)
    {
        var prices = new double[general.RowCount];
        foreach (var (index, row) in sideRows.Index()) prices[row] = candidate.RowPrices[index];
        foreach (var (node, row) in network.NodeRows.Index())
        {
            prices[row] = rowScales[row]
                * (candidate.NodePrices[node] - (network.IsPure(node) ? candidate.NodePrices[^1] : 0));
        }

        return new Candidate(candidate.Status, Restore(candidate.Point), new double[general.NodeCount], prices)
        {
            Ray = [.. candidate.Ray.Take(general.ArcCount).Select((change, arc) => change / ScaleOf(arc))],
        };
    }

    /// <summary>A negative factor exchanges the bounds.</summary>
    private static VariableState Turn(VariableState state, double factor) => (state, factor) switch
    {
        (VariableState.AtLower, < 0) => VariableState.AtUpper,
        (VariableState.AtUpper, < 0) => VariableState.AtLower,
        _ => state,
    };

    /// <summary>The ground is no row of the general model, so its tree's root must not stand for one either.</summary>
    private VariableState[] RootAtGround(Checkpoint point)
    {
        VariableState[] roots = [.. point.NodeStates];
        if (roots[^1] == VariableState.Basic) return roots;
        var trees = new GainSets(Model.NodeCount);
        for (int arc = 0; arc < Model.ArcCount; arc++)
        {
            if (point.ArcStates[arc] == VariableState.Basic) trees.Add(Model.Tails[arc], Model.Heads[arc], 1);
        }

        int root = Enumerable.Range(0, roots.Length)
            .FirstOrDefault(
                node => roots[node] == VariableState.Basic && trees.Find(node) == trees.Find(network.Ground),
                network.Ground);
        roots[root] = VariableState.AtLower;
        return roots;
    }

    private double ScaleOf(int arc) => network.Arcs[arc].Scale;

    /// <summary>The bound that becomes a node's supply, and from which its slack is measured.</summary>
    private double AnchorOf(int row) =>
        Math.Abs(general.RowUpper[row]) <= Math.Abs(general.RowLower[row])
            ? general.RowUpper[row]
            : general.RowLower[row];

    private (double, double) BoundsOf(int arc)
    {
        if (arc < general.ArcCount) return Scale(ScaleOf(arc), general.Lower[arc], general.Upper[arc]);
        int row = network.NodeRows[network.SlackNodes[arc - general.ArcCount]];
        return Scale(rowScales[row], AnchorOf(row) - general.RowUpper[row], AnchorOf(row) - general.RowLower[row]);

        static (double, double) Scale(double factor, double lower, double upper) =>
            factor > 0 ? (factor * lower, factor * upper) : (factor * upper, factor * lower);
    }

    private SparseMatrix ScaleSideRows()
    {
        var rows = general.SideRows.SelectLines(sideRows);
        for (int k = 0; k < rows.EntryCount; k++) rows.Values[k] /= ScaleOf(rows.Indices[k]);
        return new SparseMatrix(network.Arcs.Count, rows.Starts, rows.Indices, rows.Values);
    }

    private TermBatch[] ScaleExpressions()
    {
        if (network.Arcs.TrueForAll(arc => arc.Scale == 1)) return general.Expressions;
        var collector = new TermCollector();
        foreach (var term in general.Expressions.SelectMany(batch => batch.Terms))
        {
            collector.Add(
                term.Substitute(
                    flow => Expression.Apply(Operation.Divide, [flow, Expression.Constant(ScaleOf(flow.Index))])));
        }

        return collector.ToBatches();
    }
}
