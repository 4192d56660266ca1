using System.Text;
using System.Text.RegularExpressions;
using Noxcb.Engine;
using Noxcb.Tests;

namespace Maphli.Tests;

public sealed class ReadingTests : CaseTests
{
    [Theory]
    [InlineData("semicolons")]
    [InlineData("mark")]
    [InlineData("utf16")]
    [InlineData("windows")]
    [InlineData("capitals")]
    [InlineData("title")]
    [InlineData("times")]
    public void A_case_gives_one_cost_however_it_was_saved(string way)
    {
        double clean = Scheduler.Solve(Copy(text => text)).Cost;
        var saved = way switch
        {
            "semicolons" => Copy(text => text.Replace(',', ';').Replace('.', ',')),
            "mark" => Copy(text => text, Encoding.UTF8),
            "utf16" => Copy(text => text.Replace(',', '\t').ReplaceLineEndings("\r\n"), Encoding.Unicode),
            "windows" => Copy(text => text.Replace("Lake", "Pantà"), Encoding.Latin1),
            "capitals" => Copy(text => text.ToUpperInvariant()),
            "title" => Copy(text => "Week 12,,\n,,\n" + text.Replace("\n", "\n\n")),
            _ => Copy(text => Regex.Replace(text, @"^(\d),", "2026-03-02 0$1:00,", RegexOptions.Multiline)),
        };
        Assert.Equal(clean, Scheduler.Solve(saved).Cost);
    }

    [Theory]
    [InlineData(",,,Port", ",,,Prot", "thermal.csv", 3, "no bus")]
    [InlineData("Pond,,", "Pond,Lake,", "reservoirs.csv", 2, "has a cycle")]
    [InlineData("spill_penalty", "spil_penalty", "reservoirs.csv", 1, "Did you mean 'spill_penalty'?")]
    [InlineData("3,130,40", "3,130 MW,40", "load.csv", 4, "not a number")]
    [InlineData("0,0,Hill\n", "0,0,Hill\nTotal,,,0,5.5,3.2,3,,,,,,\n", "reservoirs.csv", 4, "row of totals")]
    [InlineData("4,11\n", "", "inflow.csv", 0, "has 3 intervals")]
    public void A_fault_is_named_with_its_file_and_row(string right, string wrong, string file, int line, string words)
    {
        var error = Assert.Throws<InputException>(() => Copy(text => text.Replace(right, wrong)));
        Assert.Equal((file, line), (Path.GetFileName(error.File), error.Line));
        Assert.Contains(words, error.Message);
    }

    private HydroCase Copy(Func<string, string> edit, Encoding encoding = null)
    {
        foreach (string file in Directory.GetFiles(Repository.File("examples/valley")))
        {
            File.WriteAllText(
                Folder[Path.GetFileName(file)], edit(File.ReadAllText(file)), encoding ?? new UTF8Encoding(false));
        }

        return HydroCase.Read(Folder.Root);
    }
}
