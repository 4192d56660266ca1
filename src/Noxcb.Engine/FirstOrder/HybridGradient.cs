using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.FirstOrder;

/// <summary>
/// The primal-dual hybrid gradient method, with Halpern's anchor, reflection and restarts (Lu and Yang). A step is one
/// product with the matrix and one with its transpose. It soon has a few digits of a linear program's prices, and
/// under strictly convex costs it gains further digits at a steady rate.
/// </summary>
internal sealed class HybridGradient
{
    private const int StepsPerCheck = 20;

    /// <summary>It restarts once the steps have shrunk by the first share, or by the second and then grow.</summary>
    private const double SufficientDecay = 0.2, NecessaryDecay = 0.8;

    /// <summary>It also restarts after this share of all its steps, since only a restart changes the weight.</summary>
    private const double LongestRun = 0.15;

    /// <summary>How far a restart takes the weight towards the ratio of the prices' move to the flows'.</summary>
    private const double WeightShift = 0.7;

    /// <summary>
    /// A working set lasts for a share of the steps so far, within these limits. A small set's steps are cheap beside a
    /// renewal, so the upper limit grows as the set shrinks.
    /// </summary>
    private const double RoundShare = 0.25, ShortestRound = 60, LongestRound = 80;

    /// <summary>The prices are compared over spans of this share of the steps so far, and not before so many.</summary>
    private const double SpanShare = 0.2, FewestSteps = 300;

    /// <summary>The work, per coefficient of the problem, that a curved run seldom passes, and that none may.</summary>
    private const double UsualWorkPerEntry = 700, MostWorkPerEntry = 5000;

    /// <summary>By then, prices that move by less than this share of their size are still worth a start.</summary>
    private const double UsableShare = 0.02;

    /// <summary>The work of a renewal, per coefficient of the problem and of the set.</summary>
    private const double PricingWork = 10, LoadingWork = 20;

    private readonly WorkingSet set;
    private readonly bool isCurved;
    private readonly Brake brake;

    /// <summary>The prices' steps are this many times their own, and the flows' as many times shorter.</summary>
    private double weight;

    private int steps;
    private int stepsSinceRestart;
    private double firstLength;
    private double lastLength;

    /// <param name="problem">It has no gains.</param>
    /// <param name="costs">The objective.</param>
    /// <param name="brake">Stops the work.</param>
    public HybridGradient(Problem problem, CostModel costs, Brake brake)
    {
        isCurved = costs.Curvatures is not null;
        this.brake = brake;
        set = new WorkingSet(problem, costs);
        weight = ChooseFirstWeight();
    }

    /// <summary>
    /// Steps until a span moves the side rows' prices by no more than this, on average. Null if they do not settle, as
    /// on an infeasible problem.
    /// </summary>
    public double[]? EstimateRowPrices(double settledMove)
    {
        double mostWork = brake.Work + (MostWorkPerEntry * set.FullEntryCount);
        double[] prices = set.RowPrices;
        while (true)
        {
            for (double end = (1 + SpanShare) * steps; steps <= end;) TakeRound();
            (double[] earlier, prices) = (prices, set.RowPrices);
            double move = MeanDistance(earlier, prices);
            if (!double.IsFinite(move)) return null;
            if (steps >= FewestSteps && move <= settledMove) return prices;
            if (brake.Work < mostWork) continue;
            return move <= UsableShare * MeanDistance(new double[prices.Length], prices) ? prices : null;
        }
    }

    /// <summary>Steps until the point's error is below this. Null if that proves slow.</summary>
    /// <param name="tolerance">The relative error.</param>
    /// <param name="mustGiveWay">Asked with the work ahead, unless the run is young or already halfway.</param>
    public PricedPoint? Solve(double tolerance, Func<double, bool> mustGiveWay)
    {
        double largestError = 0;
        for (double workBefore = brake.Work, work = 0; work < MostWorkPerEntry * set.FullEntryCount;)
        {
            TakeRound();
            work = brake.Work - workBefore;
            var point = set.Point;
            double error = point.MeasureError();
            if (!double.IsFinite(error)) return null;
            if (error <= tolerance) return point;
            largestError = Math.Max(largestError, error);
            bool isSlow = work > UsualWorkPerEntry * set.FullEntryCount && error > Math.Sqrt(tolerance);

            // Each digit that is left takes as long as those so far did, and all of them no less than the run so far.
            double workAhead = work * Math.Max(1, Math.Log(error / tolerance) / Math.Log(largestError / error));
            if (isSlow && mustGiveWay(workAhead)) return null;
        }

        return null;
    }

    /// <summary>Rows that have no price in either do not count.</summary>
    private static double MeanDistance(double[] one, double[] other) => one.Zip(other)
        .Where(pair => pair != (0, 0)).Select(pair => Math.Abs(pair.First - pair.Second)).DefaultIfEmpty().Average();

    /// <summary>Takes steps on one working set, and then chooses the next.</summary>
    private void TakeRound()
    {
        double longest = LongestRound * Math.Sqrt((set.FullEntryCount + 1.0) / (set.EntryCount + 1));
        for (double end = steps + Math.Clamp(RoundShare * steps, ShortestRound, longest); steps < end;)
        {
            brake.Charge((double)StepsPerCheck * set.EntryCount);
            for (int step = 0; step < StepsPerCheck; step++) Step();
            RestartIfDue();
        }

        brake.Charge((PricingWork * set.FullEntryCount) + (LoadingWork * set.EntryCount));
        set.Renew();
    }

    /// <summary>The size of the costs over that of the right sides.</summary>
    private double ChooseFirstWeight()
    {
        Block flows = set.Flows, prices = set.Prices;
        double slopes = 0, sides = 0;
        for (int k = 0; k < flows.Members.Length; k++) slopes += Square(flows.Targets[k]) * flows.Steps[k];
        for (int k = 0; k < prices.Members.Length; k++)
        {
            sides += Math.Max(Square(prices.Lower[k]), Square(prices.Upper[k])) * prices.Steps[k];
        }

        return slopes > 0 && sides > 0 ? Math.Sqrt(slopes / sides) : 1;

        static double Square(double value) => double.IsFinite(value) ? value * value : 0;
    }

    private unsafe void Step()
    {
        float pull = (stepsSinceRestart + 1f) / (stepsSinceRestart + 2);
        fixed (float* prices = set.Prices.Values, flows = set.Flows.Reflected)
        {
            if (isCurved) set.Flows.StepCurvedFlows(prices, (float)(1 / weight), pull);
            else set.Flows.StepFlows(prices, (float)(1 / weight), pull);
            set.Prices.StepPrices(flows, (float)weight, pull);
        }

        steps++;
        if (stepsSinceRestart++ == 0) (firstLength, lastLength) = (MeasureStep(), double.PositiveInfinity);
    }

    private double MeasureStep() => Math.Sqrt((weight * set.Flows.MeasureStep()) + (set.Prices.MeasureStep() / weight));

    private void RestartIfDue()
    {
        double length = MeasureStep();
        bool isDue = length < SufficientDecay * firstLength || stepsSinceRestart > LongestRun * steps
            || (length < NecessaryDecay * firstLength && length > lastLength);
        lastLength = length;
        if (!isDue) return;

        double balance = Math.Sqrt(set.Prices.MeasureMove() / set.Flows.MeasureMove());
        if (double.IsNormal(balance)) weight *= Math.Pow(balance / weight, WeightShift);
        set.Flows.Restart();
        set.Prices.Restart();
        stepsSinceRestart = 0;
    }
}
