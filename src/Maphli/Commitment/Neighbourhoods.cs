using Maphli.Cases;

namespace Maphli.Commitment;

/// <summary>
/// Large neighbourhood search. It opens some of the best schedule's states and searches a small tree for better ones.
/// Each kind of neighbourhood grows while its trees are searched to the end, and shrinks while they are not.
/// </summary>
/// <param name="hydroCase">The case.</param>
/// <param name="open">The states that may be chosen at all.</param>
/// <param name="relaxed">The first relaxation's states.</param>
/// <param name="search">The search.</param>
internal sealed class Neighbourhoods(CaseData hydroCase, State[][] open, double[][] relaxed, SearchState search)
{
    private const int MostNodes = 100, FreeRounds = 2;
    private const double FirstSize = 200, Growth = 1.2;

    /// <summary>A state this far from the relaxation's is one on which they disagree.</summary>
    private const double Disagreement = 1e-3;

    /// <summary>
    /// The distances below are in intervals. A state next to a start or a stop counts as the first so much further than
    /// one of disagreement, and any other as one to three times the second.
    /// </summary>
    private const double BesideChange = 4, Remote = 12;

    /// <summary>
    /// A unit that never changes, and agrees with the relaxation, is this many times less likely to be drawn.
    /// </summary>
    private const double IdleOdds = 4;

    /// <summary>
    /// A block of units lasts this far each way, and each interval beyond costs this much of a unit's lot.
    /// </summary>
    private const double HalfBlock = 8, BlockFalloff = 0.2;

    private static readonly Kind[] Kinds = Enum.GetValues<Kind>();

    /// <summary>The seed is fixed, so a case always takes the same path.</summary>
    private readonly Random random = new(1);

    private readonly double[] sizes = Array.ConvertAll(Kinds, _ => FirstSize);
    private readonly int openCount = open.Sum(states => states.AsSpan().Count(State.Open));
    private double work;
    private double workAtLastGain;
    private int turn;

    private enum Kind
    {
        /// <summary>Where the schedule and the relaxation disagree, as in the RINS of Danna and others.</summary>
        Disagreement,

        /// <summary>All units for a few intervals.</summary>
        Window,

        /// <summary>A few units for all intervals.</summary>
        Units,

        /// <summary>Some units for some intervals.</summary>
        Block,
    }

    /// <summary>
    /// The work since the last gain, beyond as much again as it took to get there. A few rounds are always free.
    /// </summary>
    public double VainWork => turn <= FreeRounds * Kinds.Length ? 0 : work - (2 * workAtLastGain);

    public void SearchNext()
    {
        var kind = Kinds[turn % Kinds.Length];
        var states = Series.Map(search.Incumbent.States, state => state);
        foreach (var (unit, interval) in RankPlaces(kind).Take((int)sizes[(int)kind]))
        {
            states[unit][interval] = State.Open;
        }

        // Under true curves, every other round keeps the water as it is, since the relaxation overrates it.
        bool freezes = hydroCase.HasCurves && turn / Kinds.Length % 2 == 0;
        turn++;
        double before = search.Incumbent.Cost;
        var tree = new Tree(
            search.Relax(states, frozen: freezes ? search.Incumbent.Best!.Replay : null), search,
            double.NegativeInfinity);
        while (!tree.IsExhausted && tree.Nodes < MostNodes && !search.IsOver) tree.Dive();
        sizes[(int)kind] =
            Math.Clamp(sizes[(int)kind] * (tree.IsExhausted ? Growth : 1 / Growth), 1, Math.Max(1, openCount));
        work += tree.Work;
        if (search.Incumbent.Cost < before) workAtLastGain = work;
    }

    /// <summary>The states that may be opened, those nearest to a random centre first.</summary>
    private IEnumerable<(int Unit, int Interval)> RankPlaces(Kind kind)
    {
        var best = search.Incumbent.States;
        var intervals = Enumerable.Range(0, hydroCase.Intervals.Length);
        double centre = random.NextDouble() * hydroCase.Intervals.Length;
        double[] lots = Array.ConvertAll(best, _ => random.NextDouble());
        bool[] isActive = [.. best.Select((_, k) => intervals.Any(t => Disagrees(k, t) || Changes(k, t)))];
        return from k in Enumerable.Range(0, best.Length)
               from t in intervals
               where open[k][t] == State.Open
               orderby RankOf(k, t)
               select (k, t);

        bool Disagrees(int k, int t) => Math.Abs(relaxed[k][t] - (int)best[k][t]) > Disagreement;

        bool Changes(int k, int t) => t > 0 && t < best[k].Length && best[k][t] != best[k][t - 1];

        double RankOf(int k, int t)
        {
            double distance = Math.Abs(t - centre), lot = lots[k] * (isActive[k] ? 1 : IdleOdds);
            bool isBesideChange = Changes(k, t - 1) || Changes(k, t) || Changes(k, t + 1) || Changes(k, t + 2);
            return kind switch
            {
                Kind.Disagreement =>
                    distance + (Disagrees(k, t) ? 0 : isBesideChange ? BesideChange : Remote * (1 + (2 * lots[k]))),
                Kind.Window => distance + (isActive[k] ? 0 : Remote * lots[k]),
                Kind.Units => lot,
                _ => lot + (BlockFalloff * Math.Max(0, distance - HalfBlock)),
            };
        }
    }
}
