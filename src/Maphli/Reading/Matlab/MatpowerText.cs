using Noxcb.Engine;
using Noxcb.Engine.Text;
using static System.FormattableString;

namespace Maphli.Reading.Matlab;

/// <summary>
/// Runs a MATPOWER case file, which is MATLAB code, for the matrices that it sets. Code that cannot be run is refused
/// if it may change those, and is otherwise named in a warning.
/// </summary>
internal sealed class MatpowerText
{
    private static readonly string[] Rectangular = [".basemva", ".bus", ".gen", ".branch", ".dcline"];
    private static readonly string[] Wanted = [.. Rectangular, ".gencost", ".dclinecost"];

    /// <summary>Labels, which no dispatch depends on.</summary>
    private static readonly string[] Descriptive = [".version", ".bus_name", ".gentype", ".genfuel", ".areas"];

    private readonly Dictionary<string, MatpowerRow[]> variables = [];
    private readonly Stack<Block> blocks = new();
    private readonly HashSet<string> structures = [];
    private readonly List<string> unusedFields = [];
    private readonly List<int> skippedLines = [];
    private readonly MatlabTokens tokens;
    private readonly MatlabExpression expression;

    public MatpowerText(string path)
    {
        tokens = new MatlabTokens(path, TextFile.Read(path));
        expression = new MatlabExpression(tokens, variables);
        for (; !tokens.AtEnd && !(tokens.Word is "return" && IsRunning); tokens.Advance())
        {
            if (!tokens.EndsStatement) RunStatement();
            tokens.SkipStatement();
        }

        // A cost's row is as long as its count of terms says.
        foreach (var rows in Rectangular.Select(name => variables.GetValueOrDefault(name, [])))
        {
            if (Array.Find(rows, row => row.Values.Length != rows[0].Values.Length) is not { } odd) continue;
            throw odd.Error(
                $"The row has {odd.Values.Length} numbers, and the first has {rows[0].Values.Length}.",
                "Give every row the same columns.");
        }
    }

    /// <summary>Whether the statements of an if, a loop or the like are run.</summary>
    private enum Block
    {
        Run,
        Skipped,
        Unknown,
    }

    private bool IsRunning => blocks.All(block => block == Block.Run);

    public MatpowerRow[] this[string name] => variables.GetValueOrDefault("." + name.ToLowerInvariant())
        ?? throw new InputException(
            tokens.Path, 0, $"The file does not set mpc.{name}.",
            "Name a case folder, or a MATPOWER case of version 2.");

    public MatpowerRow[] RowsOrNone(string name) => variables.GetValueOrDefault("." + name, []);

    public IEnumerable<string> ListWarnings()
    {
        if (unusedFields.Count > 0)
        {
            yield return $"These fields of mpc are not used: {Excerpt.List(unusedFields.Distinct())}.";
        }

        if (skippedLines.Count == 0) yield break;
        string more = skippedLines.Count > 1 ? Invariant($", nor are {skippedLines.Count - 1} more statements") : "";
        yield return Invariant(
            $"The code in line {skippedLines[0]} of {Path.GetFileName(tokens.Path)} is not run{more}.");
    }

    private void RunStatement()
    {
        if (tokens.Word is "end" or "endif" or "endfor" or "endwhile" or "endfunction") blocks.TryPop(out _);
        else if (tokens.Take("if")) blocks.Push(DecideCondition());
        else if (tokens.Word is "for" or "while" or "switch" or "try") blocks.Push(Block.Unknown);
        else if (tokens.Word is "else" or "elseif") EnterOtherBranch();
        else if (blocks.Contains(Block.Skipped) || tokens.Word is "function") return;
        else if (tokens.Word is "return") throw expression.Unexpected();
        else if (tokens.Word is "[") RunMultipleAssignment();
        else if (!tokens.IsName) skippedLines.Add(tokens.Line);
        else if (!MatpowerConstants.AreDefinedBy(tokens.Word)) RunAssignment();
    }

