using System.Globalization;
using System.Text;
using System.Text.Json;
using Noxcb.Tests;

namespace Noxcb.Cli.Tests;

/// <summary>Runs command lines in this process, on files in a folder of the test's own.</summary>
public abstract class CommandTests : IDisposable
{
    /// <summary>A side row sends a third of the flow down the dear arc. The optimum is 2750.</summary>
    protected const string SmallModel =
        "p min 2 2\nn 1 1500\nn 2 -1500\na 1 2 0 1200 1.25\na 1 2 0 inf 3\nr 1 -inf 1000\nt 1 1 1\n";

    protected static string EdgeFolder => Path.Join(AppContext.BaseDirectory, "Edge");

    private protected ScratchFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static string Example(string name) => Repository.File("examples/" + name);

    /// <summary>
    /// Solves a file, or else the text given for a file of that name, with the result on standard output.
    /// </summary>
    protected Transcript Solve(string name, string text = null, params string[] flags) =>
        Run(["solve", text is null ? name : Folder.Write(name, text), "--out", Folder["out"], "--json", "-", .. flags]);

    protected static Transcript Run(params string[] arguments) => Run(arguments, showsProgress: false);

    protected static Transcript Run(string[] arguments, bool showsProgress)
    {
        using var output = new StringWriter(CultureInfo.InvariantCulture);
        using var error = new StringWriter(CultureInfo.InvariantCulture);
        using var bytes = new MemoryStream();
        int code = Application.Run(arguments, new Terminal(output, error, () => bytes, showsProgress));
        return new Transcript(code, output + Encoding.UTF8.GetString(bytes.ToArray()), error.ToString());
    }

    /// <summary>Asserts exit code 2 and a message of one line, which leaves no room for a stack trace.</summary>
    protected static void AssertRefused(Transcript run, string words)
    {
        Assert.Contains(words, Assert.Single(run.Error.TrimEnd().Split('\n')));
        Assert.Equal((2, ""), (run.Code, run.Output));
    }

    protected sealed record Transcript(int Code, string Output, string Error)
    {
        public JsonElement Json => JsonElement.Parse(Output);

        public double Objective => Json.GetProperty("objective").GetDouble();

        public double[] Numbers(string member) =>
            [.. Json.GetProperty(member).EnumerateArray().Select(number => Math.Round(number.GetDouble(), 6) + 0)];

        public long Iterations => Json.GetProperty("iterations").EnumerateObject().Sum(phase => phase.Value.GetInt64());
    }
}
