using System.Numerics.Tensors;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;
using Noxcb.Engine.Units;

namespace Noxcb.Engine.Presolve;

/// <summary>
/// Restates the arcs and nodes of each badly scaled part in its natural units, rounded to powers of two, so that the
/// methods' tolerances mean the same everywhere. Side rows are left to <see cref="RowScaling"/>.
/// </summary>
internal sealed class UnitScaling : ITransform
{
    /// <summary>A part is left as it is while its arcs' units lie within this factor of each other.</summary>
    private const double MostSpread = 1 << 12;

    /// <summary>Its flows must also be of a size between these.</summary>
    private const double LeastSize = 1.0 / (1 << 8), MostSize = 1 << 26;

    /// <summary>The size that a restated part's flows get.</summary>
    private const double WantedSize = 1 << 4;

    private readonly Model given;

    // The new flow per unit of the old, for each arc and for each node's balance.
    private readonly double[] arcMultiples;
    private readonly double[] nodeMultiples;

    private UnitScaling(Model given, double[] arcMultiples, double[] nodeMultiples, UnitScaling? earlier)
    {
        this.given = given;
        this.arcMultiples = arcMultiples;
        this.nodeMultiples = nodeMultiples;
        var reusable = earlier is null ? default((Model, Model)?) : (earlier.given, earlier.Model);
        Model = new Model(ObjectiveScaling.Apply(given, arcMultiples, reusable))
        {
            Gains = earlier?.Model.Gains ?? ScaleGains(),
            SideRows = earlier?.Model.SideRows ?? ScaleSideRows(),
            Supplies = Dense.Products(given.Supplies, nodeMultiples),
            Lower = Dense.Products(given.Lower, arcMultiples),
            Upper = Dense.Products(given.Upper, arcMultiples),
        };
    }

    public Model Model { get; }

    /// <summary>Null if every part is well scaled, or the objective cannot be restated.</summary>
    /// <param name="model">The model.</param>
    /// <param name="reachesBounds">Whether the flows are expected to go as far as the largest bounds.</param>
    public static UnitScaling? Of(Model model, bool reachesBounds)
    {
        if (!ObjectiveScaling.CanScale(model)) return null;
        var units = MatrixUnits.Of(model);
        double[] factors = ChooseFactors(model, units, reachesBounds);
        if (!factors.ContainsAnyExcept(0)) return null;
        return new UnitScaling(
            model,
            [.. Enumerable.Range(0, model.ArcCount).Select(arc => MultipleOf(units.OfArc(arc)))],
            [.. Enumerable.Range(0, model.NodeCount).Select(node => MultipleOf(units.OfConstraint(node)))],
            earlier: null);

        double MultipleOf(Measure measure) =>
            factors[measure.Part] == 0 ? 1 : Dense.InverseOfNearestPowerOfTwo(measure.Unit / factors[measure.Part]);
    }

    /// <summary>The same units for a model with the same coefficients; otherwise null.</summary>
    public UnitScaling? Revise(Model model) => model.HasSameMatrixAs(given) && ObjectiveScaling.CanScale(model)
        ? new UnitScaling(model, arcMultiples, nodeMultiples, this)
        : null;

    public Checkpoint Apply(Checkpoint point) => point.WithFlows(Dense.Products(point.Flows, arcMultiples));

    public Outcome Undo(Outcome outcome) => outcome with
    {
        Point = outcome.Point.WithFlows(Divide(outcome.Point.Flows, arcMultiples)),
        NodePrices = Dense.Products(outcome.NodePrices, nodeMultiples),
        Ray = outcome.Ray.Length == 0 ? [] : Divide(outcome.Ray, arcMultiples),
    };

    /// <summary>Each part's new flow per natural unit, or 0 to leave it as it is.</summary>
    private static double[] ChooseFactors(Model model, MatrixUnits units, bool reachesBounds)
    {
        var smallest = Buffers.Filled(units.PartCount, double.PositiveInfinity);
        var largest = new double[units.PartCount];
        for (int arc = 0; arc < model.ArcCount; arc++)
        {
            var (part, unit) = units.OfArc(arc);
            smallest[part] = double.MinNative(smallest[part], unit);
            largest[part] = double.MaxNative(largest[part], unit);
        }

        // Bounds say little of where a general function has its minimum, so they set no size for one.
        bool trustsData = Array.TrueForAll(model.Expressions, batch => batch.IsQuadratic);
        var isScattered = new Lazy<bool[]>(() => UnitEvidence.ListScatteredParts(model, units));
        var curvedSizes = new Lazy<double[]>(() => UnitEvidence.ListCurvedSizes(model, units));
        return [.. DataSizes.Of(model, units).Select(FactorOf)];

        double FactorOf(DataSizes data, int part)
        {
            if (largest[part] == 0) return 0;
            double unit = Math.Sqrt(smallest[part] * largest[part]);
            double size = !trustsData ? 0 : reachesBounds ? Math.Max(data.Size, data.Typical) : data.Size;

            // One huge flow among ordinary ones must not shrink them into the tolerances.
            if (size * unit > MostSize) size = Math.Min(size, data.Typical);
            if (trustsData && data.Forced == 0 && curvedSizes.Value[part] is var curved && double.IsFinite(curved))
            {
                size = size == 0 ? curved : Math.Min(size, curved);
            }

            bool isModerate = size == 0 || size * unit is >= LeastSize and <= MostSize;
            if (isModerate && largest[part] <= MostSpread * smallest[part]) return 0;
            if (isScattered.Value[part]) return 0;
            return size > 0 ? WantedSize / size : 1;
        }
    }

    private static double[] Divide(double[] values, double[] divisors)
    {
        var quotients = new double[values.Length];
        TensorPrimitives.Divide(values, divisors, quotients);
        return quotients;
    }

    private double[] ScaleGains() => [.. given.Gains.Select((gain, arc) =>
    {
        double factor = nodeMultiples[given.Heads[arc]] / arcMultiples[arc];
        return given.Tails[arc] != given.Heads[arc] || factor == 1 ? gain * factor : 1 - ((1 - gain) * factor);
    })];

    private SparseMatrix ScaleSideRows()
    {
        var rows = given.SideRows;
        var values = new double[rows.EntryCount];
        for (int k = 0; k < values.Length; k++) values[k] = rows.Values[k] / arcMultiples[rows.Indices[k]];
        return new SparseMatrix(given.ArcCount, rows.Starts, rows.Indices, values);
    }
}
