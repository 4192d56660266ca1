using System.Text;
using Noxcb.Engine.Text;

namespace Noxcb.Engine.Formats;

/// <summary>Reads what <see cref="CheckpointWriter"/> writes. The closing line proves the file whole.</summary>
internal sealed class CheckpointReader(Tokenizer tokens)
{
    private const string Remedy = "Use another .ph0 or .p2n file, or solve without one.";

    public Checkpoint Read()
    {
        ReadVersion();
        var (flows, arcStates) = ReadArcs(ReadSectionSize("arcs"));
        var nodeStates = ReadStates(ReadSectionSize("nodes"));
        var rowStates = ReadStates(ReadSectionSize("rows"));
        ReadKeyword("end");
        tokens.ExpectEndOfLine();
        if (tokens.NextLine()) throw tokens.Error("The checkpoint goes on after its end line.", Remedy);
        return new Checkpoint(flows, arcStates, nodeStates, rowStates);
    }

    private void ReadVersion()
    {
        if (!tokens.NextLine() || !Ascii.EqualsIgnoreCase(tokens.NextField(), CheckpointWriter.Signature))
        {
            throw tokens.Error("This is not a checkpoint: it does not begin with 'noxcb-checkpoint'.", Remedy);
        }

        tokens.Layout = "noxcb-checkpoint VERSION";
        int version = tokens.ReadInteger("VERSION", 1, int.MaxValue);
        if (version > CheckpointWriter.Version)
        {
            throw tokens.Error(
                $"The checkpoint has format version {version}, and this release reads {CheckpointWriter.Version}.",
                "Use the newer release that wrote it, or solve without it.");
        }

        tokens.ExpectEndOfLine();
    }

    private (double[] Flows, VariableState[] States) ReadArcs(int count)
    {
        tokens.Layout = "STATE FLOW";
        double[] flows = [];
        VariableState[] states = [];
        for (int arc = 0; arc < count; arc++)
        {
            RequireLine();
            DeclaredSize.Reach(ref flows, arc, count);
            DeclaredSize.Reach(ref states, arc, count);
            states[arc] = ToState(tokens.NextField());
            flows[arc] = tokens.ReadFinite("FLOW");
            tokens.ExpectEndOfLine();
        }

        return (flows, states);
    }

    private VariableState[] ReadStates(int count)
    {
        tokens.Layout = "STATES";
        VariableState[] states = [];
        for (int filled = 0; filled < count;)
        {
            RequireLine();
            var letters = tokens.NextField();
            if (letters.Length > count - filled) throw tokens.Error($"The section has over {count} states.", Remedy);
            DeclaredSize.Reach(ref states, filled + letters.Length - 1, count);
            for (int place = 0; place < letters.Length; place++) states[filled++] = ToState(letters.Slice(place, 1));
            tokens.ExpectEndOfLine();
        }

        return states;
    }

    private VariableState ToState(ReadOnlySpan<byte> letter)
    {
        int state = CheckpointWriter.StateLetters.IndexOf((byte)char.ToUpperInvariant((char)letter[0]));
        if (state >= 0 && letter.Length == 1) return (VariableState)state;
        throw tokens.Error($"{Excerpt.Quote(letter)} is not one of the states L, U, B and S.", Remedy);
    }

    private int ReadSectionSize(string section)
    {
        ReadKeyword(section);
        tokens.Layout = $"{section} COUNT";
        int count = tokens.ReadInteger("COUNT", 0, DeclaredSize.Largest);
        tokens.ExpectEndOfLine();
        return count;
    }

    private void ReadKeyword(string keyword)
    {
        RequireLine();
        tokens.Layout = keyword;
        if (Ascii.EqualsIgnoreCase(tokens.NextField(), keyword)) return;
        throw tokens.Error($"The checkpoint is damaged: '{keyword}' belongs here.", Remedy);
    }

    private void RequireLine()
    {
        if (!tokens.NextLine()) throw tokens.Error("The checkpoint is cut short.", Remedy);
    }
}
