using Maphli.Cases;

namespace Maphli.Networks;

/// <summary>Collects, from every kind of plant, what counts towards each reserve and each group's limits.</summary>
internal sealed class Ledger(CaseData hydroCase)
{
    private readonly List<Affine>[][] held =
        Series.Of(hydroCase.Reserves.Length, hydroCase.Intervals.Length, (_, _) => new List<Affine>());

    private readonly List<Affine>[][] outputs =
        Series.Of(hydroCase.Groups.Length, hydroCase.Intervals.Length, (_, _) => new List<Affine>());

    public void AddReserve(ReserveData reserve, int interval, Affine amount) =>
        held[Array.FindIndex(hydroCase.Reserves, other => ReferenceEquals(other, reserve))][interval].Add(amount);

    public void AddOutput(PlantKind kind, int index, int interval, Affine output)
    {
        for (int group = 0; group < outputs.Length; group++)
        {
            if (hydroCase.Groups[group].Plants.Contains((kind, index))) outputs[group][interval].Add(output);
        }
    }

    public Affine HeldOf(int reserve, int interval) => Affine.Sum(held[reserve][interval]);

    public Affine OutputOf(int group, int interval) => Affine.Sum(outputs[group][interval]);

    /// <summary>Adds the groups' rows, once every plant has been entered.</summary>
    public void AddGroupLimits(Draft draft)
    {
        foreach (var (index, group) in hydroCase.Groups.Index())
        {
            for (int t = 0; t < hydroCase.Intervals.Length; t++)
            {
                var (least, most) = (group.At(t).Min, group.At(t).Max);
                if (double.IsInfinity(least) && double.IsInfinity(most)) continue;
                var output = OutputOf(index, t);
                double cost = group.Price * hydroCase.Intervals[t].Hours;
                if (double.IsFinite(cost) && double.IsFinite(least)) output += AddMiss(draft, cost);
                if (double.IsFinite(cost) && double.IsFinite(most)) output -= AddMiss(draft, cost);
                int row = draft.AddElasticRow(output, least, most, Breach.Group, group.Name, t);
                draft.NamedRows.Add(($"group {group.Name}", t, row));
            }
        }
    }

    private static Affine AddMiss(Draft draft, double cost) =>
        Affine.Of(draft.AddArc(Draft.Sink, Draft.Sink, 0, double.PositiveInfinity, cost));
}
