using Noxcb.Engine.Expressions;
using Noxcb.Engine.Text;
using static System.FormattableString;

namespace Noxcb.Engine.Formats;

/// <summary>Reads a .nl file. Of several objectives it takes one.</summary>
internal sealed class NlReader(ModelInput input, NlHeader header, NlItems items, int? objectiveNumber)
{
    private readonly int wantedObjective = (objectiveNumber ?? 1) - 1;
    private readonly NlExpressions expressions = new(items, header.Variables);
    private readonly TermCollector objective = new();
    private readonly RowFormulas rows = new();
    private readonly Dictionary<int, double> costs = [];
    private readonly Dictionary<int, double> guess = [];
    private readonly List<(double Lower, double Upper)> rowBounds = [];
    private readonly List<(double Lower, double Upper)> bounds = [];
    private readonly string[] columnNames = ReadNames(input, ".col", header.Variables);
    private readonly string[] rowNames = ReadNames(input, ".row", header.Constraints);

    /// <summary>
    /// A model's bounds cannot cross, so each pair that does becomes a row with no terms that cannot hold.
    /// </summary>
    private readonly List<(string Name, double Gap)> crossings = [];

    private long nonzeros;
    private bool maximizes;

    public static Model Read(ModelInput input, ReadOptions options) =>
        input.Read(input.Path, decoded => Read(decoded, input, options));

    private static Model Read(Stream decoded, ModelInput input, ReadOptions options)
    {
        string path = input.Path;
        using var stream = new BufferedStream(decoded);
        var header = new NlHeader(stream, path);
        NlItems items = header.IsBinary
            ? new NlItems.Binary(stream, path, header.IsBigEndian)
            : new NlItems.Text(new Tokenizer(stream, path) { Line = NlHeader.LineCount });
        var reader = new NlReader(input, header, items, options.ObjectiveNumber);
        if (options.ObjectiveNumber > header.Objectives)
        {
            throw new InputException(
                path, 0, $"The model has no objective {options.ObjectiveNumber}.", "Give a lower objno.");
        }

        if (header.IntegerVariable is { } integer && !options.RelaxIntegers)
        {
            throw ReadOptions.IntegerRefusal(path, NlHeader.LineOfIntegers, reader.NameOfVariable(integer));
        }

        while (items.NextKey() is { } key) reader.ReadSegment(key);
        return reader.Build();
    }

    /// <summary>The names that AMPL writes beside the model on request; none unless there are enough.</summary>
    private static string[] ReadNames(ModelInput input, string extension, int count)
    {
        string file = Path.ChangeExtension(ModelFormat.WithoutGzip(input.Path), extension);
        if (!input.Exists(file)) return [];
        return input.ReadTokens<string[]>(file, tokens =>
        {
            var names = new List<string>();
            while (names.Count < count && tokens.NextLine()) names.Add(Excerpt.Decode(tokens.Rest).TrimEnd());
            return names.Count == count && names.Distinct().Count() == count ? [.. names] : [];
        });
    }

    private string NameOfVariable(int index) =>
        columnNames.ElementAtOrDefault(index) ?? Invariant($"_svar[{index + 1}]");

    private string NameOfRow(int index) => rowNames.ElementAtOrDefault(index) ?? Invariant($"_scon[{index + 1}]");

    private void ReadSegment(char key)
    {
        switch (key)
        {
            case 'V': expressions.ReadDefinition(); break;
            case 'C': ReadConstraint(items.ReadIndex(header.Constraints)); break;
            case 'O': ReadObjective(items.ReadIndex(header.Objectives), items.ReadWhole() != 0); break;
            case 'J': ReadRow(items.ReadIndex(header.Constraints)); break;
            case 'G': ReadCosts(items.ReadIndex(header.Objectives)); break;
            case 'r': ReadBounds(rowBounds, header.Constraints, NameOfRow); break;
            case 'b': ReadBounds(bounds, header.Variables, NameOfVariable); break;
            case 'x': ReadPairs(header.Variables, (index, value) => guess[index] = value); break;
            case 'd': ReadPairs(header.Constraints, (_, _) => { }); break;
            case 'k': SkipColumnCounts(); break;
            case 'S': SkipSuffix(); break;
            default: throw items.Error($"No segment begins with {Excerpt.Quote(key.ToString())}.");
        }
    }

    private void ReadConstraint(int row)
    {
        if (!rows.Add(row, expressions.Read()))
        {
            throw items.Error(
                $"Part of the constraint {Excerpt.Quote(NameOfRow(row))} is not a finite number.",
                "Check its divisors.");
        }
    }

    private void ReadObjective(int index, bool isMaximum)
    {
        var formula = expressions.Read();
        if (index != wantedObjective) return;
        maximizes = isMaximum;
        if (!objective.Add(formula))
        {
            throw items.Error("Part of the objective is not a finite number.", "Check its divisors.");
        }
    }

