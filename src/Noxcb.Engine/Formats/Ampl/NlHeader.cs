using System.Text;
using Noxcb.Engine.Text;

namespace Noxcb.Engine.Formats;

/// <summary>The ten lines of text that open a .nl file (Gay, "Writing .nl Files").</summary>
internal sealed class NlHeader
{
    public const int LineCount = 10;

    /// <summary>The line that counts the integer variables.</summary>
    public const int LineOfIntegers = 7;

    private const int LongestLine = 1000;

    private readonly string path;
    private readonly double[][] lines = new double[LineCount][];

    public NlHeader(Stream stream, string path)
    {
        this.path = path;
        int kind = stream.ReadByte() | 0x20;
        if (kind is not ('g' or 'b'))
        {
            throw new InputException(
                path, 1, "The file begins with neither g nor b.", "Name a .nl file from AMPL or Pyomo.");
        }

        IsBinary = kind == 'b';
        for (int line = 1; line <= LineCount; line++) lines[line - 1] = ReadNumbers(stream, line);
        Options = [.. Enumerable.Range(1, Math.Min(9, this[1, 0])).Select(place => lines[0].ElementAtOrDefault(place))];
        if (this[2, 5] > 0)
        {
            throw new InputException(
                path, 2, "The model has logical constraints.", "Only equations and inequalities are solved.");
        }

        if (this[6, 1] > 0)
        {
            throw new InputException(path, 6, "The model calls imported functions.", "Write them out as formulas.");
        }
    }

    public bool IsBinary { get; }

    public bool IsBigEndian => this[6, 2] == 2;

    /// <summary>AMPL's own settings, which the .sol file must repeat.</summary>
    public double[] Options { get; }

    /// <summary>A tolerance that follows the options when the second of them is 3.</summary>
    public double? BoundTolerance => Options is [_, 3, ..] ? lines[0].ElementAtOrDefault(Options.Length + 1) : null;

    public int Variables => this[2, 0];

    public int Constraints => this[2, 1];

    public int Objectives => this[2, 2];

    /// <summary>The entries of the constraints and of the objectives.</summary>
    public long Nonzeros => (long)this[8, 0] + this[8, 1];

    /// <summary>An integer variable, if there is one. They come last among each kind of variable.</summary>
    public int? IntegerVariable => this[7, 2] > 0 ? this[5, 2] - 1
        : this[7, 3] > 0 ? this[5, 0] - 1
        : this[7, 4] > 0 ? Math.Max(this[5, 0], this[5, 1]) - 1
        : this[7, 0] + this[7, 1] > 0 ? Variables - this[7, 0] - this[7, 1]
        : null;

    private int this[int line, int place] =>
        lines[line - 1].ElementAtOrDefault(place) is >= 0 and <= DeclaredSize.Largest and var count
        ? (int)count
        : throw new InputException(
            path, line, $"A count is not from 0 to {DeclaredSize.Largest}.", "Write the file again.");

    private double[] ReadNumbers(Stream stream, int line)
    {
        var text = new StringBuilder();
        for (int next; (next = stream.ReadByte()) != '\n'; text.Append((char)next))
        {
            if (next < 0 || text.Length > LongestLine) throw Damaged();
        }

        string[] words = text.ToString().Split('#')[0].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        return Array.ConvertAll(words, word => NumberText.TryParse(word, out double value) ? value : throw Damaged());

        InputException Damaged() => new(path, line, "The header is damaged or cut short.", "Write the file again.");
    }
}
