using System.Numerics.Tensors;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Objectives;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.NonlinearRows;

/// <summary>
/// The side rows T·x + h(x) of a model, with their derivatives. It holds work space, so each thread needs its own.
/// </summary>
internal sealed class RowEvaluator
{
    /// <summary>The share of each flow, or of 1, by which it is moved to find a slope's typical size.</summary>
    private const double ProbeShare = 0.01;

    /// <summary>The counted work of a tape's step, beside that for each term.</summary>
    private const double WorkPerStep = 5;

    private readonly RowFunctions functions;
    private readonly RowPart[] parts;
    private readonly Singularities singularities;

    /// <summary>
    /// The pattern of h's derivatives, and the place in it of each part's entries, one after another.
    /// </summary>
    private readonly SparseMatrix pattern;

    private readonly int[] places;
    private readonly int[] firstPlaces;

    /// <summary>T on the pattern of the whole Jacobian, and the place in that of each of h's derivatives.</summary>
    private readonly SparseMatrix linearPart;

    private readonly int[] jacobianPlaces;

    public RowEvaluator(Model model)
    {
        Model = model;
        functions = model.RowFunctions!;
        singularities = new Singularities(model);
        parts =
        [
            .. functions.Batches.Select(batch => new BatchPart(batch)),
            .. functions.Users.Select(user => new UserPart(user)),
        ];
        var entries = new List<(int Row, int Arc)>();
        firstPlaces = Array.ConvertAll(parts, part =>
        {
            int first = entries.Count;
            entries.AddRange(part.Entries);
            return first;
        });
        (pattern, places) = SparsePatterns.Of(model.RowCount, model.ArcCount, entries);
        (linearPart, jacobianPlaces) = SparsePatterns.Widen(model.SideRows, pattern);
        Rows = [.. Enumerable.Range(0, model.RowCount).Where(row => pattern.CountOf(row) > 0)];
    }

    public Model Model { get; }

    /// <summary>The rows whose functions depend on a flow.</summary>
    public int[] Rows { get; }

    public bool HasHessian => Array.TrueForAll(parts, part => part.HasHessian);

    /// <summary>The counted work of evaluating the rows and the objective.</summary>
    public double Work => Model.ArcCount + places.Length + functions.Batches.Concat(Model.Expressions)
        .Sum(batch => (double)batch.Tape.Steps.Count * (WorkPerStep + batch.Count));

    /// <summary>The pairs of distinct arcs that any row couples. A pair may come more than once.</summary>
    public (int First, int Second)[] Pairs => field ??= [.. parts.SelectMany(part => part.Pairs)];

    /// <summary>The arcs that any function depends on.</summary>
    public int[] Arcs => field ??= [.. pattern.Indices.Distinct().Order()];

    public ReadOnlySpan<int> ArcsOf(int row) => pattern.IndicesOf(row);

    public RowPoint NewPoint() => new(pattern);

    public RowPoint At(ReadOnlySpan<double> flows)
    {
        var point = NewPoint();
        Evaluate(flows, point);
        return point;
    }

    /// <summary>
    /// Moves a point to the nearest flows within the bounds. A slope that is not finite is taken from next to it.
    /// </summary>
    public void Evaluate(ReadOnlySpan<double> flows, RowPoint point)
    {
        EvaluateExactly(flows, point);
        if (!Singularities.AreFinite(point.Slopes.Values) && Singularities.AreFinite(point.Values)) MendSlopes(point);
    }

    /// <summary>The same, with each slope as its formula gives it.</summary>
    public void EvaluateExactly(ReadOnlySpan<double> flows, RowPoint point)
    {
        TensorPrimitives.MaxNumber(flows[..Model.ArcCount], Model.Lower, point.Flows);
        TensorPrimitives.MinNumber<double>(point.Flows, Model.Upper, point.Flows);
        Array.Clear(point.Values);
        Array.Clear(point.Sizes);
        Array.Clear(point.Slopes.Values);
        foreach (var (row, value) in functions.Constants) point.Add(row, value);
        for (int k = 0; k < parts.Length; k++) parts[k].Add(point, places.AsSpan(firstPlaces[k]));
    }

    /// <summary>The second derivatives of a weighted sum of the rows: the diagonal, and a coupling per pair.</summary>
    public void EvaluateHessian(RowPoint point, double[] weights, Span<double> diagonal, Span<double> couplings)
    {
        diagonal.Clear();
        for (int k = 0, start = 0; k < parts.Length; start += parts[k++].Pairs.Length)
        {
            parts[k].AddHessian(point.Flows, weights, diagonal, couplings.Slice(start, parts[k].Pairs.Length));
        }
    }

    public double ActivityOf(RowPoint point, int row) => Model.SideRows.Dot(row, point.Flows) + point.Values[row];

    /// <summary>How far a row's activity lies above its bounds, or below them if that is negative.</summary>
    public double ViolationOf(RowPoint point, int row)
    {
        double activity = ActivityOf(point, row);
        return activity - Math.Clamp(activity, Model.RowLower[row], Model.RowUpper[row]);
    }

    /// <summary>
    /// The whole rows' derivatives, on a pattern that is the same at every point and so may hold zeros.
    /// </summary>
    public SparseMatrix JacobianAt(RowPoint point)
    {
        var jacobian = linearPart.WithValues(new double[linearPart.EntryCount]);
        FillJacobian(point, jacobian.Values);
        return jacobian;
    }

    public void FillJacobian(RowPoint point, double[] values)
    {
        linearPart.Values.CopyTo(values, 0);
        for (int k = 0; k < jacobianPlaces.Length; k++) values[jacobianPlaces[k]] += point.Slopes.Values[k];
    }

    /// <summary>
    /// The size of each derivative round a point. Unlike the Jacobian, it can serve as a scale where a slope vanishes,
    /// as that of x² does at zero.
    /// </summary>
    public SparseMatrix TypicalJacobianAt(RowPoint point)
    {
        double[] moved = [.. point.Flows];

        // Unequal steps, since equal ones would not change a difference of flows.
        var jitter = new Jitter();
        foreach (int arc in Arcs)
        {
            double step = ProbeShare * (0.5 + jitter.Next()) * Math.Max(1, Math.Abs(moved[arc]));
            moved[arc] += Model.Upper[arc] - moved[arc] >= Math.Min(step, moved[arc] - Model.Lower[arc]) ? step : -step;
        }

        var typical = JacobianAt(point);
        double[] here = typical.Values, nearby = JacobianAt(At(moved)).Values;
        for (int k = 0; k < here.Length; k++) here[k] = Math.Max(SizeOf(here[k]), SizeOf(nearby[k]));
        return typical;

        static double SizeOf(double slope) => double.IsFinite(slope) ? Math.Abs(slope) : 0;
    }

    private void MendSlopes(RowPoint point)
    {
        double[] slopes = point.Slopes.Values;
        var byArc = new double[Model.ArcCount];
        for (int k = 0; k < slopes.Length; k++)
        {
            int arc = pattern.Indices[k];
            if (Model.Lower[arc] == Model.Upper[arc] && !double.IsFinite(slopes[k])) slopes[k] = 0;
            byArc[arc] += slopes[k];
        }

        var nearby = NewPoint();
        foreach (int side in Singularities.Sides)
        {
            if (Singularities.AreFinite(slopes)) return;
            EvaluateExactly(singularities.StepAside(point.Flows, byArc, side), nearby);
            for (int k = 0; k < slopes.Length; k++)
            {
                if (!double.IsFinite(slopes[k])) slopes[k] = nearby.Slopes.Values[k];
            }
        }
    }
}
