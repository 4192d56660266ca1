namespace Noxcb.Engine.Tests.NonlinearRows;

/// <summary>Each file maximises x + y within x² + x·y + y² ≤ 3, whose optimum is 2 at x = y = 1.</summary>
public class NonlinearFileTests
{
    private const string Mps = """
        NAME
        OBJSENSE
         MAX
        ROWS
         N gain
         L ellipse
        COLUMNS
         x gain 1
         y gain 1
        RHS
         rhs ellipse 3

        """;

    private const string Nl = """
        g3 1 1 0
         2 1 1 0 0
         1 0
         0 0
         2 0 0
         0 0 0 1
         0 0 0 0 0
         2 2
         0 0
         0 0 0 0 0
        C0
        o54
        4
        o5
        v0
        n2
        o2
        v0
        v1
        o5
        v1
        n2
        n-1
        O0 1
        n0
        r
        1 2
        b
        2 0
        2 0
        k1
        1
        J0 2
        0 0
        1 0
        G0 2
        0 1
        1 1

        """;

    private const string Dat = "p min 1 2\nh 1 * w*x^2\nh 1 1 x*x[2] + x[2] - 1\nt 1 2 -1\nv w 1 1\nv w 2 1\n"
        + "a 1 1 0.5 inf 1\na 1 1 0 inf 1\nr 1 -inf 2\no maximize";

    [Theory]
    [InlineData("m.mps", Mps + "QCMATRIX ellipse\n x x 1\n x y 0.5\n y x 0.5\n y y 1\nENDATA")]
    [InlineData("m.mps", Mps + "QSECTION ellipse\n x x 2\n x y 1\n y y 2\nENDATA")]
    [InlineData("m.nl", Nl)]
    [InlineData("m.dat", Dat)]
    public void A_nonlinear_row_is_read_and_written_whole(string name, string text)
    {
        var model = ModelFile.Read(TextModel.Open(text), name);
        Model[] copies = [model, Rewrite(model, ModelFormat.Dat), Rewrite(model, ModelFormat.Mps)];
        Assert.All(copies, copy => Assert.Equal(2, Solver.Solve(copy).Objective, 1e-7));
    }

    [Theory]
    [InlineData("m.dat", "p min 1 1\na 1 1 0 1 0\nh 1 1 x^2", 3, "no r line")]
    [InlineData("m.dat", "p min 1 1\na 1 1 0 1 0\nr 1 0 1\nh 1 1", 4, "EXPRESSION is missing")]
    [InlineData("m.dat", "p min 1 1\na 1 1 0 1 0\nr 1 0 1\nh 1 1 x^2 + 1/0", 4, "not a finite number")]
    [InlineData("m.mps", Mps + "QCMATRIX circle\n x x 1\nENDATA", 12, "no row")]
    [InlineData("m.mps", Mps + "QCMATRIX\n x x 1\nENDATA", 12, "names no row")]
    public void A_faulty_row_is_refused_at_its_line(string name, string text, int line, string cause)
    {
        var error = Assert.Throws<InputException>(() => ModelFile.Read(TextModel.Open(text), name));
        Assert.Equal(line, error.Line);
        Assert.Contains(cause, error.Message);
    }

    [Fact]
    public void A_row_that_is_not_quadratic_does_not_go_into_mps()
    {
        var model = TextModel.Read("p min 1 1\na 1 1 0 1 0\nr 1 0 1\nh 1 1 x^3");
        var error = Assert.Throws<NotSupportedException>(() => Rewrite(model, ModelFormat.Mps));
        Assert.Contains("side row", error.Message);
    }

    private static Model Rewrite(Model model, ModelFormat format) => ModelFile.Read(
        TextModel.Open(TextModel.Written(stream => ModelFile.Write(stream, model, format))), "m" + format.Endings[0]);
}
