using Noxcb.Engine.Text;

namespace Noxcb.Engine.Formats;

/// <summary>Reads MPS and QPS, as a model whose variables are loops and whose constraints are side rows.</summary>
internal sealed class MpsReader(MpsLines lines, GeneralProgram program)
{
    private readonly OrderedDictionary<string, ProgramRow> rows = program.Rows;
    private readonly OrderedDictionary<string, ProgramColumn> columns = program.Columns;
    private readonly Dictionary<string, string> firstSets = [];
    private string? objective, wantedObjective, lastColumn;

    /// <summary>The constraint that the products in hand belong to, or null for the objective.</summary>
    private int? productRow;

    private bool? maximizes;
    private bool isInteger;

    private List<string> Fields => lines.Fields;

    /// <summary>
    /// Most fixed files also read as free ones. If neither reading holds, the one that got further has the fault.
    /// </summary>
    public static Model Read(ModelInput input, ReadOptions options)
    {
        input.AllowRereading();
        try
        {
            return ReadAs(isFixed: false);
        }
        catch (InputException asFree) when (asFree.Line > 0)
        {
            try
            {
                return ReadAs(isFixed: true);
            }
            catch (InputException asFixed) when (asFixed.Line <= asFree.Line)
            {
                throw asFree;
            }
        }

        Model ReadAs(bool isFixed) => input.ReadTokens(
            input.Path,
            tokens => new MpsReader(new MpsLines(tokens, isFixed), new GeneralProgram(input.Path, options)).Read());
    }

    private Model Read()
    {
        while (lines.Next())
        {
            CutComment();
            switch (lines.Section)
            {
                case "ENDATA":
                    if (!GoesOn()) return Build();
                    break;
                case "CSECTION" or "SOS" or "INDICATORS":
                case var _ when lines.IsUnknownHeader:
                    throw lines.Error(
                        $"The section {(lines.IsHeader ? lines.Section : Excerpt.Quote(Fields[0]))} is not supported.",
                        "Only linear and quadratic constraints on continuous variables are solved.");
                case "QUADOBJ" or "QMATRIX" or "QSECTION" or "QCMATRIX" when lines.IsHeader: BeginProducts(); break;
                case "OBJSENSE" or "OBJSENS" when Fields.Count > 0: ReadSense(); break;
                case "OBJNAME" when Fields.Count > 0: wantedObjective = Fields[0]; break;
                case var _ when lines.IsHeader: break;
                case "ROWS" or "LAZYCONS" or "USERCUTS": ReadRow(); break;
                case "COLUMNS": ReadColumn(); break;
                case "RHS" or "RANGES": ReadRightSides(); break;
                case "BOUNDS": ReadBound(); break;
                case "QUADOBJ" or "QMATRIX" or "QSECTION" or "QCMATRIX": ReadProducts(); break;
                default:
                    throw lines.Error(
                    $"{Excerpt.Quote(Fields[0])} is no section of an MPS file.",
                    "Begin with NAME or ROWS, or put * before a comment.");
            }
        }

        throw lines.Error("The file ends before ENDATA.", "Check whether it was cut short.");
    }

    private void ReadSense() => maximizes = Fields[0].ToUpperInvariant() switch
    {
        "MAX" or "MAXIMIZE" or "MAXIMISE" => true,
        "MIN" or "MINIMIZE" or "MINIMISE" => false,
        _ => throw lines.Error($"The sense is {Excerpt.Quote(Fields[0])}.", "Write MAX or MIN."),
    };

    private void ReadRow()
    {
        if (Fields is not [[var letter], var name]
            || char.ToUpperInvariant(letter) is not (('N' or 'E' or 'L' or 'G') and var type))
        {
            throw lines.Error("This is not a row.", "In ROWS, write N, E, L or G and a name.");
        }

        if (name == objective || rows.ContainsKey(name))
        {
            throw lines.Error($"The row {Excerpt.Quote(name)} comes twice.", "Rename one.");
        }

        if (type == 'N' && objective is null && (wantedObjective ?? name) == name) objective = name;
        else rows.Add(name, new ProgramRow(type));
    }

    private void ReadColumn()
    {
        if (Fields is [_, var marker, var kind] && marker.Equals("'MARKER'", StringComparison.OrdinalIgnoreCase))
        {
            if (kind.Contains("SOS", StringComparison.OrdinalIgnoreCase))
            {
                throw lines.Error("Special ordered sets are not supported.", "Remove them.");
            }

            isInteger = kind.Contains("INTORG", StringComparison.OrdinalIgnoreCase);
            return;
        }

        if (lines.LacksName && lastColumn is not null) Fields.Insert(0, lastColumn);
        if (Fields.Count is not (3 or 5)) throw lines.LayoutError("COLUMN ROW VALUE [ROW VALUE]");
        if (isInteger) program.Relax(Fields[0], lines.Line);
        int index = program.ColumnOf(lastColumn = Fields[0]);
        var column = columns.GetAt(index).Value;
        column.IsMarked |= isInteger;
        for (int field = 1; field < Fields.Count; field += 2)
        {
            if (Fields[field] == objective) column.Cost += lines.Finite(field + 1);
            else program.Terms.AddTerm(Find(rows, "row", field), index, lines.Finite(field + 1));
        }
    }

