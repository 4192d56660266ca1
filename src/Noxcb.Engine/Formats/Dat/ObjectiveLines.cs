using System.Text;

namespace Noxcb.Engine.Formats;

/// <summary>The q and o lines of model.dat.</summary>
internal sealed class ObjectiveLines(Tokenizer tokens, int arcCount)
{
    public List<QuadraticTerm> QuadraticTerms { get; } = [];

    public CostFamily Family { get; private set; }

    public bool Maximizes { get; private set; }

    public static InputException FractionalRefusal(Tokenizer tokens) => tokens.Error(
        "Fractional objectives (o fractional and d lines) are not supported.", "Use the library's IObjective.");

    public void ReadQuadraticTerm()
    {
        tokens.Layout = "q ARC ARC COEF";
        int first = tokens.ReadIndex("The first ARC", arcCount);
        int second = tokens.ReadIndex("The second ARC", arcCount);
        QuadraticTerms.Add(new QuadraticTerm(first, second, tokens.ReadFinite("COEF")));
    }

    public void ReadOption()
    {
        tokens.Layout = "o maximize";
        var name = tokens.NextField();
        if (Ascii.EqualsIgnoreCase(name, "maximize"u8)) Maximizes = true;
        else if (Ascii.EqualsIgnoreCase(name, "eio1"u8)) SetFamily(ReadEio1());
        else if (Ascii.EqualsIgnoreCase(name, "namur"u8)) SetFamily(ReadNamur());
        else if (Ascii.EqualsIgnoreCase(name, "fractional"u8)) throw FractionalRefusal(tokens);
        else throw UnknownOption(name);
    }

    private CostFamily ReadEio1()
    {
        tokens.Layout = "o eio1 K1 K2 K3";
        return new(CostFamilyKind.Eio1, tokens.ReadFinite("K1"), tokens.ReadFinite("K2"), tokens.ReadFinite("K3"));
    }

    private CostFamily ReadNamur()
    {
        tokens.Layout = "o namur C1 C2 C3";
        return new(CostFamilyKind.Namur, ReadDivisor("C1"), ReadDivisor("C2"), ReadDivisor("C3"));
    }

    private double ReadDivisor(string name)
    {
        double value = tokens.ReadFinite(name);
        if (value != 0) return value;
        throw tokens.Error($"{name} is zero, and the Namur function divides by it.", "Give a nonzero constant.");
    }

    private void SetFamily(CostFamily family)
    {
        if (Family.Kind != CostFamilyKind.Linear)
        {
            throw tokens.Error("An earlier o line already replaces the linear cost.", "Keep one of the two.");
        }

        Family = family;
    }

    private InputException UnknownOption(ReadOnlySpan<byte> name) => tokens.Error(
        $"There is no objective option {Excerpt.Quote(name)}.",
        "Write 'o eio1 K1 K2 K3', 'o namur C1 C2 C3' or 'o maximize'; minimising needs no line.");
}
