namespace Noxcb.Engine.Formats;

/// <summary>The n and a lines of model.dat, read straight into the arrays that the model keeps.</summary>
internal sealed class NetworkLines(Tokenizer tokens, int declaredNodes, int declaredArcs)
{
    /// <summary>A node costs memory without a line to show for it, so a mistyped count needs a limit.</summary>
    private const int MostNodesWithoutArcs = 10_000_000;

    private readonly long headerLine = tokens.Line;
    private double[] supplies = [];
    private bool[] hasSupply = [];
    private int[] tails = [];
    private int[] heads = [];
    private double[] lower = [];
    private double[] upper = [];
    private double[] costs = [];
    private int arcCount;

    public int DeclaredArcs => declaredArcs;

    public double[] Supplies => supplies;

    public int[] Tails => tails;

    public int[] Heads => heads;

    public double[] Lower => lower;

    public double[] Upper => upper;

    public double[] Costs => costs;

    public void ReadSupply()
    {
        tokens.Layout = "n NODE SUPPLY";
        int node = tokens.ReadIndex("NODE", declaredNodes);
        if (node >= supplies.Length) ReachNode(node);
        if (hasSupply[node]) throw tokens.Error($"Node {node + 1} has a second n line.", "Give its net supply once.");
        hasSupply[node] = true;
        supplies[node] = tokens.ReadFinite("SUPPLY");
    }

    public void ReadArc()
    {
        tokens.Layout = "a TAIL HEAD LOW CAP COST";
        if (arcCount == tails.Length) ReachNextArc();
        tails[arcCount] = tokens.ReadIndex("TAIL", declaredNodes);
        heads[arcCount] = tokens.ReadIndex("HEAD", declaredNodes);
        (lower[arcCount], upper[arcCount]) = tokens.ReadBounds("CAP");
        costs[arcCount] = tokens.ReadFinite("COST");
        arcCount++;
    }

    public void Finish()
    {
        if (arcCount < declaredArcs)
        {
            throw HeaderError(
                $"The p line declares {declaredArcs} arcs, and the file has {arcCount}.",
                "Correct the count, or check whether the file was cut short.");
        }

        ReachNode(declaredNodes - 1);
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
