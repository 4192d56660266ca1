using System.Buffers.Binary;
using Noxcb.Engine.Text;
using static System.FormattableString;

namespace Noxcb.Engine.Formats;

/// <summary>
/// The letters and numbers after a .nl file's header, which are the same in its text and binary forms.
/// </summary>
internal abstract class NlItems
{
    protected const string Remedy = "Write the file again from the modelling system.";

    /// <summary>The letter that begins the next item, or null at the end of the file.</summary>
    public abstract char? NextKey();

    public abstract double ReadNumber();

    /// <summary>Reads a whole number, which takes this many bytes in the binary form.</summary>
    public abstract double ReadWhole(int bytes = 4);

    public abstract string ReadName();

    public abstract InputException Error(string cause, string fix = Remedy);

    public int ReadIndex(int count = DeclaredSize.Largest) =>
        ReadWhole() is var value && value >= 0 && value < count && double.IsInteger(value)
        ? (int)value
        : throw Error($"The index or count {NumberText.Format(value)} is out of range.");

    public double ReadFinite() => ReadNumber() is var value && double.IsFinite(value)
        ? value
        : throw Error("A coefficient is not a finite number.");

    protected InputException CutShort() => Error("The file is cut short.");

    public sealed class Text(Tokenizer tokens) : NlItems
    {
        public override char? NextKey()
        {
            if (!tokens.Rest.IsEmpty) throw Error($"The line has an extra field, {Excerpt.Quote(tokens.NextField())}.");
            if (!Reach()) return null;
            char key = (char)tokens.Rest[0];
            tokens.Skip(1);
            return key;
        }

        public override double ReadNumber() => Reach() ? tokens.ReadNumber("The value") : throw CutShort();

        public override double ReadWhole(int bytes = 4) => ReadNumber();

        public override string ReadName() => Excerpt.Decode(tokens.NextField());

        public override InputException Error(string cause, string fix = Remedy) => tokens.Error(cause, fix);

        private bool Reach()
        {
            while (tokens.Rest.IsEmpty)
            {
                if (!tokens.NextLine()) return false;
                tokens.CutAt('#');
            }

            return true;
        }
    }

    public sealed class Binary(Stream stream, string path, bool isBigEndian) : NlItems
    {
        private const int LongestName = 1000;

        private readonly byte[] buffer = new byte[LongestName];
        private long position;

        public override char? NextKey()
        {
            position++;
            return stream.ReadByte() is >= 0 and int key ? (char)key : null;
        }

        public override double ReadNumber() => BinaryPrimitives.ReadDoubleLittleEndian(Take(8, isBigEndian));

        public override double ReadWhole(int bytes = 4) => bytes == 2
            ? BinaryPrimitives.ReadInt16LittleEndian(Take(2, isBigEndian))
            : BinaryPrimitives.ReadInt32LittleEndian(Take(4, isBigEndian));

        public override string ReadName() => Excerpt.Decode(Take(ReadIndex(LongestName), reverse: false));

        public override InputException Error(string cause, string fix = Remedy) =>
            new(path, 0, Invariant($"{cause.TrimEnd('.')}, {position} bytes after the header."), fix);

        private Span<byte> Take(int count, bool reverse)
        {
            var bytes = buffer.AsSpan(0, count);
            if (stream.ReadAtLeast(bytes, count, throwOnEndOfStream: false) < count) throw CutShort();
            position += count;
            if (reverse) bytes.Reverse();
            return bytes;
        }
    }
}
