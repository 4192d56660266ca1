using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Presolve;

/// <summary>A model of loops and side rows alone, restated on the network in it, with the way there and back.</summary>
internal sealed class NetworkEmbedding : ITransform
{
    private readonly Model general;
    private readonly double[] rowScales;
    private readonly EmbeddedNetwork network;
    private readonly int[] sideRows;
    private readonly double[] multiples;

    /// <param name="general">The model.</param>
    /// <param name="rowScales">The factor of each row that becomes a node, and 0 for the others.</param>
    /// <param name="earlier">The embedding of a model with the same coefficients, whose structure is kept.</param>
    private NetworkEmbedding(Model general, double[] rowScales, NetworkEmbedding? earlier)
    {
        this.general = general;
        this.rowScales = rowScales;
        network = earlier?.network ?? new EmbeddedNetwork(general, rowScales);
        sideRows = earlier?.sideRows ?? [.. Enumerable.Range(0, general.RowCount).Where(row => rowScales[row] == 0)];
        var structure = earlier?.Model ?? BuildStructure();
        var (lower, upper) = ScaleBounds();
        multiples = earlier?.multiples ?? [.. network.Arcs.Select(arc => arc.Scale)];
        var reusable = earlier is null ? default((Model, Model)?) : (earlier.general, earlier.Model);
        Model = new Model(ObjectiveScaling.Apply(general, multiples, reusable))
        {
            HasGround = true,
            Tails = structure.Tails,
            Heads = structure.Heads,
            Gains = structure.Gains,
            SideRows = structure.SideRows,
            Supplies = ListSupplies(),
            Lower = lower,
            Upper = upper,
            RowLower = Array.ConvertAll(sideRows, row => general.RowLower[row]),
            RowUpper = Array.ConvertAll(sideRows, row => general.RowUpper[row]),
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
        if (!IsEligible(model)) return null;
        double[] scales = new NetworkFinder(model).FindRowScales();
        return scales.ContainsAnyExcept(0) ? new NetworkEmbedding(model, scales, earlier: null) : null;
    }

    /// <summary>
    /// The same network in a model with other bounds or another objective; null if it no longer fits.
    /// </summary>
    public NetworkEmbedding? Revise(Model model) =>
        model.HasSameMatrixAs(general) && IsEligible(model) && network.Fits(model)
            ? new NetworkEmbedding(model, rowScales, this)
            : null;

    public Checkpoint Apply(Checkpoint point)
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

    private Checkpoint Restore(Checkpoint point)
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

    /// <summary>
    /// The general model's basis is rooted at the ground. Where that changes the prices of an optimum, it comes back as
    /// <see cref="Ending.Partial"/>, to be solved on from the new basis.
    /// </summary>
    public Outcome Undo(Outcome outcome)
    {
        var prices = new double[general.RowCount];
        foreach (var (index, row) in sideRows.Index()) prices[row] = outcome.RowPrices[index];
        foreach (var (node, row) in network.NodeRows.Index())
        {
            prices[row] = rowScales[row]
                * (outcome.NodePrices[node] - (network.IsPure(node) ? outcome.NodePrices[^1] : 0));
        }

        var ending = outcome.Ending == Ending.Optimal && !IsRootedAtGround(outcome.Point)
            ? Ending.Partial
            : outcome.Ending;
        return new Outcome(ending, Restore(outcome.Point), new double[general.NodeCount], prices)
        {
            Ray = [.. outcome.Ray.Take(general.ArcCount).Select((change, arc) => change / ScaleOf(arc))],
        };
    }

    private static bool IsEligible(Model model) =>
        model.Tails.AsSpan().SequenceEqual(model.Heads) && !model.HasGains && !model.Supplies.ContainsAnyExcept(0)
        && model.Family.Kind == CostFamilyKind.Linear && model.UserObjectives.Length == 0;

    /// <summary>With a single root, its place makes no difference.</summary>
    private static bool IsRootedAtGround(Checkpoint point) =>
        point.NodeStates[^1] == VariableState.Basic || point.NodeStates.Count(VariableState.Basic) == 1;

    /// <summary>A negative factor exchanges the bounds.</summary>
    private static VariableState Turn(VariableState state, double factor) => factor < 0 ? state.Mirrored() : state;

    /// <summary>The ground is no row of the general model, so its tree's root must not stand for one either.</summary>
    private VariableState[] RootAtGround(Checkpoint point)
    {
        VariableState[] roots = [.. point.NodeStates];
        if (roots[^1] == VariableState.Basic) return roots;
        var trees = new DisjointSets(Model.NodeCount);
        for (int arc = 0; arc < Model.ArcCount; arc++)
        {
            if (point.ArcStates[arc] == VariableState.Basic) trees.Join(Model.Tails[arc], Model.Heads[arc]);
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

    private Model BuildStructure() => new()
    {
        Tails = [.. network.Arcs.Select(arc => arc.Tail)],
        Heads = [.. network.Arcs.Select(arc => arc.Head)],
        Gains = network.Arcs.Exists(arc => arc.Gain != 1) ? [.. network.Arcs.Select(arc => arc.Gain)] : [],
        SideRows = ScaleSideRows(),
    };

    private double[] ListSupplies()
    {
        var supplies = new double[network.Ground + 1];
        for (int node = 0; node < network.Ground; node++)
        {
            int row = network.NodeRows[node];
            supplies[node] = rowScales[row] * AnchorOf(row);
            if (network.IsPure(node)) supplies[^1] -= supplies[node];
        }

        return supplies;
    }

    private (double[] Lower, double[] Upper) ScaleBounds()
    {
        var lower = new double[network.Arcs.Count];
        var upper = new double[network.Arcs.Count];
        for (int arc = 0; arc < lower.Length; arc++) (lower[arc], upper[arc]) = BoundsOf(arc);
        return (lower, upper);
    }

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
}
