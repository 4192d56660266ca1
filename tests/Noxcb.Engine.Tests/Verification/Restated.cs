using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine.Tests.Verification;

/// <summary>A linear or quadratic model of loops and rows in other units, with the way there for a claim.</summary>
internal sealed class Restated
{
    private readonly double[] arcFactors;
    private readonly double[] rowFactors;

    /// <summary>Rescales one arc, one row, the objective or everything by 1e±9, or adds far bounds.</summary>
    public Restated(Model model, int seed)
    {
        var random = new Random(seed);
        int kind = seed % 5;
        arcFactors = Factors(model.ArcCount, kind == 0);
        rowFactors = Factors(model.RowCount, kind == 1);
        ObjectiveFactor = Factors(1, kind == 2)[0];
        double far = kind == 4 ? Math.Pow(10, random.Next(9, 20)) : double.PositiveInfinity;
        var rows = model.SideRows;
        var values = new double[rows.EntryCount];
        for (int row = 0; row < model.RowCount; row++)
        {
            for (int k = rows.Starts[row]; k < rows.Starts[row + 1]; k++)
            {
                values[k] = rows.Values[k] * rowFactors[row] / arcFactors[rows.Indices[k]];
            }
        }

        Model = new Model(model)
        {
            Lower = Bounds(model.Lower, arcFactors),
            Upper = Bounds(model.Upper, arcFactors),
            RowLower = Bounds(model.RowLower, rowFactors),
            RowUpper = Bounds(model.RowUpper, rowFactors),
            SideRows = new SparseMatrix(model.ArcCount, rows.Starts, rows.Indices, values),
            Costs = [.. model.Costs.Select((cost, arc) => ObjectiveFactor * cost / arcFactors[arc])],
            QuadraticTerms = Array.ConvertAll(model.QuadraticTerms, term => term with
            {
                Coefficient =
                    ObjectiveFactor * term.Coefficient / arcFactors[term.FirstArc] / arcFactors[term.SecondArc],
            }),
        };
        HasFarBounds = kind == 4;

        double[] Factors(int count, bool changesOne)
        {
            int chosen = random.Next(Math.Max(1, count));
            return [.. Enumerable.Range(0, count).Select(item =>
                kind == 3 || (changesOne && item == chosen) ? (random.Next(2) == 0 ? 1e-9 : 1e9) : 1)];
        }

        double[] Bounds(double[] bounds, double[] factors) => [.. bounds.Select(
            (bound, item) => double.IsFinite(bound) ? bound * factors[item] : Math.Sign(bound) * far)];
    }

    public Model Model { get; }

    public double ObjectiveFactor { get; }

    public bool HasFarBounds { get; }

    public double[] Flows(ReadOnlyMemory<double> flows) =>
        [.. flows.ToArray().Select((flow, arc) => flow * arcFactors[arc])];

    public double[] RowPrices(ReadOnlyMemory<double> prices) =>
        [.. prices.ToArray().Select((price, row) => ObjectiveFactor * price / rowFactors[row])];
}
