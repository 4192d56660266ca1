namespace Noxcb.Engine;

/// <summary>The network that a solve found among the rows of a model that states none.</summary>
public sealed class NetworkSummary
{
    internal NetworkSummary(int nodeRows, int allRows, int arcsWithGains)
    {
        NodeRows = nodeRows;
        AllRows = allRows;
        ArcsWithGains = arcsWithGains;
    }

    /// <summary>The number of rows that became nodes.</summary>
    public int NodeRows { get; }

    /// <summary>The number of rows that were searched.</summary>
    public int AllRows { get; }

    /// <summary>The number of arcs, other than loops, whose gain is not 1.</summary>
    public int ArcsWithGains { get; }
}
