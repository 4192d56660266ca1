using System.Runtime.InteropServices;
using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine.Formats;

/// <summary>The r and t lines of model.dat. No header counts the rows, so they are checked at the end.</summary>
internal sealed class SideRowLines(Tokenizer tokens, int arcCount)
{
    private readonly Dictionary<int, (double Lower, double Upper)> bounds = [];
    private readonly Dictionary<int, long> firstMentions = [];
    private readonly List<MatrixEntry> terms = [];

    public void ReadRow()
    {
        tokens.Layout = "r ROW LOW HIGH";
        int row = ReadRowIndex();
        if (bounds.TryAdd(row, tokens.ReadBounds("HIGH"))) return;
        throw tokens.Error($"Row {row + 1} has a second r line.", "Give both of its bounds on one line.");
    }

    public void ReadTerm()
    {
        tokens.Layout = "t ROW ARC COEF";
        terms.Add(new MatrixEntry(ReadRowIndex(), tokens.ReadIndex("ARC", arcCount), tokens.ReadFinite("COEF")));
    }

    public (double[] Lower, double[] Upper, SparseMatrix Coefficients) Finish()
    {
        int count = firstMentions.Count;
        var (lower, upper) = (new double[count], new double[count]);
        for (int row = 0; row < count; row++)
        {
            (lower[row], upper[row]) = bounds.TryGetValue(row, out var range) ? range : throw MissingRow(row);
        }

        return (lower, upper, SparseMatrix.FromEntries(count, arcCount, CollectionsMarshal.AsSpan(terms)));
    }

    private int ReadRowIndex()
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
