namespace Noxcb.Cli;

/// <summary>An argument that cannot be used. The message gives the cause and the fix.</summary>
internal sealed class UsageException(string cause, string fix) : Exception($"{cause} {fix}")
{
    public string Cause => cause;

    public string Fix => fix;
}
