using Maphli.Cases;
using Maphli.Networks;
using Maphli.Scheduling;

namespace Maphli.Commitment;

/// <summary>
/// What all parts of the search for states share: the best schedule, the bound, and what they have learnt.
/// </summary>
internal sealed class SearchState
{
    /// <summary>
    /// A schedule must gain this share of the cost to be worth a search. A gap under it is the solver's rounding.
    /// </summary>
    private const double LeastGain = 1e-7;

    /// <summary>A gain of this share of the gap is worth a search too.</summary>
    private const double ShareOfGap = 0.01;

    /// <summary>A slack in a relaxation costs this many times the dearest energy.</summary>
    private const double Penalty = 1000;

    private const double SecondsBetweenReports = 5;

    private readonly CaseData relaxed;
    private readonly GridStudy study;
    private readonly Budget budget;
    private readonly Envelopes envelopes;
    private readonly double gap;
    private long nodes;
    private double lastReport;

    public SearchState(CaseData hydroCase, GridStudy study, Dispatcher dispatcher, Budget budget, double gap)
    {
        this.study = study;
        this.budget = budget;
        this.gap = Math.Max(gap, LeastGain);
        relaxed = Underestimate.Of(hydroCase, this.gap);
        envelopes = new Envelopes(hydroCase);
        Incumbent = new Incumbent(hydroCase, dispatcher, Report);
        PseudoCosts = new PseudoCosts(hydroCase);
        HasExactDispatch =
            !hydroCase.HasCurves && Array.TrueForAll(hydroCase.Reservoirs, lake => lake.SpillPenalty == 0)
            && hydroCase.Units.SelectMany(unit => unit.Variants ?? [unit]).All(unit => unit.Cost.IsConvexQuadratic);
    }

    public IProgress<CommitmentReport>? Progress { get; init; }

    /// <summary>The case with costs that are piecewise linear, and never too high.</summary>
    public CaseData Relaxed => relaxed;

    public Incumbent Incumbent { get; }

    public PseudoCosts PseudoCosts { get; }

    /// <summary>Whether a dispatch is convex, so that none with the same states is cheaper.</summary>
    public bool HasExactDispatch { get; }

    /// <summary>It only rises, and never passes the best cost.</summary>
    public double Bound { get => Math.Min(field, Incumbent.Cost); set => field = Math.Max(field, value); } =
        double.NegativeInfinity;

    public bool IsStopped => budget.IsSpent;

    public bool IsWithinGap => Incumbent.Exists && Bound >= CutoffForProof(Incumbent.Cost);

    public bool IsOver => IsStopped || IsWithinGap;

    /// <summary>What is not below this cannot keep the gap open.</summary>
    public double CutoffForProof(double cost) => Below(cost, gap);

    /// <summary>What is not below this is too small a gain to look for.</summary>
    public double CutoffForGain(double cost) => Below(cost, Math.Max(LeastGain, ShareOfGap * gap));

    /// <param name="states">Those that are fixed, and those that are open.</param>
    /// <param name="isElastic">Whether every requirement may be broken, so that a dive cannot fail.</param>
    /// <param name="frozen">A schedule whose water to keep. The result then gives no bound.</param>
    public Relaxation Relax(State[][] states, bool isElastic = false, Replay? frozen = null)
    {
        double penalty = Penalty * relaxed.FindTypicalPrice();
        var network = new AugmentedNetwork(
            relaxed.WithStates(states), study, isElastic ? Leeway.Everything : Leeway.None, isRelaxation: true);
        if (frozen is null) network.Enclose(envelopes, penalty);
        else network.Freeze(Tangent.At(relaxed, frozen.Points), penalty);
        return new Relaxation(network, states, penalty, budget);
    }

    public void CountNode()
    {
        nodes++;
        ReportIfDue();
    }

    public void ReportIfDue()
    {
        if (budget.Seconds - lastReport >= SecondsBetweenReports) Report();
    }

    public void Report()
    {
        lastReport = budget.Seconds;
        Progress?.Report(
            new CommitmentReport { Cost = Incumbent.Cost, Bound = Bound, Nodes = nodes, Seconds = lastReport });
    }

    /// <summary>It is always a little below, so that a cost of 0 can be proved.</summary>
    private static double Below(double cost, double share) =>
        double.IsFinite(cost) ? cost - Math.Max(share * Math.Abs(cost), LeastGain) : cost;
}
