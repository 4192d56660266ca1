using Maphli.Cases;

namespace Maphli.Networks;

/// <summary>A bus's unserved load, or its surplus, in an interval that has a price for it.</summary>
internal readonly record struct Imbalance(int Bus, int Interval, bool IsSurplus)
{
    /// <summary>What one MW of it adds to the bus's injection.</summary>
    public int Sign => IsSurplus ? -1 : 1;

    public bool IsAllowedIn(CaseData hydroCase) => double.IsFinite(CostIn(hydroCase)) && LimitIn(hydroCase) > 0;

    public double LimitIn(CaseData hydroCase) =>
        IsSurplus ? double.PositiveInfinity : hydroCase.Buses[Bus].Load[Interval];

    /// <summary>The cost of one MW throughout the interval.</summary>
    public double CostIn(CaseData hydroCase)
    {
        var span = hydroCase.Intervals[Interval];
        return span.Hours * (IsSurplus ? span.SurplusPrice : span.ShedPrice);
    }

    public (int Tail, int Head) EndsAt(int node) => IsSurplus ? (node, Draft.Sink) : (Draft.Sink, node);
}
