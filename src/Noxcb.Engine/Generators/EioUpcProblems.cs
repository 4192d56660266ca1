using Noxcb.Engine.Generators;

namespace Noxcb.Engine;

/// <summary>
/// The EIO/UPC test problems on DIMACS networks, from section 6.2 of Heredia's thesis. A name is an objective's code
/// followed by a model's, as in <c>22gged4141</c>.
/// </summary>
public static class EioUpcProblems
{
    /// <summary>The largest scale that <see cref="Generate"/> takes.</summary>
    public static int MaxScale => ProblemRecipe.MaxScale;

    /// <summary>The names of the 98 problems that the thesis solved.</summary>
    public static IReadOnlyList<string> Names =>
        field ??= [.. EioUpcCollection.Problems.Select(recipe => recipe.Name)];

    /// <summary>
    /// Whether a name can be generated, as any objective with any model can. The name may end in <c>.dat</c>.
    /// </summary>
    public static bool Contains(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return EioUpcCollection.Find(name) is not null;
    }

    /// <summary>Generates a problem. The same arguments always give the same model.</summary>
    /// <param name="name">A name for which <see cref="Contains"/> holds.</param>
    /// <param name="seed">0 for the collection's own problem, or another number for another of the same kind.</param>
    /// <param name="scale">How many times the arcs the network has, from 1 to <see cref="MaxScale"/>.</param>
    /// <param name="withRows">False for the network alone, without side rows.</param>
    public static Model Generate(string name, ulong seed = 0, int scale = 1, bool withRows = true)
    {
        ArgumentNullException.ThrowIfNull(name);
        var recipe = EioUpcCollection.Find(name)?.Variant(seed, scale)
            ?? throw new ArgumentException($"There is no problem '{name}'.", nameof(name));
        return (withRows ? recipe : recipe.WithoutRows()).Generate();
    }
}
