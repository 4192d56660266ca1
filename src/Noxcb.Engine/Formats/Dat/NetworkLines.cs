using Noxcb.Engine.Text;

namespace Noxcb.Engine.Formats;

/// <summary>The n and a lines of model.dat, read straight into the arrays that the model keeps.</summary>
internal sealed class NetworkLines(Tokenizer tokens, int declaredNodes, int declaredArcs, DimacsProblem problem)
    : INetworkLines
{
    /// <summary>A node costs memory without a line to show for it, so a mistyped count needs a limit.</summary>
    private const int MostNodesWithoutArcs = 10_000_000;

    private readonly long headerLine = tokens.Line;
    private readonly List<QuadraticTerm> squares = [];
    private double[] supplies = [];
    private bool[] hasSupply = [];
    private int[] tails = [];
    private int[] heads = [];
    private double[] lower = [];
    private double[] upper = [];
    private double[] costs = [];
    private int arcCount;

    public int DeclaredArcs => declaredArcs;

    public bool TryRead(char kind)
    {
        if (kind == 'a') ReadArc();
        else if (kind == 'n') ReadSupply();
        return kind is 'a' or 'n';
    }

    public Model Finish()
    {
        if (arcCount < declaredArcs)
        {
            throw HeaderError(
                $"The p line declares {declaredArcs} arcs, and the file has {arcCount}.",
                "Correct the count, or check whether the file was cut short.");
        }

        ReachNode(declaredNodes - 1);
        if (problem == DimacsProblem.Assignment) supplies.AsSpan().Replace(0, -1);
        if (problem == DimacsProblem.MaximumFlow) AddReturnArc();
        return new Model
        {
            Supplies = supplies,
            Tails = tails,
            Heads = heads,
            Lower = lower,
            Upper = upper,
            Costs = costs,
            QuadraticTerms = [.. squares],
            Maximizes = problem == DimacsProblem.MaximumFlow,
        };
    }

    private void ReadSupply()
    {
        tokens.Layout = problem switch
        {
            DimacsProblem.MaximumFlow => "n NODE s|t",
            DimacsProblem.Assignment => "n NODE",
            _ => "n NODE SUPPLY",
        };
        int node = tokens.ReadIndex("NODE", declaredNodes);
        if (node >= supplies.Length) ReachNode(node);
        if (hasSupply[node]) throw tokens.Error($"Node {node + 1} has a second n line.", "Give its net supply once.");
        hasSupply[node] = true;
        supplies[node] = problem switch
        {
            DimacsProblem.MaximumFlow => ReadEnd(),
            DimacsProblem.Assignment => 1,
            _ => tokens.ReadFinite("SUPPLY"),
        };
    }

    private int ReadEnd() => tokens.NextField() switch
    {
        [(byte)'s' or (byte)'S'] => 1,
        [(byte)'t' or (byte)'T'] => -1,
        _ => throw tokens.LayoutError("The node is neither the source s nor the sink t."),
    };

    private void ReadArc()
    {
        tokens.Layout = problem switch
        {
            DimacsProblem.MaximumFlow => "a TAIL HEAD CAP",
            DimacsProblem.Assignment => "a TAIL HEAD COST",
            _ => "a TAIL HEAD LOW CAP COST",
        };
        if (arcCount == tails.Length) ReachNextArc();
        tails[arcCount] = tokens.ReadIndex("TAIL", declaredNodes);
        heads[arcCount] = tokens.ReadIndex("HEAD", declaredNodes);
        (lower[arcCount], upper[arcCount]) = problem switch
        {
            DimacsProblem.MaximumFlow => (0, tokens.ReadCapacity("CAP")),
            DimacsProblem.Assignment => (0, 1),
            _ => tokens.ReadBounds("CAP"),
        };
        if (problem != DimacsProblem.MaximumFlow) costs[arcCount] = tokens.ReadFinite("COST");
        if (problem == DimacsProblem.MinimumCost && !tokens.Rest.IsEmpty
            && tokens.ReadFinite("The sixth field") is not 0 and var square)
        {
            squares.Add(new QuadraticTerm(arcCount, arcCount, square / 2));
        }

        arcCount++;
    }

    /// <summary>One more arc takes the flow back from the sink, and its flow is the objective.</summary>
    private void AddReturnArc()
    {
        if (supplies.Count(1.0) != 1 || supplies.Count(-1.0) != 1)
        {
            throw HeaderError(
                "The problem does not have one source and one sink.", "Give one 'n NODE s' and one 'n NODE t'.");
        }

        tails = [.. tails, Array.IndexOf(supplies, -1.0)];
        heads = [.. heads, Array.IndexOf(supplies, 1.0)];
        lower = [.. lower, 0];
        upper = [.. upper, double.PositiveInfinity];
        costs = [.. costs, 1];
        Array.Clear(supplies);
    }

    private void ReachNode(int node)
    {
        if (declaredNodes - 2L * declaredArcs > MostNodesWithoutArcs)
        {
            throw HeaderError(
                $"The p line declares {declaredNodes} nodes, of which over {MostNodesWithoutArcs} can have no arc.",
                "Correct the count, or number the nodes without gaps.");
        }

        DeclaredSize.Reach(ref supplies, node, declaredNodes);
        DeclaredSize.Reach(ref hasSupply, node, declaredNodes);
    }

    private void ReachNextArc()
    {
        if (arcCount == declaredArcs)
        {
            throw tokens.Error(
                $"This is arc {arcCount + 1}, and the p line declares {declaredArcs}.", "Correct the p line's count.");
        }

        DeclaredSize.Reach(ref tails, arcCount, declaredArcs);
        DeclaredSize.Reach(ref heads, arcCount, declaredArcs);
        DeclaredSize.Reach(ref lower, arcCount, declaredArcs);
        DeclaredSize.Reach(ref upper, arcCount, declaredArcs);
        DeclaredSize.Reach(ref costs, arcCount, declaredArcs);
    }

    private InputException HeaderError(string cause, string fix) => new(tokens.Path, headerLine, cause, fix);
}

internal enum DimacsProblem
{
    MinimumCost,
    MaximumFlow,
    Assignment,
}
