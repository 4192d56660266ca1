namespace Noxcb.Engine.Generators;

/// <summary>
/// Heredia's generator of side rows (figure 6.1 of the thesis). It draws sparse rows of positive coefficients and
/// bounds each by a multiple of its value at a given flow. That flow is feasible as long as
/// <see cref="EqualityFactor"/> is 1 and <see cref="InequalityFactor"/> is at least 1.
/// </summary>
internal sealed record Di2no
{
    /// <summary>The thesis's seed 2, which all of its models share.</summary>
    public const ulong Seed = 46533591;

    /// <summary>
    /// Coefficients are whole multiples of 0.0001 and are summed as integers, so a bound agrees with the
    /// coefficients in the file to the last decimal. Dependent equality rows would otherwise conflict.
    /// </summary>
    private const double UnitsInOne = 10_000;

    /// <summary>The rows, as a percentage of the nodes (%cab).</summary>
    public required double RowPercent { get; init; }

    /// <summary>The percentage of coefficients that are not zero (esp).</summary>
    public required double DensityPercent { get; init; }

    /// <summary>The percentage of rows that are equalities (%act). The others have only an upper bound.</summary>
    public required int EqualityPercent { get; init; }

    public required double MinCoefficient { get; init; }

    public required double MaxCoefficient { get; init; }

    /// <summary>An equality's right-hand side over its value at the flow (δE).</summary>
    public required double EqualityFactor { get; init; }

    /// <summary>An inequality's bound over its value at the flow (δL).</summary>
    public required double InequalityFactor { get; init; }

    /// <summary>
    /// The rows for a network that many times as large. They keep their length, and their number grows with the
    /// square root: random rows fill any factorisation, so in proportion they would outweigh the network.
    /// </summary>
    public Di2no Scaled(int scale) =>
        this with { RowPercent = RowPercent / Math.Sqrt(scale), DensityPercent = DensityPercent / scale };

    public void AddRows(ModelBuilder builder, int nodeCount, long[] flow, RandomStream random)
    {
        int rowCount = Math.Max(1, (int)(RowPercent * nodeCount / 100 + 0.5));
        int equalityCount = EqualityPercent == 0 ? 0 : Math.Max(1, EqualityPercent * rowCount / 100);
        var pattern = new SparsePattern(flow.Length, DensityPercent / 100);
        for (int row = 0; row < rowCount; row++)
        {
            var arcs = pattern.Draw(random);

            // As in the thesis, the last arc keeps a row from being empty.
            if (arcs.Count == 0) arcs.Add(flow.Length - 1);
            AddRow(builder, arcs, flow, isEquality: row < equalityCount, random);
        }
    }

    private static long InUnits(double coefficient) => (long)Math.Round(coefficient * UnitsInOne);

    private void AddRow(ModelBuilder builder, List<int> arcs, long[] flow, bool isEquality, RandomStream random)
    {
        var terms = arcs.ConvertAll(arc =>
            (Arc: arc, Units: random.Between(InUnits(MinCoefficient), InUnits(MaxCoefficient))));
        long value = terms.Sum(term => term.Units * flow[term.Arc]);
        double bound = (isEquality ? EqualityFactor : InequalityFactor) * value / UnitsInOne;
        int row = builder.AddRow(isEquality ? bound : double.NegativeInfinity, bound);
        foreach (var (arc, units) in terms) builder.AddTerm(row, arc, units / UnitsInOne);
    }
}
