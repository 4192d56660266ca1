using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using ArchUnitNET.Domain;
using ArchUnitNET.Fluent.Slices;
using ArchUnitNET.Loader;
using ArchUnitNET.xUnit;
using Maphli;
using Noxcb.Engine;
using Noxcb.Tests;
using Assembly = System.Reflection.Assembly;

namespace Noxcb.Cli.Tests;

/// <summary>Public types share one namespace, so a type's folder is found from the file that declares it.</summary>
public partial class ArchitectureTests
{
    public static TheoryData<string> Libraries => ["Noxcb.Engine", "Maphli"];

    [Theory]
    [MemberData(nameof(Libraries))]
    public void A_librarys_folders_form_no_cycle(string library)
    {
        var folders = FindFolders(library);
        CheckForCycles(library, type => folders[type]);
    }

    [Fact]
    public void A_shared_type_beside_the_driver_would_be_a_cycle()
    {
        var folders = FindFolders("Noxcb.Engine");
        folders["Noxcb.Engine.Problems.Budget"] = "Solving";
        Assert.Throws<FailedArchRuleException>(() => CheckForCycles("Noxcb.Engine", type => folders[type]));
    }

    [Theory]
    [MemberData(nameof(Libraries))]
    public void A_library_opens_its_internals_to_tests_and_benchmarks_alone(string library) => Assert.All(
        AssemblyOf(library).GetCustomAttributes<InternalsVisibleToAttribute>(),
        friend => Assert.Matches(@"\.(Tests|Benchmark)$", friend.AssemblyName));

    private static Assembly AssemblyOf(string library) =>
        (library == "Maphli" ? typeof(Scheduler) : typeof(Solver)).Assembly;

    private static void CheckForCycles(string library, Func<string, string> folderOf)
    {
        var architecture = new ArchLoader().LoadAssembly(AssemblyOf(library)).Build();
        var rule = new SliceRuleCreator();
        rule.SetSliceAssignment(new SliceAssignment(SliceOf, "folders"));
        new GivenSlices(rule).Should().BeFreeOfCycles().Check(architecture);

        SliceIdentifier SliceOf(IType type) =>
            type.FullName.StartsWith(library + ".", StringComparison.Ordinal) && !type.FullName.Contains('<')
                ? SliceIdentifier.Of(folderOf(type.FullName.Split('+', '`')[0]))
                : SliceIdentifier.Ignore();
    }

    private static Dictionary<string, string> FindFolders(string library)
    {
        string root = Repository.File($"src/{library}");
        var folders = new Dictionary<string, string>();
        foreach (string file in Directory.EnumerateFiles(root, "*.cs", SearchOption.AllDirectories))
        {
            string[] steps = Path.GetRelativePath(root, file).Split(Path.DirectorySeparatorChar);
            if (steps[0] is "bin" or "obj") continue;
            string text = File.ReadAllText(file), space = Namespace().Match(text).Groups[1].Value;
            foreach (Match type in Declaration().Matches(text))
            {
                folders[$"{space}.{type.Groups[1].Value}"] = steps.Length > 1 ? steps[0] : "the root";
            }
        }

        return folders;
    }

    [GeneratedRegex(@"^namespace ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex Namespace();

    [GeneratedRegex(@"^(?:public|internal) (?:[a-z]+ )+([A-Z]\w*)", RegexOptions.Multiline)]
    private static partial Regex Declaration();
}
