using Maphli.Cases;
using Maphli.Physics;

namespace Maphli.Networks;

/// <summary>
/// What has been found to matter in a case's grid: the limits that some schedule has passed, and the buses at which it
/// would have paid to shed load or to leave a surplus. Every network of the case gets these, and only these.
/// </summary>
internal sealed class GridStudy
{
    /// <summary>
    /// From this many cycles times intervals, and this many intervals, rows for a few limits are less work than the
    /// voltage law. A search for states solves so often that it gains from far fewer.
    /// </summary>
    private const int ManyCycles = 5000, ManyCyclesForSearch = 500, SeveralIntervals = 2;

    /// <summary>A smaller grid has the arcs of all its imbalances from the start.</summary>
    private const int ManyBuses = 300;

    /// <summary>Many overloads have one cause, so an interval gets only the worst few at a time.</summary>
    private const int LimitsAtOnce = 25, ImbalancesAtOnce = 20;

    /// <summary>An imbalance is worth an arc if it would save this share of its cost.</summary>
    private const double LeastSaving = 1e-7;

    private readonly CaseData hydroCase;
    private readonly bool choosesStates;
    private readonly Dictionary<int, double[]> sensitivities = [];
    private readonly HashSet<FlowLimit> limits = [];
    private readonly HashSet<Imbalance> imbalances = [];

    public GridStudy(CaseData hydroCase, DcModel model, bool isSecure = false, bool choosesStates = false)
    {
        this.hydroCase = hydroCase;
        this.choosesStates = choosesStates;
        Model = model;
        IsSecure = isSecure && hydroCase.Lines.Length > 0;
        int count = hydroCase.Intervals.Length;
        long cycles = (long)(hydroCase.Lines.Length - hydroCase.Buses.Length) * count;
        UsesFactors = cycles >= (choosesStates ? ManyCyclesForSearch : ManyCycles) && count >= SeveralIntervals
            && Array.TrueForAll(hydroCase.Intervals, interval => interval.LossPrice == 0)
            && Factors is { IsExact: true };
        if (!UsesFactors || hydroCase.Buses.Length >= ManyBuses) return;
        var all = from t in Enumerable.Range(0, count)
                  from bus in Enumerable.Range(0, hydroCase.Buses.Length)
                  from imbalance in new Imbalance[] { new(bus, t, IsSurplus: false), new(bus, t, IsSurplus: true) }
                  where imbalance.IsAllowedIn(hydroCase)
                  select imbalance;
        Findings.AddRange(all.Select(imbalance => ((FlowLimit?)null, (Imbalance?)imbalance)));
    }

    public DcModel Model { get; }

    /// <summary>Whether the lines must also stand the loss of any one of them.</summary>
    public bool IsSecure { get; }

    /// <summary>Whether networks have a <see cref="FactorGrid"/>, and not a <see cref="CycleGrid"/>.</summary>
    public bool UsesFactors { get; init; }

    public DistributionFactors Factors => field ??= new DistributionFactors(hydroCase, Model);

    /// <summary>Whether a network may lack arcs that would lower its cost.</summary>
    public bool DefersImbalances => UsesFactors && hydroCase.Buses.Length >= ManyBuses && Array.Exists(
        hydroCase.Intervals, interval => double.IsFinite(Math.Min(interval.ShedPrice, interval.SurplusPrice)));

    /// <summary>
    /// Such a network may be infeasible though its case is not. Its limits are then always elastic, so that there are
    /// prices to find those arcs by.
    /// </summary>
    public Leeway LeewayOfLimits => DefersImbalances ? Leeway.None : Leeway.Linearised;

    /// <summary>The findings in their order, each either a limit or an imbalance.</summary>
    public List<(FlowLimit? Limit, Imbalance? Imbalance)> Findings { get; } = [];

    /// <summary>Each interval's flows if its load were all met from the reference buses.</summary>
    public double[][] FlowsOfLoad => field ??=
        [.. hydroCase.Intervals.Select((_, t) => Factors.FlowsOf(hydroCase.Buses.Select(bus => -bus.Load[t])))];

    private OverloadScreen Screen => field ??= new OverloadScreen(hydroCase, Model, Factors);

    /// <summary>A new study of the same kind, for other loads.</summary>
    public GridStudy For(CaseData other) => new(other, Model, IsSecure, choosesStates);

    /// <summary>What one MW at each bus adds to a line's flow.</summary>
    public double[] SensitivitiesOf(int line) =>
        sensitivities.TryGetValue(line, out double[]? row)
            ? row
            : sensitivities[line] = Factors.SensitivitiesOf([(line, 1)]);

    /// <summary>Adds to the findings from a solution's grid.</summary>
    public void Examine(GridState state)
    {
        if (DefersImbalances) AddImbalances(state.Prices);
        var overloads = (UsesFactors ? Screen.ListOverloads(state.LineFlows) : [])
            .Concat(IsSecure ? Screen.ListOverloadsAfterOutages(state.LineFlows) : [])
            .Where(overload => !limits.Contains(overload.Limit));
        foreach (var interval in overloads.GroupBy(overload => overload.Limit.Interval))
        {
            var worst = interval.OrderByDescending(overload => overload.Excess).Select(overload => overload.Limit);
            foreach (var limit in worst.DistinctBy(limit => limit.Line).Take(LimitsAtOnce))
            {
                limits.Add(limit);
                Findings.Add((limit, null));
            }
        }
    }

    /// <summary>
    /// Column generation. An interval may double its arcs each time, since a shortage can need them all.
    /// </summary>
    private void AddImbalances(double[][] prices)
    {
        var counts = imbalances.CountBy(imbalance => imbalance.Interval).ToDictionary();
        for (int t = 0; t < hydroCase.Intervals.Length; t++)
        {
            var gainful = new List<(Imbalance Imbalance, double Saving, double Load)>();
            for (int bus = 0; bus < prices.Length; bus++)
            {
                var imbalance = new Imbalance(bus, t, IsSurplus: prices[bus][t] < 0);
                double cost = imbalance.CostIn(hydroCase), saving = Math.Abs(prices[bus][t]) - cost;
                if (!(saving > LeastSaving * (1 + cost)) || !imbalance.IsAllowedIn(hydroCase)) continue;
                if (!imbalances.Contains(imbalance)) gainful.Add((imbalance, saving, hydroCase.Buses[bus].Load[t]));
            }

            var best = gainful.OrderByDescending(entry => (float)entry.Saving).ThenByDescending(entry => entry.Load);
            foreach (var (imbalance, _, _) in best.Take(Math.Max(ImbalancesAtOnce, counts.GetValueOrDefault(t))))
            {
                imbalances.Add(imbalance);
                Findings.Add((null, imbalance));
            }
        }
    }
}