    private Block DecideCondition() => TryRead() is [{ Values: [var truth] }]
        ? truth != 0 ? Block.Run : Block.Skipped
        : Block.Unknown;

    /// <summary>A statement may follow an else on its line.</summary>
    private void EnterOtherBranch()
    {
        bool hasCondition = tokens.TakeWord() == "elseif";
        if (!blocks.TryPop(out var last)) return;
        blocks.Push(
            hasCondition || last == Block.Unknown ? Block.Unknown : last == Block.Run ? Block.Skipped : Block.Run);
        if (!hasCondition && !tokens.EndsStatement && tokens.Word is not "else") RunStatement();
    }

    private void RunMultipleAssignment()
    {
        int line = tokens.Line;
        var names = new List<string>();
        while (!tokens.AtEnd && !tokens.Take("]"))
        {
            if (tokens.IsName) names.Add(expression.ReadName());
            else tokens.Advance();
        }

        if (tokens.Take("=") && MatpowerConstants.AreDefinedBy(tokens.Word)) return;
        foreach (string name in names) Forget(name, line);
    }

    private void RunAssignment()
    {
        int line = tokens.Line;
        string owner = tokens.Word.ToString(), name = expression.ReadName();
        if (Wanted.Contains(name))
        {
            structures.Add(owner);
            if (!IsRunning) Forget(name, line);
            Assign(name);
        }
        else if (name[0] == '.')
        {
            var value = tokens.Take("=") ? TryRead() : null;
            if (name is ".a" or ".n" && value is not [])
            {
                throw new InputException(
                    tokens.Path, line, "The case has rows or costs of its own (mpc.A or mpc.N), which are not read.",
                    "Remove them to solve the case without them.");
            }

            if (value is not [] && !Descriptive.Contains(name)) unusedFields.Add(name[1..]);
        }
        else if (IsRunning && !structures.Contains(name) && tokens.Take("=") && TryRead() is { } value)
        {
            variables[name] = value;
        }
        else
        {
            Forget(name, line);
        }
    }

    private void Forget(string name, int line)
    {
        if (Wanted.Contains(name) || structures.Contains(name) || name is "eval" or "run" or "load")
        {
            throw new InputException(
                tokens.Path, line, "This code changes the data, and cannot be run here.", MatlabExpression.Fix);
        }

        variables.Remove(name);
        skippedLines.Add(line);
    }

    private void Assign(string name)
    {
        var matrix = variables.GetValueOrDefault(name, []);
        (int[] Rows, int[] Columns)? part = tokens.Take("(") ? expression.ReadIndices(matrix) : null;
        if (!tokens.Take("=")) throw expression.Unexpected();
        var value = expression.Read();
        if (!tokens.EndsStatement) throw expression.Unexpected();
        variables[name] = part is var (rows, columns) ? Replace(matrix, rows, columns, value) : value;
    }

    private MatpowerRow[] Replace(MatpowerRow[] matrix, int[] rows, int[] columns, MatpowerRow[] value)
    {
        bool isNumber = MatlabExpression.IsNumber(value);
        if (!isNumber && (value.Length != rows.Length || value.Any(row => row.Values.Length != columns.Length)))
        {
            throw tokens.Error("This code changes the data, and its two sides differ in size.", MatlabExpression.Fix);
        }

        MatpowerRow[] changed = [.. matrix];
        foreach (var (i, row) in rows.Index())
        {
            double[] values = [.. changed[row].Values];
            foreach (var (j, column) in columns.Index())
            {
                values[column] = value[isNumber ? 0 : i].Values[isNumber ? 0 : j];
            }

            changed[row] = changed[row] with { Values = values };
        }

        return changed;
    }

    /// <summary>The value of the statement's rest, or null if that cannot be evaluated.</summary>
    private MatpowerRow[]? TryRead()
    {
        var start = tokens.Mark();
        try
        {
            var value = expression.Read();
            if (tokens.EndsStatement) return value;
        }
        catch (InputException)
        {
            // It matters only if the data come to depend on it.
        }

        tokens.ReturnTo(start);
        return null;
    }
}
