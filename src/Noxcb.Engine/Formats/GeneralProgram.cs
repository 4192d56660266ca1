using Noxcb.Engine.Text;

namespace Noxcb.Engine.Formats;

/// <summary>
/// A linear or quadratic program with names, as an MPS or LP file states it. Its variables become loops, and its
/// constraints side rows.
/// </summary>
internal sealed class GeneralProgram(string path, ReadOptions options)
{
    /// <summary>From here on a number in such a file is infinite, whatever it stands for.</summary>
    public const double Infinity = 1e30;

    public OrderedDictionary<string, ProgramRow> Rows { get; } = [];

    public OrderedDictionary<string, ProgramColumn> Columns { get; } = [];

    public RowFormulas Terms { get; } = new();

    public List<QuadraticTerm> Products { get; } = [];

    public SortedSet<string> Warnings { get; } = new(StringComparer.Ordinal);

    public double Constant { get; set; }

    public bool Maximizes { get; set; }

    /// <summary>The index of a variable, which is added if it is new.</summary>
    public int ColumnOf(string name)
    {
        Columns.TryAdd(name, new ProgramColumn(), out int index);
        return index;
    }

    public void Relax(string name, long line)
    {
        if (!options.RelaxIntegers) throw ReadOptions.IntegerRefusal(path, line, name);
        Warnings.Add("Integer variables are relaxed.");
    }

    public Model Build()
    {
        foreach (var (name, column) in Columns) RequireRoom(name, (column.Lower, column.Upper), column.Line);
        foreach (var (name, row) in Rows) RequireRoom(name, row.Bounds, row.Line);
        if (Columns.FirstOrDefault(column => column.Value.IsFreedByUpper).Key is { } freed)
        {
            Warnings.Add(
                $"A negative upper bound with no lower bound, as on {Excerpt.Quote(freed)}, makes the lower one -inf.");
        }

        if (Columns.FirstOrDefault(column => column.Value.IsBinaryByDefault).Key is { } marked)
        {
            Warnings.Add($"A marked integer with no bounds, such as {Excerpt.Quote(marked)}, lies from 0 to 1.");
        }

        return new Model
        {
            Supplies = [0],
            Tails = new int[Columns.Count],
            Heads = new int[Columns.Count],
            Lower = [.. Columns.Values.Select(column => column.Lower)],
            Upper = [.. Columns.Values.Select(column => column.Upper)],
            Costs = [.. Columns.Values.Select(column => column.Cost)],
            RowLower = [.. Rows.Values.Select(row => row.Bounds.Lower)],
            RowUpper = [.. Rows.Values.Select(row => row.Bounds.Upper)],
            SideRows = Terms.ToMatrix(Rows.Count, Columns.Count),
            RowFunctions = Terms.ToFunctions(),
            QuadraticTerms = [.. Products],
            Constant = Constant,
            Maximizes = Maximizes,
            Source = new ModelSource
            {
                IsGeneral = true,
                ArcNames = [.. Columns.Keys],
                RowNames = [.. Rows.Keys],
                Warnings = [.. Warnings],
            },
        };
    }

    private void RequireRoom(string name, (double Lower, double Upper) bounds, long line)
    {
        if (!BoundFields.HaveRoom(bounds.Lower, bounds.Upper)) throw BoundFields.NoRoom(path, line, name, bounds);
    }
}
