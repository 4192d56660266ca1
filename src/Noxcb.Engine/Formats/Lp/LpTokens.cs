using System.Globalization;
using System.Text.RegularExpressions;
using Noxcb.Engine.Text;

namespace Noxcb.Engine.Formats;

internal enum LpKind
{
    /// <summary>A keyword that begins a section, in its usual spelling.</summary>
    Section,
    Name,
    Number,

    /// <summary>One of &lt;, &gt; and =, however it was written.</summary>
    Relation,

    /// <summary>Any other single character.</summary>
    Mark,
    EndOfFile,
}

internal readonly record struct LpToken(LpKind Kind, string Text, long Line, double Value = 0);

/// <summary>Splits a file in CPLEX's LP format into tokens, of which any number can be looked at ahead.</summary>
internal sealed partial class LpTokens(Tokenizer lines)
{
    private const string Marks = "+-*^:[]/", EndsOfName = "+-*^:<>=";

    private static readonly Dictionary<string, string> Sections = ListSections();

    private readonly List<LpToken> ahead = [];
    private readonly HashSet<string> keywordsUsedAsNames = [];
    private int next;
    private string? lastSection;

    /// <summary>GLPK can only write an objective's constant in a comment, which no reader counts.</summary>
    public double CommentedConstant { get; private set; }

    public LpToken this[int offset]
    {
        get
        {
            while (next + offset >= ahead.Count) ReadLine();
            return ahead[next + offset];
        }
    }

    public LpToken Take()
    {
        var token = this[0];
        if (++next < ahead.Count) return token;
        ahead.Clear();
        next = 0;
        return token;
    }

    public bool TryTake(string mark)
    {
        bool isThere = IsMark(0, mark);
        if (isThere) Take();
        return isThere;
    }

    public bool IsMark(int offset, string mark) => this[offset].Kind == LpKind.Mark && this[offset].Text == mark;

    /// <summary>Refuses the next token, in whose place something else belongs.</summary>
    public InputException Unexpected(string wanted) => this[0].Kind == LpKind.EndOfFile
        ? Error($"The file ends where {wanted} belongs.", "Check whether it was cut short.")
        : Error(
            $"{Excerpt.Quote(this[0].Text)} stands where {wanted} belongs.", "Correct this line or the one before.");

    public InputException Error(string cause, string fix) => new(lines.Path, this[0].Line, cause, fix);

    private static Dictionary<string, string> ListSections()
    {
        string[] spellings =
        [
            "Minimize|minimise|minimum|min", "Maximize|maximise|maximum|max",
            "Subject To|such that|st|s.t.|st.|lazy constraints|user cuts", "Bounds|bound",
            "Generals|general|gen|integers|integer|int", "Binaries|binary|bin", "Semi-continuous|semis|semi", "SOS",
                "End",
            "General Constraints|PWLObj|Scenario",
        ];
        return spellings.Select(group => group.Split('|'))
            .SelectMany(group => group.Select(word => KeyValuePair.Create(word, group[0])))
            .ToDictionary(StringComparer.OrdinalIgnoreCase);
    }

    [GeneratedRegex(@"^\s*([a-z][a-z.\-]*)(\s+(to|that|constraints|cuts))?(?=\s|$)", RegexOptions.IgnoreCase)]
    private static partial Regex FirstWords();

    [GeneratedRegex(@"\G(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", RegexOptions.ECMAScript)]
    private static partial Regex Numeral();

    [GeneratedRegex(@"\\\* constant term = (\S+) \*\\")]
    private static partial Regex ConstantComment();

    private void ReadLine()
    {
        if (!lines.NextLine())
        {
            ahead.Add(new LpToken(LpKind.EndOfFile, "", lines.Line));
            return;
        }

        string text = Excerpt.Decode(lines.WholeLine);
        if (text.IndexOf('\\') is >= 0 and int comment)
        {
            if (NumberText.TryParse(ConstantComment().Match(text).Groups[1].Value, out double value))
            {
                CommentedConstant = value;
            }

            text = text[..comment];
        }

        for (int place = ReadKeyword(text); place < text.Length;)
        {
            place = text[place] <= ' ' ? place + 1 : ReadToken(text, place);
        }
    }

    /// <summary>
    /// A keyword is alone on its line, or else begins it without an indent and is not used as a name would be. In a
    /// list of variables, one of their names is none. Returns where the rest of the line begins.
    /// </summary>
    private int ReadKeyword(string text)
    {
        var match = FirstWords().Match(text);
        if (!match.Success) return 0;
        string words = match.Groups[1].Value + (match.Groups[3].Success ? " " + match.Groups[3].Value : "");
        if (!Sections.TryGetValue(words, out string? section)) return 0;
        var rest = text.AsSpan(match.Length).Trim();
        bool isName = rest is [':' or '<' or '>' or '=', ..] || rest.Equals("free", StringComparison.OrdinalIgnoreCase);
        bool isIndented = text[0] <= ' ';
        if (!rest.IsEmpty && (isName || (isIndented && lastSection is not null))) return 0;
        bool listsNames = lastSection is "Generals" or "Binaries" or "Semi-continuous";
        if (listsNames && keywordsUsedAsNames.Contains(words) && (isIndented || section != "End")) return 0;
        lastSection = section;
        ahead.Add(new LpToken(LpKind.Section, section, lines.Line));
        return match.Length;
    }

    private int ReadToken(string text, int start)
    {
        char first = text[start];
        if (first is '<' or '>' or '=')
        {
            bool isPair = start + 1 < text.Length && (text[start + 1] is '<' or '>' or '=');
            char relation = first == '=' && isPair ? text[start + 1] : first;
            ahead.Add(new LpToken(LpKind.Relation, relation.ToString(), lines.Line));
            return start + (isPair ? 2 : 1);
        }

        // A slash divides only a bracket, and is otherwise a letter.
        if (Marks.Contains(first) && (first != '/' || text.AsSpan(0, start).TrimEnd() is [] or [.., ']']))
        {
            ahead.Add(new LpToken(LpKind.Mark, first.ToString(), lines.Line));
            return start + 1;
        }

        if ((char.IsAsciiDigit(first) || first == '.') && Numeral().Match(text, start) is { Success: true } numeral)
        {
            double value = double.Parse(numeral.Value, CultureInfo.InvariantCulture);
            ahead.Add(new LpToken(LpKind.Number, numeral.Value, lines.Line, value));
            return start + numeral.Length;
        }

        int end = FindEndOfName(text, start);
        string name = text[start..end];
        if (Sections.ContainsKey(name)) keywordsUsedAsNames.Add(name);
        ahead.Add(new LpToken(LpKind.Name, name, lines.Line));
        return end;
    }

    /// <summary>A name may hold brackets of its own, as in x[1,-2].</summary>
    private static int FindEndOfName(string text, int start)
    {
        int end = start + 1;
        for (int depth = 0; end < text.Length && text[end] > ' '; end++)
        {
            depth += text[end] == '[' ? 1 : text[end] == ']' ? -1 : 0;
            if (depth < 0 || (depth == 0 && EndsOfName.Contains(text[end]))) break;
        }

        return end;
    }
}
