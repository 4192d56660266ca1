namespace Noxcb.Tests;

/// <summary>A test that needs signals, symbolic links or devices.</summary>
internal sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute()
    {
        if (OperatingSystem.IsWindows()) Skip = "This needs a Unix system.";
    }
}
