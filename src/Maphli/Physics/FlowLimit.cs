using Maphli.Cases;

namespace Maphli.Physics;

/// <summary>
/// A line's limit in one interval: in the whole grid, or after an outage, of whose flow it then takes a share.
/// </summary>
internal readonly record struct FlowLimit(int Line, int Interval, int Outage = FlowLimit.NoOutage, double Share = 0)
{
    public const int NoOutage = -1;

    /// <summary>The limited flow, as a weighted sum of those in the whole grid.</summary>
    public (int Line, double Weight)[] Sum => Outage == NoOutage ? [(Line, 1)] : [(Line, 1), (Outage, Share)];

    public (double Min, double Max) RangeIn(CaseData hydroCase, DcModel model)
    {
        var line = hydroCase.Lines[Line].At(Interval);
        return Outage == NoOutage ? line.FlowRange(model) : (-line.RatingAfterOutage, line.RatingAfterOutage);
    }
}