    /// <summary>
    /// An odd number of fields shows that the set is named. The objective's right side is minus its constant.
    /// </summary>
    private void ReadRightSides()
    {
        if (Fields.Count is < 2 or > 5) throw lines.LayoutError("SET ROW VALUE [ROW VALUE]");
        if (Fields.Count % 2 == 1 && !IsFirstSet(Fields[0])) return;
        for (int field = Fields.Count % 2; field < Fields.Count; field += 2)
        {
            if (Fields[field] == objective && lines.Section == "RHS") program.Constant = 0 - lines.Finite(field + 1);
            if (Fields[field] == objective) continue;
            var row = rows.GetAt(Find(rows, "row", field)).Value;
            if (lines.Section == "RHS") row.RightSide = lines.Bound(field + 1);
            else row.Range = lines.Bound(field + 1);
            row.Line = lines.Line;
        }
    }

    private void ReadBound()
    {
        string type = Fields[0].ToUpperInvariant();
        bool needsValue = ProgramColumn.NeedsValue(type);
        if (Fields.Count > 4 || Fields.Count < (needsValue ? 3 : 2)) throw lines.LayoutError("TYPE SET COLUMN VALUE");
        int field = Fields.Count == 4 || (Fields.Count == 3 && !needsValue && columns.ContainsKey(Fields[2])) ? 2 : 1;
        var column = columns.GetAt(Find(columns, "column", field)).Value;
        if (field == 2 && !IsFirstSet(Fields[1])) return;
        if (ProgramColumn.IsDiscrete(type)) program.Relax(Fields[field], lines.Line);
        column.Line = lines.Line;
        if (column.TrySetBound(type, needsValue ? lines.Bound(field + 1) : 0)) return;
        throw lines.Error($"There is no bound type {Excerpt.Quote(Fields[0])}.", "Write LO, UP, FX, FR, MI or PL.");
    }

    private void BeginProducts()
    {
        bool isOfRow = lines.Section == "QCMATRIX" || (Fields.Count > 0 && Fields[0] != objective);
        if (isOfRow && Fields.Count == 0) throw lines.Error("QCMATRIX names no row.", "Write 'QCMATRIX ROW'.");
        productRow = isOfRow ? Find(rows, "row", 0) : null;
    }

    /// <summary>
    /// QCMATRIX lists all of Q and means xᵀQx. The others mean half of it: QMATRIX lists all of Q, and QUADOBJ and
    /// QSECTION one triangle.
    /// </summary>
    private void ReadProducts()
    {
        if (Fields.Count is not (3 or 5)) throw lines.LayoutError("COLUMN COLUMN VALUE");
        for (int field = 1; field < Fields.Count; field += 2)
        {
            int first = Find(columns, "column", 0);
            int second = Find(columns, "column", field);
            bool isHalved = lines.Section != "QCMATRIX" && (first == second || lines.Section == "QMATRIX");
            var product = new QuadraticTerm(first, second, lines.Finite(field + 1) / (isHalved ? 2 : 1));
            if (productRow is { } row) program.Terms.AddProduct(row, product);
            else program.Products.Add(product);
        }
    }

    private bool IsFirstSet(string name)
    {
        if (firstSets.TryAdd(lines.Section, name) || firstSets[lines.Section] == name) return true;
        program.Warnings.Add(
            $"{lines.Section} has several sets, and only {Excerpt.Quote(firstSets[lines.Section])} is used.");
        return false;
    }

    private int Find<T>(OrderedDictionary<string, T> items, string kind, int field) =>
        items.IndexOf(Fields[field]) is >= 0 and int index
        ? index
        : throw lines.Error(
            $"There is no {kind} {Excerpt.Quote(Fields[field])}.",
            $"Correct the name, or add it to {kind.ToUpperInvariant()}S.");

    /// <summary>Some writers put the quadratic part after a first ENDATA, under a second NAME.</summary>
    private bool GoesOn()
    {
        if (!lines.NextOrNone()) return false;
        long line = lines.Line;
        if (lines is { IsHeader: true, Section: "NAME" }) lines.NextOrNone();
        if (lines is { IsHeader: true, Section: "QUADOBJ" or "QMATRIX" or "QSECTION" or "QCMATRIX" })
        {
            BeginProducts();
            return true;
        }

        program.Warnings.Add(FormattableString.Invariant($"The text after ENDATA, from line {line}, is not read."));
        return false;
    }

    /// <summary>A field that begins with $ where a row's name could stand begins a comment, unless it is one.</summary>
    private void CutComment()
    {
        int start = Fields.Count > 2 ? Fields.FindIndex(2, field => field[0] == '$' && !IsKnown(field)) : -1;
        if (start >= 0) Fields.RemoveRange(start, Fields.Count - start);

        bool IsKnown(string name) => name == objective || rows.ContainsKey(name) || columns.ContainsKey(name);
    }

    private Model Build()
    {
        if (wantedObjective != null && objective is null)
        {
            throw lines.Error("OBJNAME names no N row.", "Correct the name.");
        }

        program.Maximizes = maximizes ?? lines.HasMaximizeComment;
        return program.Build();
    }
}
