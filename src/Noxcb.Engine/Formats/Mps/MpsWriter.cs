using Noxcb.Engine.Expressions;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.NonlinearRows;
using Noxcb.Engine.Objectives;
using Noxcb.Engine.Text;
using static System.FormattableString;

namespace Noxcb.Engine.Formats;

/// <summary>Writes free MPS, with QUADOBJ and QCMATRIX for quadratic terms. Nodes become equality rows.</summary>
internal sealed class MpsWriter
{
    private readonly Model model;
    private readonly FieldWriter writer;
    private readonly string[] columns;
    private readonly (string Name, double Lower, double Upper)[] rows;
    private readonly int firstSideRow;
    private readonly string objectiveName = "COST";

    /// <summary>The side rows' functions, if they have any.</summary>
    private readonly RowFunctions? functions;

    private MpsWriter(Model model, Stream stream)
    {
        functions = model.RowFunctions;
        if (functions is not null)
        {
            // At zero, a quadratic's tangent is its constant and its linear terms.
            var free = new Model(model)
            {
                Lower = Buffers.Filled(model.ArcCount, double.NegativeInfinity),
                Upper = Buffers.Filled(model.ArcCount, double.PositiveInfinity),
            };
            var evaluator = new RowEvaluator(free);
            var tangent = LinearisedModels.Tangent(evaluator, evaluator.At(new double[model.ArcCount]));
            model = new Model(tangent) { Lower = model.Lower, Upper = model.Upper };
        }

        this.model = model;
        writer = new FieldWriter(stream);
        firstSideRow = model.Source.IsGeneral ? 0 : model.NodeCount;
        columns = NamesOr(model.Source.ArcNames, "X", model.ArcCount);
        string[] nodes = Numbered("N", firstSideRow);
        string[] names = NamesOr(model.Source.RowNames, "R", model.RowCount);
        if (names.Intersect(nodes).Any()) names = Numbered("R", model.RowCount);
        rows =
        [
            .. nodes.Select((name, node) => (name, model.Supplies[node], model.Supplies[node])),
            .. names.Select((name, row) => (name, model.RowLower[row], model.RowUpper[row])),
        ];
        while (names.Contains(objectiveName)) objectiveName += "_";
    }

    /// <summary>The model's objective and rows must be linear or quadratic.</summary>
    public static void Write(Model model, Stream stream) => new MpsWriter(model, stream).Write();

    /// <summary>The free format cannot hold a name with a blank.</summary>
    private static string[] NamesOr(string[] names, string prefix, int count) =>
        names.Length == count && !Array.Exists(names, name => name.Any(char.IsWhiteSpace))
            ? names
            : Numbered(prefix, count);

    private static string[] Numbered(string prefix, int count) =>
        [.. Enumerable.Range(1, count).Select(number => Invariant($"{prefix}{number}"))];

    /// <summary>A row with two finite bounds has a range, and one with none is an N row.</summary>
    private static string KindOfRow(double lower, double upper)
    {
        if (lower == upper) return " E";
        if (StatesUpper(lower, upper)) return " L";
        return double.IsFinite(lower) ? " G" : " N";
    }

    /// <summary>The right side is the lower bound, unless that is so far off that it would round the upper.</summary>
    private static bool StatesUpper(double lower, double upper) =>
        Math.Abs(upper) < Math.Abs(lower) && lower + (upper - lower) != upper && double.IsFinite(upper);

    private void Write()
    {
        var objective = new ModelObjective(model);
        var costs = new double[model.ArcCount];
        double constant = objective.Evaluate(new double[model.ArcCount], costs);
        writer.Add("NAME noxcb FREE"u8).EndLine();
        if (model.Maximizes) writer.Add("OBJSENSE\n MAX"u8).EndLine();
        WriteRows();
        WriteColumns(costs);
        WriteRightSides(constant);
        writer.Add("BOUNDS"u8).EndLine();
        for (int arc = 0; arc < model.ArcCount; arc++) WriteBounds(columns[arc], model.Lower[arc], model.Upper[arc]);
        if (!objective.IsLinear) WriteProducts(objective.QuadraticPart());
        var rowTerms = (functions?.Terms ?? []).GroupBy(term => term.Row, term => term.Term);
        foreach (var terms in rowTerms.OrderBy(terms => terms.Key)) WriteRowProducts(terms.Key, [.. terms]);
        writer.Add("ENDATA"u8).EndLine();
        writer.Flush();
    }

