namespace Noxcb.Tests;

/// <summary>The checkout that the tests were built in.</summary>
internal static class Repository
{
    public static string File(string path)
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (folder.GetFiles("Noxcb.sln").Length == 0) folder = folder.Parent;
        return Path.Join(folder.FullName, path);
    }
}
