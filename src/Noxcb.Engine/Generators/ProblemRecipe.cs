namespace Noxcb.Engine.Generators;

/// <summary>Everything that determines one generated problem.</summary>
internal sealed record ProblemRecipe
{
    /// <summary>Keeps every count within 32 bits, at 18 million arcs for the largest network.</summary>
    public const int MaxScale = 1000;

    /// <summary>The objective's code followed by the model, as in 22gged4141.</summary>
    public required string Name { get; init; }

    /// <summary>Whether the thesis solved this model with this objective.</summary>
    public required bool InThesis { get; init; }

    public required INetworkGenerator Network { get; init; }

    public required ulong NetworkSeed { get; init; }

    /// <summary>Null for a pure network.</summary>
    public required Di2no? Rows { get; init; }

    public required CostFamily Objective { get; init; }

    public string FileName => Name + ".dat";

    private ulong Branch { get; init; }

    /// <summary>
    /// The recipe with other random streams or a larger network; seed 0 at scale 1 changes nothing. A variant's
    /// equalities pass through the planted flow, since a stretched right-hand side is feasible only by luck.
    /// </summary>
    public ProblemRecipe Variant(ulong seed, int scale)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(scale, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(scale, MaxScale);
        if (seed == 0 && scale == 1) return this;
        return this with
        {
            Branch = seed,
            Network = Network.Scaled(scale),
            Rows = Rows is null ? null : Rows.Scaled(scale) with { EqualityFactor = 1 },
        };
    }

    public ProblemRecipe WithoutRows() => this with { Rows = null };

    public Model Generate()
    {
        var builder = Network.Generate(RandomStream.Branch(NetworkSeed, Branch));
        if (Rows is not null)
        {
            // Some networks have Di2no's own seed, and the offset keeps the two streams apart.
            var random = RandomStream.Branch(Di2no.Seed + 1, Branch);
            var network = builder.Build();
            Rows.AddRows(builder, network.NodeCount, FeasibleFlow.Find(network), random);
        }

        var (kind, first, second, third) = Objective;
        if (kind == CostFamilyKind.Eio1) builder.UseEio1Cost(first, second, third);
        if (kind == CostFamilyKind.Namur) builder.UseNamurCost(first, second, third);
        return builder.Build();
    }
}
