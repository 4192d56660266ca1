using System.Globalization;
using System.Text.RegularExpressions;
using Maphli.Cases;
using Noxcb.Engine;
using Noxcb.Engine.Text;

namespace Maphli.Reading;

/// <summary>
/// The numbers that a MATPOWER case file assigns. It is MATLAB code, of which only literal matrices are read.
/// </summary>
internal sealed partial class MatpowerText
{
    private static readonly string[] Wanted = ["baseMVA", "bus", "gen", "branch", "gencost", "dcline", "dclinecost"];

    private readonly Dictionary<string, List<MatpowerRow>> matrices = new(StringComparer.OrdinalIgnoreCase);
    private readonly string path;

    public MatpowerText(string path)
    {
        this.path = path;
        List<MatpowerRow>? open = null;
        var numbers = new List<double>();
        var inComment = false;
        var line = 0;
        foreach (string whole in TextFile.Read(path).ReplaceLineEndings("\n").Split('\n'))
        {
            line++;
            inComment = whole.Trim() == "%{" || (inComment && whole.Trim() != "%}");
            string text = inComment ? "" : whole.Split('%', '#')[0];
            bool isScalar = false;
            if (open is null && (open = Begin(ref text, line, out isScalar)) is null) continue;

            // Three dots carry a row over to the next line.
            bool closes = isScalar || text.Contains(']'), continues = text.Contains("...");
            if (text.Contains(']') && text[(text.IndexOf(']') + 1)..].Trim() is not ("" or ";")) throw Computed(line);
            string[] rows = text.Split(']')[0].Split("...")[0].Split(';');
            foreach (var (index, row) in rows.Index())
            {
                numbers.AddRange(
                    row.Split([' ', '\t', ',', '\u00A0'], StringSplitOptions.RemoveEmptyEntries)
                        .Select(word => Parse(word, line)));
                if (numbers.Count == 0 || (continues && index == rows.Length - 1)) continue;
                open.Add(new MatpowerRow(path, line, [.. numbers]));
                if (numbers.Count != open[0].Values.Length && !IsCosts(open))
                {
                    throw open[^1].Error(
                        $"The row has {numbers.Count} numbers, and the first has {open[0].Values.Length}.",
                        "Give every row the same columns.");
                }

                numbers.Clear();
            }

            if (closes) open = null;
        }

        if (open is not null)
        {
            throw new InputException(path, line, "The file ends inside a matrix.", "Check whether it was cut short.");
        }
    }

    public List<MatpowerRow> this[string name] => matrices.TryGetValue(name, out var rows)
        ? rows
        : throw new InputException(
            path, 0, $"The file does not set mpc.{name}.", "Name a case folder, or a MATPOWER case of version 2.");

    public List<MatpowerRow> RowsOrNone(string name) => matrices.GetValueOrDefault(name, []);

    [GeneratedRegex(@"^\s*\w+\.(\w+)\s*(\(.*\))?\s*=\s*(\[)?(.*)$")]
    private static partial Regex Assignment();

    private List<MatpowerRow>? Begin(ref string text, int line, out bool isScalar)
    {
        var match = Assignment().Match(text);
        isScalar = !match.Groups[3].Success;
        if (!Wanted.Contains(match.Groups[1].Value, StringComparer.OrdinalIgnoreCase)) return null;
        if (match.Groups[2].Success) throw Computed(line);
        text = match.Groups[4].Value;
        return matrices[match.Groups[1].Value] = [];
    }

    /// <summary>A cost's row is as long as its count of terms says.</summary>
    private bool IsCosts(List<MatpowerRow> rows) => rows == RowsOrNone("gencost") || rows == RowsOrNone("dclinecost");

    private InputException Computed(int line) =>
        new(
            path, line, "This code changes the data, and only plain matrices are read.",
            "Load the case in MATPOWER and write it with savecase.");

    private double Parse(string word, int line)
    {
        if (word.TrimStart('-', '+').Equals("inf", StringComparison.OrdinalIgnoreCase))
        {
            return word[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity;
        }

        if (double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)) return value;
        throw new InputException(
            path, line, $"{Excerpt.Quote(word)} is not a number.",
            "Write the value out; expressions are not evaluated.");
    }
}

/// <summary>A row of a matrix. Columns count from 1, as in MATPOWER's manual.</summary>
internal sealed record MatpowerRow(string Path, int Line, double[] Values)
{
    public double this[int column] => Math.Abs(Limit(column)) < CaseData.LargestNumber
        ? Limit(column)
        : throw Error($"Column {column} is infinite or huge.", "Give a finite number.");

    /// <summary>A value that may be huge or infinite.</summary>
    public double Limit(int column) => column <= Values.Length && !double.IsNaN(Values[column - 1])
        ? Values[column - 1]
        : throw Error($"The row has no number in column {column}.", "Complete the row.");

    public InputException Error(string cause, string fix) => new(Path, Line, cause, fix);
}
