namespace Maphli.Physics;

/// <summary>
/// Solves B·θ = p for a grid's angles, with the last bus of each island at 0. Buses are eliminated by the star–mesh
/// transform, which is an LDLᵀ factorisation, always taking one of least degree (Tinney's second scheme).
/// </summary>
internal sealed class Susceptances
{
    /// <summary>
    /// A pivot under this share of its bus's susceptances is put off: a series capacitor may cancel them.
    /// </summary>
    private const double LeastPivot = 1e-6;

    private readonly List<Step> steps = [];

    public Susceptances(int busCount, IEnumerable<(int From, int To, double Susceptance)> branches)
    {
        var neighbours = Enumerable.Range(0, busCount).Select(_ => new Dictionary<int, double>()).ToArray();
        foreach (var (from, to, susceptance) in branches.Where(branch => branch.From != branch.To))
        {
            Join(neighbours, from, to, susceptance);
        }

        var queue = new PriorityQueue<(int Bus, int Degree), (int Rank, int Bus)>();
        var isDone = new bool[busCount];
        for (int bus = 0; bus < busCount; bus++) Enqueue(bus);
        while (queue.TryDequeue(out var next, out _))
        {
            var star = neighbours[next.Bus];
            if (isDone[next.Bus] || star.Count != next.Degree || IsUnstable(star)) continue;
            isDone[next.Bus] = true;
            Eliminate(neighbours, next.Bus);
            foreach (int other in star.Keys) Enqueue(other);
        }

        IsSingular = isDone.Contains(false);
        Islands = new int[busCount];
        foreach (var step in Enumerable.Reverse(steps))
        {
            Islands[step.Bus] = step.Others.Length == 0 ? step.Bus : Islands[step.Others[0]];
        }

        void Enqueue(int bus) => queue.Enqueue((bus, neighbours[bus].Count), (neighbours[bus].Count, bus));
    }

    /// <summary>Whether reactances of both signs cancel, so that injections do not decide the flows.</summary>
    public bool IsSingular { get; }

    /// <summary>The reference bus of each bus's island.</summary>
    public int[] Islands { get; }

    /// <summary>Turns injections into angles, in place. Each reference bus takes what its island leaves over.</summary>
    public void Solve(double[] values)
    {
        foreach (var (bus, _, others, shares) in steps)
        {
            if (values[bus] == 0) continue;
            for (int k = 0; k < others.Length; k++) values[others[k]] += shares[k] * values[bus];
        }

        for (int place = steps.Count - 1; place >= 0; place--)
        {
            var (bus, pivot, others, shares) = steps[place];
            double angle = others.Length == 0 ? 0 : values[bus] / pivot;
            for (int k = 0; k < others.Length; k++) angle += shares[k] * values[others[k]];
            values[bus] = angle;
        }
    }

    private static bool IsUnstable(Dictionary<int, double> star) =>
        star.Count > 0 && Math.Abs(star.Values.Sum()) <= LeastPivot * star.Values.Sum(Math.Abs);

    private static void Join(Dictionary<int, double>[] neighbours, int one, int other, double susceptance) =>
        neighbours[one][other] = neighbours[other][one] = neighbours[one].GetValueOrDefault(other) + susceptance;

    private void Eliminate(Dictionary<int, double>[] neighbours, int bus)
    {
        var star = neighbours[bus];
        int[] others = [.. star.Keys];
        double pivot = star.Values.Sum();
        for (int i = 0; i < others.Length; i++)
        {
            neighbours[others[i]].Remove(bus);
            for (int j = 0; j < i; j++)
            {
                Join(neighbours, others[i], others[j], star[others[i]] * star[others[j]] / pivot);
            }
        }

        steps.Add(new Step(bus, pivot, others, Array.ConvertAll(others, other => star[other] / pivot)));
    }

    /// <summary>
    /// A bus as it was eliminated: its pivot, its neighbours then, and their shares of its injection.
    /// </summary>
    private readonly record struct Step(int Bus, double Pivot, int[] Others, double[] Shares);
}
