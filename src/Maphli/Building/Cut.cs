namespace Maphli;

/// <summary>
/// A row of cuts.csv. The future cost is the largest, over the cuts, of the constant less each slope times its
/// reservoir's end volume.
/// </summary>
public sealed record Cut
{
    /// <summary>The future cost with empty reservoirs.</summary>
    public required double Constant { get; init; }

    /// <summary>The saving from one more Hm³, by reservoir. One that is left out saves nothing.</summary>
    public required IReadOnlyDictionary<string, double> Slopes { get; init; }
}
