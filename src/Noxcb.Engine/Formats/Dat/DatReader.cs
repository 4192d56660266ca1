using System.Text;

namespace Noxcb.Engine.Formats;

/// <summary>Reads model.dat, handing each line to the part of the model that it belongs to.</summary>
internal sealed class DatReader(Tokenizer tokens)
{
    private const string HeaderLayout = "p min NODES ARCS";

    public Model Read()
    {
        var network = ReadHeader();
        var rows = new SideRowLines(tokens, network.DeclaredArcs);
        var objective = new ObjectiveLines(tokens, network.DeclaredArcs);
        while (NextKind() is { } kind)
        {
            switch (kind)
            {
                case 'a': network.ReadArc(); break;
                case 'n': network.ReadSupply(); break;
                case 'r': rows.ReadRow(); break;
                case 't': rows.ReadTerm(); break;
                case 'q': objective.ReadQuadraticTerm(); break;
                case 'o': objective.ReadOption(); break;
                default: throw Refusal(kind);
            }

            tokens.ExpectEndOfLine();
        }

        network.Finish();
        var (rowLower, rowUpper, sideRows) = rows.Finish();
        return new Model
        {
            Supplies = network.Supplies,
            Tails = network.Tails,
            Heads = network.Heads,
            Lower = network.Lower,
            Upper = network.Upper,
            Costs = network.Costs,
            RowLower = rowLower,
            RowUpper = rowUpper,
            SideRows = sideRows,
            Family = objective.Family,
            QuadraticTerms = [.. objective.QuadraticTerms],
            Maximizes = objective.Maximizes,
        };
    }

    private NetworkLines ReadHeader()
    {
        if (NextKind() != 'p')
        {
            throw tokens.Error("The model does not begin with a p line.", $"Put '{HeaderLayout}' before other lines.");
        }

        tokens.Layout = HeaderLayout;
        var problem = tokens.ReadField("The word min");
        if (!Ascii.EqualsIgnoreCase(problem, "min"u8))
        {
            throw tokens.LayoutError($"The problem type {Excerpt.Quote(problem)} is not supported.");
        }

        int nodes = tokens.ReadInteger("NODES", 0, DeclaredSize.Largest);
        int arcs = tokens.ReadInteger("ARCS", 0, DeclaredSize.Largest);
        tokens.ExpectEndOfLine();
        return new NetworkLines(tokens, nodes, arcs);
    }

    /// <summary>The letter, in lower case, of the next line that is not a comment; null at the end.</summary>
    private char? NextKind()
    {
        while (tokens.NextLine())
        {
            var word = tokens.NextField();
            char kind = char.ToLowerInvariant((char)word[0]);

            // DIMACS generators draw rules such as "c-----", with no blank after the letter.
            if (kind is 'c' or '#') continue;
            return word.Length == 1 ? kind : throw UnknownKind(word);
        }

        return null;
    }

    private InputException Refusal(char kind) => kind switch
    {
        'p' => tokens.Error("This is a second p line.", "Keep one model, with one p line, in a file."),
        'g' => tokens.Error("Gains (g lines) are not supported.", "State the lossy balances as side rows."),
        'e' or 'v' => tokens.Error(
            "Expressions (e and v lines) are not supported.", "Use q lines, or the library's IObjective."),
        'd' => ObjectiveLines.FractionalRefusal(tokens),
        _ => UnknownKind([(byte)kind]),
    };

    private InputException UnknownKind(ReadOnlySpan<byte> word) => tokens.Error(
        $"A line cannot begin with {Excerpt.Quote(word)}.",
        "Begin it with p, n, a, r, t, q or o and a space, or with c for a comment.");
}