    private void WriteRows()
    {
        writer.Add("ROWS\n N"u8).Add(objectiveName).EndLine();
        foreach (var (name, lower, upper) in rows) writer.Add(KindOfRow(lower, upper)).Add(name).EndLine();
    }

    private void WriteColumns(double[] costs)
    {
        writer.Add("COLUMNS"u8).EndLine();
        var nodes = model.ToIncidence().Transpose();
        var sides = model.SideRows.Transpose();
        for (int arc = 0; arc < model.ArcCount; arc++)
        {
            Entry(columns[arc], objectiveName, costs[arc]);
            for (int k = nodes.Starts[arc]; k < nodes.Starts[arc + 1]; k++)
            {
                Entry(columns[arc], rows[nodes.Indices[k]].Name, nodes.Values[k]);
            }

            for (int k = sides.Starts[arc]; k < sides.Starts[arc + 1]; k++)
            {
                Entry(columns[arc], rows[firstSideRow + sides.Indices[k]].Name, sides.Values[k]);
            }
        }
    }

    private void WriteRightSides(double constant)
    {
        writer.Add("RHS"u8).EndLine();
        if (constant != 0) Entry("RHS1", objectiveName, -constant);
        foreach (var (name, lower, upper) in rows)
        {
            double side = StatesUpper(lower, upper) ? upper : lower;
            if (side != 0 && double.IsFinite(side)) Entry("RHS1", name, side);
        }

        writer.Add("RANGES"u8).EndLine();
        foreach (var (name, lower, upper) in rows)
        {
            if (lower < upper && double.IsFinite(upper - lower)) Entry("RANGE1", name, upper - lower);
        }
    }

    private void WriteBounds(string name, double lower, double upper)
    {
        if (double.IsInfinity(lower))
        {
            writer.Add(double.IsInfinity(upper) ? " FR BOUND1" : " MI BOUND1").Add(name).EndLine();
        }
        else if (lower != 0 || upper == 0) Entry(lower == upper ? "FX BOUND1" : "LO BOUND1", name, lower);
        if (double.IsFinite(upper) && lower < upper) Entry("UP BOUND1", name, upper);
    }

    private void WriteProducts(Hessian hessian)
    {
        writer.Add("QUADOBJ"u8).EndLine();
        var triangle = SparseMatrix.FromEntries(model.ArcCount, model.ArcCount, [
            .. hessian.Diagonal.Select((value, arc) => new MatrixEntry(arc, arc, value)),
            .. hessian.Pairs.Zip(hessian.Couplings, (pair, value) =>
                new MatrixEntry(Math.Min(pair.First, pair.Second), Math.Max(pair.First, pair.Second), value)),
        ]);
        for (int arc = 0; arc < model.ArcCount; arc++)
        {
            for (int k = triangle.Starts[arc]; k < triangle.Starts[arc + 1]; k++)
            {
                Entry(columns[arc], columns[triangle.Indices[k]], triangle.Values[k]);
            }
        }
    }

    /// <summary>The row has xᵀQx, so Q is half of its Hessian.</summary>
    private void WriteRowProducts(int row, Expression[] terms)
    {
        var (own, arcs) = RowObjective.Of(terms, model.Lower, model.Upper);
        var hessian = new ModelObjective(own).QuadraticPart();
        var matrix = SparseMatrix.FromEntries(arcs.Length, arcs.Length, [
            .. hessian.Diagonal.Select((value, k) => new MatrixEntry(k, k, value)),
            .. hessian.Pairs.Zip(hessian.Couplings, (pair, value) => new MatrixEntry(pair.First, pair.Second, value)),
            .. hessian.Pairs.Zip(hessian.Couplings, (pair, value) => new MatrixEntry(pair.Second, pair.First, value)),
        ]);
        if (matrix.EntryCount > 0) writer.Add("QCMATRIX"u8).Add(rows[firstSideRow + row].Name).EndLine();
        for (int line = 0; line < arcs.Length; line++)
        {
            for (int k = matrix.Starts[line]; k < matrix.Starts[line + 1]; k++)
            {
                Entry(columns[arcs[line]], columns[arcs[matrix.Indices[k]]], matrix.Values[k] / 2);
            }
        }
    }

    private void Entry(string first, string second, double value) =>
        writer.Add(""u8).Add(first).Add(second).Add(value).EndLine();
}
