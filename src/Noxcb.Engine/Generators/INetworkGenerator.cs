namespace Noxcb.Engine.Generators;

/// <summary>A family of random networks with whole-number data and lower bounds of zero.</summary>
internal interface INetworkGenerator
{
    /// <summary>The generator of a network of the same shape with about that many times the nodes and arcs.</summary>
    INetworkGenerator Scaled(int scale);

    /// <summary>A builder that holds the nodes and arcs of a feasible network.</summary>
    ModelBuilder Generate(RandomStream random);
}
