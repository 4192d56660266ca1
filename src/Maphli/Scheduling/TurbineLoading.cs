using Maphli.Cases;

namespace Maphli.Scheduling;

/// <summary>Chooses which of a reservoir's turbines run in one interval.</summary>
/// <remarks>
/// A turbine is inefficient at low discharge, so two may give more than three from the same water. No tangent shows
/// that, and identical turbines have no reason even to part from each other. So each set of them is tried outright.
/// </remarks>
internal sealed class TurbineLoading
{
    /// <summary>
    /// Up to this many turbines, every set of them is tried. Beyond, only the most efficient few are.
    /// </summary>
    private const int MostForAllSets = 3;

    /// <summary>A loading must gain this share of the plant's output, so that equal ones do not take turns.</summary>
    private const double LeastGain = 1e-6;

    /// <summary>A turbine is running once it is this share of the way to its best efficiency.</summary>
    private const double RunningShare = 0.05;

    private readonly Machine[] turbines;
    private readonly double[] flows;
    private readonly Polynomial[] curves;
    private readonly double[] knees;

    /// <summary>The turbines that have a range of poor efficiency to stay out of, the most efficient first.</summary>
    private readonly int[] switchable;

    /// <param name="hydroCase">The case.</param>
    /// <param name="plant">The reservoir's turbines.</param>
    /// <param name="points">Where each machine of the case runs now.</param>
    /// <param name="interval">The interval.</param>
    public TurbineLoading(CaseData hydroCase, int[] plant, OperatingPoint[][] points, int interval)
    {
        turbines = Array.ConvertAll(plant, k => hydroCase.Machines[k].At(interval));
        flows = Array.ConvertAll(plant, k => points[k][interval].Flow);
        curves = new Polynomial[turbines.Length];
        knees = new double[turbines.Length];
        var found = new List<int>();
        for (int k = 0; k < turbines.Length; k++)
        {
            curves[k] = turbines[k].Curve.At(points[plant[k]][interval]).Output;
            knees[k] = curves[k].BestChordEnd(turbines[k].MinFlow, turbines[k].MaxFlow);
            if (RiseOf(k) > 0) found.Add(k);
        }

        found.Sort(
            (one, other) => (ChordSlope(other), flows[other], one).CompareTo((ChordSlope(one), flows[one], other)));
        switchable = [.. found];
    }

    /// <summary>The output, in MW, that is lost by running away from the best efficiency.</summary>
    public double Waste => switchable.Sum(k =>
        curves[k].At(turbines[k].MinFlow) + (ChordSlope(k) * (flows[k] - turbines[k].MinFlow)) - curves[k].At(
            flows[k]));

    /// <summary>Gives a plant's turbines these flows in one interval.</summary>
    public static void Apply(OperatingPoint[][] points, int[] plant, int interval, double[] loading)
    {
        foreach (var (k, flow) in plant.Zip(loading)) points[k][interval] = points[k][interval] with { Flow = flow };
    }

    /// <summary>
    /// The flows with other turbines running that give most from the same discharge, which disturbs nothing else. Null
    /// if the present ones are as good.
    /// </summary>
    public double[]? FindBetter()
    {
        double[]? best = null;
        double discharge = flows.Sum(), most = OutputOf(flows);
        most += LeastGain * Math.Abs(most);
        foreach (int[] set in ListSets())
        {
            if (Share(set, discharge) is not { } loading || !(OutputOf(loading) > most)) continue;
            most = OutputOf(loading);
            best = loading;
        }

        return best;
    }

    /// <summary>
    /// The flows with one more turbine running, or one fewer, all at their best efficiency. Null if there is none to
    /// start or to stop.
    /// </summary>
    public double[]? Switch(bool starts)
    {
        int place = starts
            ? Array.FindIndex(switchable, k => !IsRunning(k))
            : Array.FindLastIndex(switchable, IsRunning);
        if (place < 0) return null;
        double[] switched = [.. flows];
        foreach (int k in switchable)
        {
            switched[k] = IsRunning(k) != (k == switchable[place]) ? knees[k] : turbines[k].MinFlow;
        }

        return switched;
    }

    /// <summary>Minus infinity if a turbine that has moved falls below its least output.</summary>
    private double OutputOf(double[] loading)
    {
        double total = 0;
        for (int k = 0; k < loading.Length; k++)
        {
            double output = curves[k].At(loading[k]);
            total += output >= turbines[k].MinOutput || loading[k] == flows[k] ? output : double.NegativeInfinity;
        }

        return total;
    }

    private double RiseOf(int k) => knees[k] - turbines[k].MinFlow;

    private bool IsRunning(int k) => flows[k] - turbines[k].MinFlow > RunningShare * RiseOf(k);

    private double ChordSlope(int k) => (curves[k].At(knees[k]) - curves[k].At(turbines[k].MinFlow)) / RiseOf(k);

    private IEnumerable<int[]> ListSets()
    {
        int count = switchable.Length;
        return count <= MostForAllSets
            ? Enumerable.Range(0, 1 << count).Select(set => switchable.Where((_, k) => (set >> k) % 2 == 1).ToArray())
            : Enumerable.Range(0, count + 1).Select(size => switchable[..size]);
    }

    private double[] Idle()
    {
        double[] idle = [.. flows];
        foreach (int k in switchable) idle[k] = turbines[k].MinFlow;
        return idle;
    }

    /// <summary>
    /// Shares a discharge among a set, in proportion to their best flows and within their limits. That is the best
    /// sharing for identical turbines, and a fair one for others. Null if they cannot take it.
    /// </summary>
    private double[]? Share(int[] set, double discharge)
    {
        double[] shared = Idle();
        double left = discharge - shared.Sum();
        for (int pass = 0; pass < set.Length && left > LeastGain * discharge; pass++)
        {
            double rise = 0, offered = left;
            foreach (int k in set) rise += shared[k] < turbines[k].MaxFlow ? RiseOf(k) : 0;
            foreach (int k in set)
            {
                if (shared[k] == turbines[k].MaxFlow) continue;
                double raised = Math.Min(turbines[k].MaxFlow, shared[k] + (offered * RiseOf(k) / rise));
                left -= raised - shared[k];
                shared[k] = raised;
            }
        }

        return left <= LeastGain * discharge ? shared : null;
    }
}
