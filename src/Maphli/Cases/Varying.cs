namespace Maphli.Cases;

/// <summary>An item whose limits or costs may differ from one interval to another.</summary>
internal abstract record Varying<TSelf>
    where TSelf : Varying<TSelf>
{
    /// <summary>The item in each interval, or null if it is always the same.</summary>
    public TSelf[]? Variants { get; init; }

    public TSelf At(int interval) => Variants?[interval] ?? (TSelf)this;
}
