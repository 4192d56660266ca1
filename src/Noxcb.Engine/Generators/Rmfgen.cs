namespace Noxcb.Engine.Generators;

/// <summary>
/// Goldfarb and Grigoriadis's network (section 6.2.1.2 of Heredia's thesis): a stack of square grids, the frames.
/// Neighbours in a frame are joined both ways by arcs that never fill, and a random matching of narrow arcs leads
/// from each frame to the next. The flow runs from the first node to the last.
/// </summary>
internal sealed record Rmfgen(int Width, int Frames, int MaxFlow, int MaxCapacity, int MaxCost) : INetworkGenerator
{
    private int FrameSize => Width * Width;

    public INetworkGenerator Scaled(int scale)
    {
        // An integer cube root, since Math.Cbrt may round differently from one platform to another.
        int width = Width;
        while ((width + 1L) * (width + 1) * (width + 1) <= (long)scale * FrameSize * Width) width++;

        int frameSize = width * width;
        return this with
        {
            Width = width,
            Frames = (scale * FrameSize * Frames + frameSize / 2) / frameSize,
            MaxFlow = MaxFlow * frameSize / FrameSize,
        };
    }

    public ModelBuilder Generate(RandomStream random)
    {
        var builder = new ModelBuilder();

        // A flow near zero would leave every capacity slack and the model trivial.
        long flow = random.Between(MaxFlow / 2, MaxFlow);
        builder.AddNode(flow);
        for (int node = 2; node < FrameSize * Frames; node++) builder.AddNode();
        builder.AddNode(-flow);

        for (int frame = 0; frame < Frames; frame++)
        {
            AddFrame(builder, frame * FrameSize, random);
            if (frame + 1 < Frames) LinkToNextFrame(builder, frame * FrameSize, random);
        }

        return builder;
    }

    private void AddFrame(ModelBuilder builder, int firstNode, RandomStream random)
    {
        for (int place = 0; place < FrameSize; place++)
        {
            int node = firstNode + place;
            var (row, column) = Math.DivRem(place, Width);
            if (row + 1 < Width) Join(node, node + Width);
            if (row > 0) Join(node, node - Width);
            if (column + 1 < Width) Join(node, node + 1);
            if (column > 0) Join(node, node - 1);
        }

        void Join(int tail, int head) =>
            builder.AddArc(tail, head, 0, MaxCapacity * FrameSize, random.Between(0, MaxCost));
    }

    private void LinkToNextFrame(ModelBuilder builder, int firstNode, RandomStream random)
    {
        int[] matching = random.Permutation(FrameSize);
        for (int place = 0; place < FrameSize; place++)
        {
            int head = firstNode + FrameSize + matching[place];
            builder.AddArc(firstNode + place, head, 0, random.Between(0, MaxCapacity), random.Between(0, MaxCost));
        }
    }
}
