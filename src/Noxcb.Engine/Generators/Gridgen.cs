namespace Noxcb.Engine.Generators;

/// <summary>
/// Lee and Orlin's network (section 6.2.1.3 of Heredia's thesis): a grid of one-way streets, random arcs up to the
/// average degree, and as many sinks as sources. One more node, the hub, offers a dear route from every source to
/// every sink, which makes the network feasible.
/// </summary>
internal sealed record Gridgen(int Width, int Height, int Degree, int Sources, int Flow, int MaxCapacity, int MaxCost)
    : INetworkGenerator
{
    private int GridSize => Width * Height;

    public INetworkGenerator Scaled(int scale)
    {
        int width = (int)Math.Round(Width * Math.Sqrt(scale));
        return this with
        {
            Width = width,
            Height = (scale * GridSize + width / 2) / width,
            Sources = scale * Sources,
            Flow = scale * Flow,
        };
    }

    public ModelBuilder Generate(RandomStream random)
    {
        int[] nodes = random.Permutation(GridSize);
        int[] sources = nodes[..Sources];
        int[] sinks = nodes[Sources..(2 * Sources)];
        var supplies = new long[GridSize];
        ShareFlow(supplies, sources, 1, random);
        ShareFlow(supplies, sinks, -1, random);

        var builder = new ModelBuilder();
        foreach (long supply in supplies) builder.AddNode(supply);
        int hub = builder.AddNode();

        int streets = AddStreets(builder, random);
        AddRandomArcs(builder, Degree * (GridSize + 1) - streets - 2 * Sources, random);
        foreach (int source in sources) builder.AddArc(source, hub, 0, Flow, 2 * MaxCost);
        foreach (int sink in sinks) builder.AddArc(hub, sink, 0, Flow, 2 * MaxCost);
        return builder;
    }

    /// <summary>Gives each terminal an equal share, then shifts a uniform amount within each pair of them.</summary>
    private void ShareFlow(long[] supplies, int[] terminals, int sign, RandomStream random)
    {
        int share = Flow / Sources;
        foreach (int terminal in terminals) supplies[terminal] = sign * share;
        for (int second = 1; second < terminals.Length; second += 2)
        {
            int shift = random.Below(share);
            supplies[terminals[second - 1]] += shift;
            supplies[terminals[second]] -= shift;
        }
    }

    /// <summary>
    /// Joins neighbours by one arc, turning it round from each street to the next. Returns the count.
    /// </summary>
    private int AddStreets(ModelBuilder builder, RandomStream random)
    {
        for (int node = 0; node < GridSize; node++)
        {
            var (row, column) = Math.DivRem(node, Width);
            if (column + 1 < Width) Join(node, node + 1, forward: row % 2 == 0);
            if (row + 1 < Height) Join(node, node + Width, forward: column % 2 == 1);
        }

        return 2 * GridSize - Width - Height;

        void Join(int node, int next, bool forward) =>
            AddArc(builder, forward ? node : next, forward ? next : node, random);
    }

    private void AddRandomArcs(ModelBuilder builder, int count, RandomStream random)
    {
        for (int added = 0; added < count; added++)
        {
            int tail = random.Below(GridSize);
            int otherNode = (tail + 1 + random.Below(GridSize - 1)) % GridSize;
            AddArc(builder, tail, otherNode, random);
        }
    }

    private void AddArc(ModelBuilder builder, int tail, int head, RandomStream random) =>
        builder.AddArc(tail, head, 0, random.Between(0, MaxCapacity), random.Between(0, MaxCost));
}