    private void ReadRow(int row) =>
        nonzeros += ReadPairs(header.Variables, (index, value) => rows.AddTerm(row, index, value));

    private void ReadCosts(int number) => nonzeros += ReadPairs(header.Variables, (index, value) =>
    {
        if (number == wantedObjective) costs[index] = value;
    });

    private int ReadPairs(int limit, Action<int, double> take)
    {
        int count = items.ReadIndex();
        for (int k = 0; k < count; k++) take(items.ReadIndex(limit), items.ReadFinite());
        return count;
    }

    private void ReadBounds(List<(double, double)> list, int count, Func<int, string> nameOf)
    {
        list.Clear();
        while (list.Count < count)
        {
            (double Lower, double Upper) range = items.NextKey() switch
            {
                '0' => (items.ReadNumber(), items.ReadNumber()),
                '1' => (double.NegativeInfinity, items.ReadNumber()),
                '2' => (items.ReadNumber(), double.PositiveInfinity),
                '3' => (double.NegativeInfinity, double.PositiveInfinity),
                '4' when items.ReadNumber() is var value => (value, value),
                '5' =>
                    throw items.Error(
                        "The model has complementarity constraints.", "Only equations and inequalities are solved."),
                _ => throw items.Error("The bounds are damaged or cut short."),
            };
            if (range.Lower > range.Upper && double.IsFinite(range.Lower - range.Upper))
            {
                string pair =
                    $"{NumberText.Format(range.Lower)} <= {nameOf(list.Count)} <= {NumberText.Format(range.Upper)}";
                crossings.Add((pair, range.Lower - range.Upper));
                range = (range.Upper, range.Lower);
            }

            if (!BoundFields.HaveRoom(range.Lower, range.Upper))
            {
                throw BoundFields.NoRoom(input.Path, 0, nameOf(list.Count), range);
            }

            // Moving a constraint's constant to its bounds must not bring a far one back within reach.
            list.Add(list == rowBounds ? FarBounds.Open(range.Lower, range.Upper) : range);
        }
    }

    private void SkipColumnCounts()
    {
        for (int count = items.ReadIndex(); count > 0; count--) items.ReadWhole();
    }

    private void SkipSuffix()
    {
        const int realValuesFlag = 4;
        bool isReal = (items.ReadIndex() & realValuesFlag) != 0;
        int count = items.ReadIndex();
        if (items.ReadName() is "sos" or "sosno")
        {
            throw items.Error("The model has special ordered sets.", "Only continuous models are solved.");
        }

        for (int entry = 0; entry < count; entry++)
        {
            // An index, then its value.
            items.ReadWhole();
            if (isReal) items.ReadNumber();
            else items.ReadWhole();
        }
    }

    private IEnumerable<string> ListWarnings()
    {
        if (header.IntegerVariable is not null) yield return "Integer variables are relaxed.";
        if (header.Objectives > 1 && objectiveNumber is null)
        {
            yield return "Of several objectives, only the first is used.";
        }
    }

    private Model Build()
    {
        if (bounds.Count < header.Variables || rowBounds.Count < header.Constraints || nonzeros < header.Nonzeros)
        {
            throw items.Error(
                "The file has fewer bounds or coefficients than its header declares.",
                "Check whether it was cut short.");
        }

        string[] names = [.. rowBounds.Select((_, row) => NameOfRow(row)), .. crossings.Select(pair => pair.Name)];
        rowBounds.AddRange(crossings.Select(pair => (pair.Gap, pair.Gap)));
        var variables = Enumerable.Range(0, bounds.Count);
        return new Model
        {
            Supplies = [0],
            Tails = new int[bounds.Count],
            Heads = new int[bounds.Count],
            Lower = [.. bounds.Select(range => range.Lower)],
            Upper = [.. bounds.Select(range => range.Upper)],
            Costs = [.. variables.Select(index => costs.GetValueOrDefault(index))],
            RowLower = [.. rowBounds.Select((range, row) => range.Lower - rows.ConstantOf(row))],
            RowUpper = [.. rowBounds.Select((range, row) => range.Upper - rows.ConstantOf(row))],
            SideRows = rows.ToMatrix(rowBounds.Count, bounds.Count),
            RowFunctions = rows.ToFunctions(),
            Expressions = objective.ToBatches(),
            Constant = objective.Constant,
            Maximizes = maximizes,
            Source = new ModelSource
            {
                IsGeneral = true,
                AmplOptions = new(header.Options, header.BoundTolerance, wantedObjective + 1),
                ArcNames = [.. variables.Select(NameOfVariable)],
                RowNames = names,
                AddedRows = crossings.Count,
                // In AMPL a variable starts at zero unless it is given a value.
                Guess = [.. variables.Select(index => guess.GetValueOrDefault(index))],
                Warnings = [.. ListWarnings()],
            },
        };
    }
}
