using Noxcb.Engine.Objectives;
using Noxcb.Engine.Units;

namespace Noxcb.Engine.Presolve;

/// <summary>
/// Asks the costs, squares and bounds whether the matrix's natural units are better than the model's own. A matrix of
/// powers, or a long chain of gains, has natural units that span dozens of digits while the rest of the model is in
/// perfect order.
/// </summary>
internal static class UnitEvidence
{
    /// <summary>
    /// The variance of the binary logarithms may grow by this much, which is a spread of a factor of 8.
    /// </summary>
    private const double MostGrowth = 9;

    private const int Cost = 0, Square = 1, Range = 2, Kinds = 3;

    /// <summary>For each part, whether natural units would scatter its data more than they are.</summary>
    public static bool[] ListScatteredParts(Model model, MatrixUnits units)
    {
        var given = new Spread[units.PartCount, Kinds];
        var natural = new Spread[units.PartCount, Kinds];
        var objective = new ModelObjective(model);
        double[] squares = objective.QuadraticPart().Diagonal;
        for (int arc = 0; arc < model.ArcCount; arc++)
        {
            Add(arc, Cost, objective.LinearCosts[arc]);
            Add(arc, Square, Math.Sqrt(Math.Abs(squares[arc])));
            Add(arc, Range, 1 / (model.Upper[arc] - model.Lower[arc]));
        }

        return [.. Enumerable.Range(0, units.PartCount).Select(IsScattered)];

        void Add(int arc, int kind, double perFlow)
        {
            if (!double.IsNormal(perFlow)) return;
            var (part, unit) = units.OfArc(arc);
            given[part, kind].Add(Math.Log2(Math.Abs(perFlow)));
            natural[part, kind].Add(Math.Log2(Math.Abs(perFlow) * unit));
        }

        bool IsScattered(int part) => Enumerable.Range(0, Kinds).Sum(kind =>
            natural[part, kind].Deviations - given[part, kind].Deviations - (MostGrowth * given[part, kind].Count)) > 0;
    }

    /// <summary>
    /// For each part, in natural units, about where its squares outweigh its costs: 1 if no arc has both, and
    /// infinite without squares. Unless they are forced to, flows go no further than that.
    /// </summary>
    public static double[] ListCurvedSizes(Model model, MatrixUnits units)
    {
        var logarithms = new Spread[units.PartCount];
        var hasSquares = new bool[units.PartCount];
        var objective = new ModelObjective(model);
        double[] squares = objective.IsLinear ? [] : objective.QuadraticPart().Diagonal;
        for (int arc = 0; arc < squares.Length; arc++)
        {
            var (part, unit) = units.OfArc(arc);
            double size = Math.Abs(objective.LinearCosts[arc] / squares[arc]) / unit;
            hasSquares[part] |= squares[arc] != 0;
            if (double.IsNormal(size)) logarithms[part].Add(Math.Log2(size));
        }

        return [.. logarithms.Select((spread, part) =>
            spread.Count > 0 ? double.Exp2(spread.Mean) : hasSquares[part] ? 1 : double.PositiveInfinity)];
    }

    private struct Spread
    {
        private double sum;
        private double squares;

        public int Count { get; private set; }

        public readonly double Mean => sum / Count;

        /// <summary>The sum of the squared distances from the mean.</summary>
        public readonly double Deviations => Count == 0 ? 0 : squares - (sum * sum / Count);

        public void Add(double value)
        {
            sum += value;
            squares += value * value;
            Count++;
        }
    }
}
