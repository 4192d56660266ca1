using System.Diagnostics;
using System.Runtime.Versioning;
using Noxcb.Tests;

namespace Noxcb.Cli.Tests;

[UnsupportedOSPlatform("windows")]
public sealed class PathTests : CommandTests
{
    [UnixFact]
    public async Task Standard_output_and_other_descriptors_are_written_through()
    {
        Folder.Write("m.dat", SmallModel);
        await RunInShell("echo before | tee run.log >flows.log; "
            + "\"$@\" solve m.dat --csv /dev/stdout --dimacs /dev/fd/7 >>run.log 7>>flows.log");

        Assert.Matches(@"(?s)^before\nnoxcb .*kind,name,.*Report", Folder.Read("run.log"));
        Assert.Matches(@"(?s)^before\n.*s 2750\n", Folder.Read("flows.log"));
    }

    [UnixFact]
    public async Task A_fixed_mps_file_is_read_from_a_pipe()
    {
        Folder.Write("m.mps", File.ReadAllText(Example("blend.mps")).Replace("doors   ", "my doors"));
        await RunInShell("cat m.mps | \"$@\" solve /dev/stdin --format mps --out out >run.log");

        Assert.Contains("Objective   36", Folder.Read("run.log"));
    }

    [UnixFact]
    public void A_replaced_file_keeps_its_permissions()
    {
        const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        File.SetUnixFileMode(Folder.Write("flows.csv", "old"), OwnerOnly);
        Solve("m.dat", SmallModel, "--csv", Folder["flows.csv"]);

        Assert.Contains("kind,name", Folder.Read("flows.csv"));
        Assert.Equal(OwnerOnly, File.GetUnixFileMode(Folder["flows.csv"]));
    }

    [UnixFact]
    public void Two_dots_after_a_link_lead_to_the_parent_of_its_target()
    {
        Folder.Write("m.dat", "p min 1 0\n");
        Folder.Write("far/m.dat", SmallModel);
        Directory.CreateSymbolicLink(Folder["link"], Directory.CreateDirectory(Folder["far/inner"]).FullName);

        Assert.Equal(2750, Solve(Folder["link/../m.dat"]).Objective, 1e-9);
    }

    /// <summary>In the script, "$@" is the command.</summary>
    private async Task RunInShell(string script)
    {
        string host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        string[] arguments = ["-c", script, "sh", host, typeof(Application).Assembly.Location];
        using var shell = Process.Start(new ProcessStartInfo("sh", arguments) { WorkingDirectory = Folder.Root });
        await shell.WaitForExitAsync();
    }
}
