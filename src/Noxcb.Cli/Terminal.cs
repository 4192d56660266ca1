namespace Noxcb.Cli;

/// <summary>Where a command writes.</summary>
/// <param name="Output">Standard output, as text.</param>
/// <param name="Error">Standard error.</param>
/// <param name="OpenOutput">Opens standard output for bytes.</param>
/// <param name="ShowsProgress">Whether standard error is a screen on which a line can be redrawn.</param>
internal sealed record Terminal(TextWriter Output, TextWriter Error, Func<Stream> OpenOutput, bool ShowsProgress)
{
    public static Terminal OfProcess() => new(
        Console.Out,
        Console.Error,
        Console.OpenStandardOutput,
        !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb");
}
