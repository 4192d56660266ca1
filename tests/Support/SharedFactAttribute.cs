namespace Noxcb.Tests;

/// <summary>A test on reference files that the repository does not carry. NOXCB_SHARED names their folder.</summary>
internal sealed class SharedFactAttribute : FactAttribute
{
    public SharedFactAttribute()
    {
        if (Folder.Length == 0) Skip = "NOXCB_SHARED is not set.";
    }

    public static string Folder => Environment.GetEnvironmentVariable("NOXCB_SHARED") ?? "";
}
