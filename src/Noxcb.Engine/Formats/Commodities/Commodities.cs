using Noxcb.Engine.Text;

namespace Noxcb.Engine.Formats;

/// <summary>What the readers of multicommodity files share.</summary>
internal static class Commodities
{
    public static InputException TooLarge(string path, long line) => new(
        path, line,
        $"A copy of the network for each commodity makes over {MulticommodityBuilder.MostCopies} nodes and arcs.",
        "Check the sizes, or merge commodities.");

    public static Model Expand(this MulticommodityBuilder builder, string path, CancellationToken cancellation) =>
        builder.IsTooLarge ? throw TooLarge(path, 0) : builder.ToCompactModel(cancellation);

    /// <summary>Moves to a line that must be there.</summary>
    public static void Begin(this Tokenizer tokens, string layout)
    {
        tokens.ExpectEndOfLine();
        tokens.Layout = layout;
        if (!tokens.NextLine())
        {
            throw tokens.Error($"The file ends where '{layout}' belongs.", "Check whether it was cut short.");
        }
    }
}
