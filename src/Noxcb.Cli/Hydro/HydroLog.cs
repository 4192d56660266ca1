using Maphli;
using Noxcb.Cli.Solving;
using Noxcb.Engine;
using Noxcb.Engine.Text;
using Serilog;
using Serilog.Core;

namespace Noxcb.Cli.Hydro;

/// <summary>The log of <c>noxcb hydro</c>: the case, a line per linearisation, and the outcome.</summary>
internal sealed class HydroLog(TextWriter screen, Terminal terminal) : IProgress<LinearisationReport>, IDisposable
{
    private const int MostReasons = 20;

    private readonly Logger logger = new LoggerConfiguration().WriteTo.Sink(
        new TranscriptSink(screen, new ProgressLine(terminal))).CreateLogger();

    public void WriteOpening(string path, HydroCase hydroCase)
    {
        var data = hydroCase.ToBuilder();
        logger.Information("Case        {Path}", path);
        logger.Information(
            "Size        {Intervals} intervals, {Reservoirs} reservoirs, {Units} thermal units, {Lines} lines",
            data.Intervals.Count, data.Reservoirs.Count, data.Thermal.Count, data.Lines.Count);
        foreach (var (name, fit) in hydroCase.CurveFits)
        {
            logger.Information(
                "Fitted      turbine {Name}: error {Rms:P2} rms, {Largest:P2} at most",
                Excerpt.Printable(name), fit.RmsError, fit.LargestError);
        }

        foreach (string warning in hydroCase.Warnings) logger.Warning("Warning     {Text}", Excerpt.Printable(warning));
        logger.Information("");
        logger.Information("  round               cost   mismatch     pivots    barrier  seconds");
    }

    public void Report(LinearisationReport round)
    {
        var work = round.Iterations;
        long pivots = work.Phase0 + work.Phase1 + work.Phase2;
        logger.Information(
            "{Round,7} {Cost,18:f2} {Mismatch,10:0.0e0} {Pivots,10} {Barrier,10} {Seconds,8:0.000}",
            round.Number, round.Cost, round.Mismatch, pivots, work.Barrier, round.Seconds);
    }

    public void WriteOutcome(Schedule schedule, string reportPath)
    {
        logger.Information("");
        logger.Information("Status      {Status}", schedule.Status.Word());
        foreach (string reason in schedule.Reasons.Take(MostReasons))
        {
            logger.Information("            {Reason}", Excerpt.Printable(reason));
        }

        if (schedule.Reasons.Count > MostReasons)
        {
            logger.Information("            and {Count} more, in the report", schedule.Reasons.Count - MostReasons);
        }

        if (schedule.Status == SolveStatus.Optimal) logger.Information("Cost        {Cost:f2}", schedule.Cost);
        else logger.Information("Tables      not written");
        logger.Information("Solved in   {Seconds:0.000} s", schedule.Seconds);
        logger.Information("Report      {Path}", reportPath);
    }

    public void Dispose() => logger.Dispose();
}
