using System.Runtime.InteropServices;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Text;

namespace Noxcb.Engine.Formats;

/// <summary>The r and t lines of model.dat. No header counts the rows, so they are checked at the end.</summary>
internal sealed class SideRowLines(Tokenizer tokens, int arcCount)
{
    private readonly Dictionary<int, (double Lower, double Upper)> bounds = [];
    private readonly Dictionary<int, long> firstMentions = [];
    private readonly List<MatrixEntry> terms = [];

    public bool TryRead(char kind)
    {
        if (kind == 'r') ReadRow();
        else if (kind == 't') ReadTerm();
        return kind is 'r' or 't';
    }

    private void ReadRow()
    {
        tokens.Layout = "r ROW LOW HIGH";
        int row = ReadRowIndex();
        if (bounds.TryAdd(row, tokens.ReadBounds("HIGH"))) return;
        throw tokens.Error($"Row {row + 1} has a second r line.", "Give both of its bounds on one line.");
    }

    private void ReadTerm()
    {
        tokens.Layout = "t ROW ARC COEF";
        terms.Add(new MatrixEntry(ReadRowIndex(), tokens.ReadIndex("ARC", arcCount), tokens.ReadFinite("COEF")));
    }

    /// <summary>The file's rows keep their numbers, so they go before any that the model has.</summary>
    public Model AddTo(Model model)
    {
        int count = firstMentions.Count;
        if (count == 0 && model.RowCount > 0) return model;
        var lower = new double[count];
        var upper = new double[count];
        for (int row = 0; row < count; row++)
        {
            (lower[row], upper[row]) = bounds.TryGetValue(row, out var range) ? range : throw MissingRow(row);
        }

        var own = model.SideRows;
        for (int row = 0; row < model.RowCount; row++)
        {
            for (int k = own.Starts[row]; k < own.Starts[row + 1]; k++)
            {
                terms.Add(new MatrixEntry(count + row, own.Indices[k], own.Values[k]));
            }
        }

        return new Model(model)
        {
            RowLower = [.. lower, .. model.RowLower],
            RowUpper = [.. upper, .. model.RowUpper],
            RowFunctions = model.RowFunctions?.AfterRows(count),
            SideRows = SparseMatrix.FromEntries(
                count + model.RowCount, model.ArcCount, CollectionsMarshal.AsSpan(terms)),
        };
    }

    /// <summary>Reads a field that names a row, which must then have an r line.</summary>
    public int ReadRowIndex()
    {
        int row = tokens.ReadIndex("ROW", DeclaredSize.Largest);
        firstMentions.TryAdd(row, tokens.Line);
        return row;
    }

    private InputException MissingRow(int row)
    {
        var (named, line) = firstMentions.Where(mention => mention.Key >= row).MinBy(mention => mention.Key);
        return new InputException(
            tokens.Path,
            line,
            $"This line names row {named + 1}, and row {row + 1} has no r line.",
            $"Add 'r {row + 1} LOW HIGH', or number the rows from 1 without gaps.");
    }
}
