using System.IO.Compression;
using System.Text;
using Noxcb.Engine.Text;
using Noxcb.Tests;

namespace Noxcb.Engine.Tests.Formats;

public sealed class ModelRefusalTests : IDisposable
{
    private const string Start = "p min 2 1\na 1 2 0 5 1\n";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("", 0, "does not begin with a p line")]
    [InlineData("c note\na 1 2 0 5 1\n", 2, "does not begin with a p line")]
    [InlineData("p sp 2 1\n", 1, "'sp' is not supported")]
    [InlineData("p min 2\n", 1, "ARCS is missing")]
    [InlineData("p min 2 -1\n", 1, "ARCS is -1")]
    [InlineData("p min 2 2000000000\n", 1, "ARCS is 2000000000")]
    [InlineData("p min 200000000 0\n", 1, "can have no arc")]
    [InlineData("p min 2 2\r\n\r\na 1 2 0 5 1\r\n", 1, "declares 2 arcs, and the file has 1")]
    [InlineData("p min 2 1\r\n\r\na 1 3 0 5 1\r\n", 3, "HEAD is 3")]
    [InlineData("p min 2 1\na 0 2 0 5 1\n", 2, "TAIL is 0")]
    [InlineData("p min 2 1\na 1.5 2 0 5 1\n", 2, "TAIL is 1.5")]
    [InlineData("p min 2 1\na 1 2 0 5\n", 2, "COST is missing")]
    [InlineData("p min 2 1\na 1 2 0 5 1 7 8\n", 2, "extra field, '8'")]
    [InlineData("p min 2 1\na 1 2 6 5 1\n", 2, "between LOW 6 and CAP 5")]
    [InlineData("p min 2 1\na 1 2 inf inf 1\n", 2, "between LOW inf and CAP inf")]
    [InlineData("p min 2 1\na 1 2 0 NaN 1\n", 2, "CAP is 'NaN', which is not a number")]
    [InlineData("p min 2 1\na 1 2 0 5 1e999\n", 2, "COST is infinite")]
    [InlineData("p min 2 1\na 1 2 0 5 1,5\n", 2, "decimal comma")]
    [InlineData("p min 2 1\na 1 2 0 5 \u22121\n", 2, "outside ASCII")]
    [InlineData("p min 2 1\na 1 2 0 5 1\0\0", 2, "'1??', which is not a number")]
    [InlineData(Start + "a 1 2 0 5 1\n", 3, "This is arc 2")]
    [InlineData(Start + "p min 2 1\n", 3, "second p line")]
    [InlineData(Start + "n 1 0\nn 1 0\n", 4, "Node 1 has a second n line")]
    [InlineData(Start + "r 1 0 1\nr 1 0 1\n", 4, "Row 1 has a second r line")]
    [InlineData(Start + "r 1 2 1\n", 3, "between LOW 2 and HIGH 1")]
    [InlineData(Start + "r 1 0 1\nt 2 1 1\n", 4, "row 2 has no r line")]
    [InlineData(Start + "r 299999999 0 1\n", 3, "row 1 has no r line")]
    [InlineData(Start + "t 1 2 1\n", 3, "ARC is 2")]
    [InlineData(Start + "q 1 2 1\n", 3, "The second ARC is 2")]
    [InlineData(Start + "o namur 1 0 1\n", 3, "C2 is zero")]
    [InlineData(Start + "o namur 1 1 1\no eio1 1 1 1\n", 4, "already replaces")]
    [InlineData(Start + "o maximise\n", 3, "'o maximize'")]
    [InlineData(Start + "arc 1 2\n", 3, "cannot begin with 'arc'")]
    [InlineData(Start + "x 1\n", 3, "cannot begin with 'x'")]
    [InlineData(Start + "g 1 2\ng 1 3\n", 4, "second g line")]
    [InlineData(Start + "d 1 2\n", 3, "no denominator")]
    [InlineData(Start + "e 1 k*x\n", 3, "'k' has no value")]
    [InlineData(Start + "e 1 2x\n", 3, "'2x' is not a number")]
    [InlineData(Start + "e 1 1,5*x\n", 3, "decimal comma")]
    [InlineData(Start + "e 1 (x\n", 3, "ends early")]
    [InlineData(Start + "e 1 floor(x)\n", 3, "no function 'floor'")]
    [InlineData(Start + "e 1 if(x < 1, 2)\n", 3, "if(CONDITION, THEN, ELSE)")]
    [InlineData(Start + "e 1 if(x = 1, 2, 3)\n", 3, "one of < <= > >= == !=")]
    [InlineData(Start + "e 1 max(x, 1\n", 3, "ends early")]
    [InlineData(Start + "e 1 x[2]\n", 3, "no arc 2")]
    [InlineData(Start + "e 1-2 x\n", 3, "ARCS is '1-2'")]
    [InlineData(Start + "e 1 x/0\n", 3, "not a finite number")]
    [InlineData("p min 2 2\na 1 2 0 5 1\na 1 2 0 5 1\ne * k*x\nv k 1 2\n", 4, "Arc 2 has no value of k")]
    [InlineData("p max 2 1\nn 1 s\na 1 2 5\n", 1, "one source and one sink")]
    [InlineData("p multi 2 1 2\na 1 2 0 5 1\ns 1 1 0\n", 1, "s lines for 1 commodities")]
    [InlineData("p multi 90000 90000 90000\n", 1, "makes over 50000000")]
    public void A_fault_is_named_with_its_file_line_and_fix(string text, int line, string words)
    {
        string path = folder.Write("model.dat", text);

        var error = Assert.Throws<InputException>(() => ModelFile.Read(path));

        Assert.Equal((path, line), (error.File, error.Line));
        Assert.StartsWith(line > 0 ? $"{path}:{line}: " : $"{path}: ", error.Message);
        Assert.Contains(words, error.Message);
        Assert.NotEmpty(error.Fix);
    }

    [Fact]
    public void A_path_that_is_no_file_is_refused()
    {
        Assert.Contains("no such file", Assert.Throws<InputException>(() => ModelFile.Read(folder["a/b.dat"])).Cause);
        Assert.Contains("folder", Assert.Throws<InputException>(() => ModelFile.Read(folder.Root)).Cause);
    }

    [Theory]
    [InlineData("(")]
    [InlineData("-")]
    [InlineData("x*")]
    [InlineData("x^")]
    [InlineData("exp(")]
    public void An_expression_nested_too_deep_is_refused(string step)
    {
        string path = folder.Write("model.dat", $"{Start}e 1 {string.Concat(Enumerable.Repeat(step, 200_000))}x");
        Assert.Contains("nested over 1000", Assert.Throws<InputException>(() => ModelFile.Read(path)).Cause);
    }

    [Fact]
    public void A_gzip_file_that_expands_without_end_is_refused_early()
    {
        byte[] lines = Encoding.ASCII.GetBytes(
            string.Concat(Enumerable.Repeat("c                                        \n", 25_000)));
        using (var packed = new GZipStream(File.Create(folder["model.dat.gz"]), CompressionLevel.Optimal))
        {
            for (int megabytes = 0; megabytes < 100; megabytes++) packed.Write(lines);
        }

        Assert.Contains(
            "expands over", Assert.Throws<InputException>(() => ModelFile.Read(folder["model.dat.gz"])).Cause);
    }

    [Fact]
    public void A_false_header_takes_no_memory()
    {
        string path = folder.Write("model.dat", "p min 300000000 300000000\nn 1 1\na 1 2 0 5 1\n");
        long before = GC.GetAllocatedBytesForCurrentThread();

        Assert.Throws<InputException>(() => ModelFile.Read(path));

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 8 << 20);
    }

    [Fact]
    public void An_endless_line_is_refused()
    {
        string path = folder.Write("model.dat", Start + new string('c', Tokenizer.LongestLine));

        var error = Assert.Throws<InputException>(() => ModelFile.Read(path));

        Assert.Equal((3, "The line is longer than 16 MB."), (error.Line, error.Cause));
    }
}
