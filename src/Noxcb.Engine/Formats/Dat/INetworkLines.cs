namespace Noxcb.Engine.Formats;

/// <summary>The lines of model.dat that state the network, whose form the p line chooses.</summary>
internal interface INetworkLines
{
    /// <summary>The arcs that other lines may name.</summary>
    int DeclaredArcs { get; }

    /// <summary>Reads the current line, unless it is of another kind.</summary>
    bool TryRead(char kind);

    Model Finish();
}
