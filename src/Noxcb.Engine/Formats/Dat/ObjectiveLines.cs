using System.Text;
using Noxcb.Engine.Text;

namespace Noxcb.Engine.Formats;

/// <summary>The q, d and o lines of model.dat.</summary>
internal sealed class ObjectiveLines(Tokenizer tokens, int arcCount)
{
    private readonly List<QuadraticTerm> products = [];
    private readonly Dictionary<int, double> denominator = [];
    private CostFamily family;
    private bool maximizes;
    private long denominatorLine;

    public bool TryRead(char kind)
    {
        if (kind == 'q') ReadQuadraticTerm();
        else if (kind == 'd') ReadDenominatorTerm();
        else if (kind == 'o') ReadOption();
        return kind is 'q' or 'd' or 'o';
    }

    public Model AddTo(Model model)
    {
        bool isRatio = family.Kind == CostFamilyKind.Fractional;
        if (denominator.Count > 0 && !isRatio)
        {
            throw new InputException(
                tokens.Path, denominatorLine, "The objective has no denominator.", "Add 'o fractional BETA GAMMA'.");
        }

        return new Model(model)
        {
            Family = family,
            Denominator = isRatio
                ? [.. Enumerable.Range(0, model.ArcCount).Select(index => denominator.GetValueOrDefault(index))]
                : [],
            QuadraticTerms = [.. model.QuadraticTerms, .. products],
            Maximizes = maximizes || model.Maximizes,
        };
    }

    private void ReadDenominatorTerm()
    {
        tokens.Layout = "d ARC COEF";
        denominatorLine = tokens.Line;
        int arc = tokens.ReadIndex("ARC", arcCount);
        if (!denominator.TryAdd(arc, tokens.ReadFinite("COEF")))
        {
            throw tokens.Error($"Arc {arc + 1} has a second d line.", "Keep one.");
        }
    }

    private void ReadQuadraticTerm()
    {
        tokens.Layout = "q ARC ARC COEF";
        int first = tokens.ReadIndex("The first ARC", arcCount);
        int second = tokens.ReadIndex("The second ARC", arcCount);
        products.Add(new QuadraticTerm(first, second, tokens.ReadFinite("COEF")));
    }

    private void ReadOption()
    {
        tokens.Layout = "o maximize";
        var name = tokens.NextField();
        if (Ascii.EqualsIgnoreCase(name, "maximize"u8)) maximizes = true;
        else if (Ascii.EqualsIgnoreCase(name, "eio1"u8)) SetFamily(ReadEio1());
        else if (Ascii.EqualsIgnoreCase(name, "namur"u8)) SetFamily(ReadNamur());
        else if (Ascii.EqualsIgnoreCase(name, "fractional"u8)) SetFamily(ReadRatio());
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

    private CostFamily ReadRatio()
    {
        tokens.Layout = "o fractional BETA GAMMA";
        return new(CostFamilyKind.Fractional, tokens.ReadFinite("BETA"), tokens.ReadFinite("GAMMA"), 0);
    }

    private double ReadDivisor(string name)
    {
        double value = tokens.ReadFinite(name);
        if (value != 0) return value;
        throw tokens.Error($"{name} is zero, and the Namur function divides by it.", "Give a nonzero constant.");
    }

    private void SetFamily(CostFamily chosen)
    {
        if (family.Kind != CostFamilyKind.Linear)
        {
            throw tokens.Error("An earlier o line already replaces the linear cost.", "Keep one of the two.");
        }

        family = chosen;
    }

    private InputException UnknownOption(ReadOnlySpan<byte> name) => tokens.Error(
        $"There is no objective option {Excerpt.Quote(name)}.",
        "Write 'o eio1 K1 K2 K3', 'o namur C1 C2 C3', 'o fractional BETA GAMMA' or 'o maximize'; minimising "
        + "needs no line.");
}
