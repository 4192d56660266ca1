using System.Net;
using System.Text.RegularExpressions;

namespace Noxcb.Cli.Tests;

/// <summary>What the page says. tests/report opens it in a browser.</summary>
public sealed class ReportTests : CommandTests
{
    /// <summary>
    /// The line takes 50 MW of the wind's 80 to a load of 100. Gas adds 30 MW at 40, and 20 go unserved at 500, which
    /// is then what the line's rating costs.
    /// </summary>
    [Fact]
    public void The_page_opens_with_the_costs_the_losses_and_the_limits_that_bind()
    {
        Folder.Write("intervals.csv", "interval,hours,shed_price\n2026-03-02 08:00,1,500\n2026-03-02 09:00,1,500");
        Folder.Write("load.csv", "interval,Town\n2026-03-02 08:00,100\n2026-03-02 09:00,100");
        Folder.Write("thermal.csv", "name,p_min,p_max,cost_1,bus,technology\nOld,0,30,40,Town,Peat");
        Folder.Write("renewables.csv", "name,bus\nRidge,Hill");
        Folder.Write("availability.csv", "interval,Ridge\n2026-03-02 08:00,80\n2026-03-02 09:00,80");
        Folder.Write("lines.csv", "name,from,to,x,p_max\nNorth,Hill,Town,0.1,50");
        Assert.Equal(0, Run("hydro", Folder.Root).Code);

        string page = Folder.Read("results/report.html");
        string text = WebUtility.HtmlDecode(Regex.Replace(page, @"\s*(<[^>]*>\s*)+", " "));
        string opening = text[..text.IndexOf("Peat", StringComparison.Ordinal)];
        Assert.Contains("Unserved 40 MWh Curtailed 60 of 160 MWh", opening);
        Assert.Contains("Running thermal units 2,400.00 Unserved load 20,000.00", opening);
        Assert.Matches("North[a-z' ]* 500 2026-03-02 0.:00 2", opening);
        Assert.Contains("09:00", text[opening.Length..]);
        Assert.DoesNotMatch(@"\de[-+]?\d", text[text.IndexOf("Outcome", StringComparison.Ordinal)..]);
    }

    [Fact]
    public void No_two_figures_have_one_title()
    {
        Run("hydro", Example("island"), "--commitment", "choose", "--out", Folder.Root);
        var titles = Regex.Matches(Folder.Read("report.html"), "(?<=<figcaption>)[^<]*").Select(match => match.Value);
        Assert.Distinct(titles);
        Assert.Contains(titles, title => title.StartsWith("Units that start or stop", StringComparison.Ordinal));
    }
}
