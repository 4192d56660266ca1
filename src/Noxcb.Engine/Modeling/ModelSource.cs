using static System.FormattableString;

namespace Noxcb.Engine;

/// <summary>What a model's file says beside the mathematics, so that results can be given in its terms.</summary>
internal sealed record ModelSource
{
    /// <summary>
    /// Whether the file has variables and constraints, which are loops and side rows, and no network.
    /// </summary>
    public bool IsGeneral { get; init; }

    public string[] ArcNames { get; init; } = [];

    public string[] RowNames { get; init; } = [];

    /// <summary>The names of the nodes or, with commodities, of the shared network's.</summary>
    public string[] NodeNames { get; init; } = [];

    /// <summary>The links of a multicommodity model, whose total flows are its first arcs.</summary>
    public Link[] Links { get; init; } = [];

    public int CommodityCount { get; init; }

    public int SharedNodeCount { get; init; }

    /// <summary>The node at which each commodity starts, if it was made from demands.</summary>
    public int?[] Origins { get; init; } = [];

    /// <summary>
    /// How many of the last rows stand for bounds that cross, and are not among the file's constraints.
    /// </summary>
    public int AddedRows { get; init; }

    /// <summary>Whether the file gave an infinite bound as a number; see <see cref="FarBounds"/>.</summary>
    public bool HasFarBounds { get; init; }

    /// <summary>How many of the last arcs are loops that the solver has added, and the file does not have.</summary>
    public int AddedArcs { get; init; }

    /// <summary>A point that the file suggests to start from, or empty.</summary>
    public double[] Guess { get; init; } = [];

    /// <summary>Where the reader had to choose a meaning.</summary>
    public string[] Warnings { get; init; } = [];

    /// <summary>The settings in a .nl file, which its .sol file must repeat.</summary>
    public AmplSettings AmplOptions { get; init; } = new([], null);

    public string NameOfArc(int arc) => arc < ArcNames.Length ? ArcNames[arc] : Invariant($"{arc + 1}");

    public string NameOfNode(int node) => node < NodeNames.Length ? NodeNames[node] : Invariant($"{node + 1}");

    public string NameOfRow(int row) => row < RowNames.Length ? RowNames[row] : Invariant($"{row + 1}");

    public readonly record struct Link(int Tail, int Head, double Lower, double Upper, double Cost);

    public sealed record AmplSettings(double[] Values, double? BoundTolerance, int Objective = 1);
}
