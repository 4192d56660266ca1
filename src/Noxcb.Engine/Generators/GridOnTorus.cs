namespace Noxcb.Engine.Generators;

/// <summary>
/// A capacitated transport problem on a torus, after Goldberg (section 6.2.1.4 of Heredia's thesis). Each node has
/// arcs to the next four along its ring and the next two across the rings, and the capacity halves with each node
/// that an arc skips. Every ring has a source and, half way round, a sink.
/// </summary>
internal sealed record GridOnTorus(int Width, int Height, int Flow, int MaxCapacity, int MaxCost) : INetworkGenerator
{
    private const int ReachAlong = 4;
    private const int ReachAcross = 2;

    private int FlowPerRing => Flow / Height;

    public INetworkGenerator Scaled(int scale)
    {
        int height = (int)Math.Round(Height * Math.Sqrt(scale));
        return this with
        {
            Width = (scale * Width * Height + height / 2) / height,
            Height = height,
            Flow = FlowPerRing * height,
        };
    }

    public ModelBuilder Generate(RandomStream random)
    {
        var builder = new ModelBuilder();
        for (int node = 0; node < Width * Height; node++) builder.AddNode(SupplyAt(node % Width));
        for (int node = 0; node < Width * Height; node++) AddArcsFrom(builder, node, random);
        return builder;
    }

    private int SupplyAt(int column) => column == 0 ? FlowPerRing : column == Width / 2 ? -FlowPerRing : 0;

    private void AddArcsFrom(ModelBuilder builder, int node, RandomStream random)
    {
        var (ring, column) = Math.DivRem(node, Width);
        for (int reach = 1; reach <= ReachAlong; reach++)
        {
            // The shortest arcs of a ring can carry all of its flow, which makes the network feasible.
            Join(ring * Width + (column + reach) % Width, reach, leastCapacity: reach == 1 ? FlowPerRing : 1);
        }

        for (int reach = 1; reach <= ReachAcross; reach++)
        {
            Join((ring + reach) % Height * Width + column, reach, leastCapacity: 1);
        }

        void Join(int head, int reach, int leastCapacity)
        {
            long capacity = random.Between(leastCapacity, MaxCapacity >> (reach - 1));
            builder.AddArc(node, head, 0, capacity, random.Between(0, MaxCost));
        }
    }
}
