using Maphli.Cases;
using Maphli.Physics;
using Noxcb.Engine;

namespace Maphli.Networks;

/// <summary>
/// Appends a study's findings to a model: a row for each limit, and an arc for each imbalance. They come in the study's
/// order, so two models of one network number them alike.
/// </summary>
internal sealed class GridAdditions(
    CaseData hydroCase, GridStudy study, GridNetwork grid, Draft draft, ModelBuilder builder)
{
    private int written;

    /// <summary>By interval.</summary>
    public List<(FlowLimit Limit, int Row)>[] Limits { get; } =
        [.. hydroCase.Intervals.Select(_ => new List<(FlowLimit, int)>())];

    /// <summary>By interval.</summary>
    public List<(Imbalance Imbalance, int Arc)>[] Imbalances { get; } =
        [.. hydroCase.Intervals.Select(_ => new List<(Imbalance, int)>())];

    public List<Slack> Slacks { get; } = [];

    /// <summary>Whether the study has found more than the model has.</summary>
    public bool IsBehind => written < study.Findings.Count;

    public void CatchUp(double penalty)
    {
        for (; IsBehind; written++)
        {
            if (study.Findings[written].Limit is { } limit) Add(limit);
            if (study.Findings[written].Imbalance is { } imbalance) Add(imbalance, (FactorGrid)grid);
        }

        foreach (var slack in Slacks) builder.SetCost(slack.Arc, penalty * slack.Weight);
    }

    private void Add(FlowLimit limit)
    {
        var flow = grid.Express(limit.Sum, limit.Interval);
        var (least, most) = limit.RangeIn(hydroCase, study.Model);
        int row = builder.AddRow(least - flow.Constant, most - flow.Constant);
        var ofImbalances = (grid as FactorGrid)?.ListTerms(
            limit.Sum,
            Imbalances[limit.Interval].Select(added => (added.Imbalance.Bus, added.Arc, added.Imbalance.Sign)));
        foreach (var (arc, coefficient) in flow.Terms.Concat(ofImbalances ?? []))
        {
            builder.AddTerm(row, arc, coefficient);
        }

        Limits[limit.Interval].Add((limit, row));
        if (draft.Leeway < study.LeewayOfLimits) return;

        string subject = hydroCase.Lines[limit.Line].Name
            + (limit.Outage == FlowLimit.NoOutage ? "" : $", after the loss of {hydroCase.Lines[limit.Outage].Name},");
        foreach (int sign in (ReadOnlySpan<int>)[1, -1])
        {
            int arc = builder.AddArc(Draft.Sink, Draft.Sink, 0, double.PositiveInfinity, 0);
            builder.AddTerm(row, arc, sign);
            Slacks.Add(Slack.Of(arc, Breach.Overload, subject, limit.Interval, hydroCase));
        }
    }

    private void Add(Imbalance imbalance, FactorGrid islands)
    {
        var (tail, head) = imbalance.EndsAt(islands.IslandOf(imbalance.Bus, imbalance.Interval));
        int arc = builder.AddArc(tail, head, 0, imbalance.LimitIn(hydroCase), imbalance.CostIn(hydroCase));
        foreach (var (limit, row) in Limits[imbalance.Interval])
        {
            foreach (var term in islands.ListTerms(limit.Sum, [(imbalance.Bus, arc, imbalance.Sign)]))
            {
                builder.AddTerm(row, arc, term.Coefficient);
            }
        }

        Imbalances[imbalance.Interval].Add((imbalance, arc));
    }
}
