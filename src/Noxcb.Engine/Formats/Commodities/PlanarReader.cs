using Noxcb.Engine.Text;

namespace Noxcb.Engine.Formats;

/// <summary>
/// Reads the format of Larsson and Yuan's planar and grid problems: three sizes, the arcs, and the demands.
/// </summary>
internal static class PlanarReader
{
    public static Model Read(ModelInput input) =>
        input.ReadTokens(input.Path, ReadDemands).Expand(input.Path, input.Cancellation);

    private static MulticommodityBuilder ReadDemands(Tokenizer tokens)
    {
        int nodes = ReadSize("NODES");
        int links = ReadSize("ARCS");
        int demands = ReadSize("DEMANDS");
        var builder = new MulticommodityBuilder(nodes);
        for (int link = 0; link < links; link++)
        {
            tokens.Begin("TAIL HEAD COST CAPACITY");
            int tail = tokens.ReadIndex("TAIL", nodes);
            int head = tokens.ReadIndex("HEAD", nodes);
            double cost = tokens.ReadFinite("COST");
            builder.AddLink(tail, head, 0, tokens.ReadCapacity("CAPACITY"), cost);
        }

        for (int demand = 0; demand < demands; demand++)
        {
            tokens.Begin("ORIGIN DESTINATION DEMAND");
            builder.AddDemand(
                tokens.ReadIndex("ORIGIN", nodes), tokens.ReadIndex("DESTINATION", nodes), tokens.ReadAmount("DEMAND"));
        }

        tokens.ExpectEndOfLine();
        if (tokens.NextLine())
        {
            throw tokens.Error("The file goes on after its last demand.", "Correct the sizes at its start.");
        }

        return builder;

        int ReadSize(string name)
        {
            if (tokens.Rest.IsEmpty) tokens.Begin(name);
            return tokens.ReadInteger(name, 0, DeclaredSize.Largest);
        }
    }
}
