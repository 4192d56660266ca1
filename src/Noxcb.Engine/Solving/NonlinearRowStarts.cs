using Noxcb.Engine.NonlinearRows;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Solving;

/// <summary>Where an attempt at a model with nonlinear rows begins.</summary>
internal sealed class NonlinearRowStarts(SolveContext context, RowEvaluator rows)
{
    /// <summary>
    /// The share of each flow, or of 1, by which the first fresh retry moves it. Later ones move it more.
    /// </summary>
    private const double FirstScatter = 0.2, ScatterGrowth = 2;

    /// <summary>The share of a bound, or of its range, by which the barrier starts inside it.</summary>
    private const double Push = 0.01;

    private readonly Model model = rows.Model;
    private readonly MeritFunction merit = new(rows);

    /// <summary>
    /// The file's starting values, or null. A retry scatters them: at zero, where most models start, the slopes of
    /// squares and products vanish, and no local method can tell which way is feasible.
    /// </summary>
    private double[]? Guess
    {
        get
        {
            double[]? given = model.Source.Guess is [_, ..] guess ? guess : null;

            // The first retry goes on from where the first attempt ended.
            int scatters = context.Notes.Retries.Count - 1;
            if (scatters <= 0) return given;
            var jitter = new Jitter();
            for (int skipped = 0; skipped < scatters; skipped++) jitter.Next();
            double share = FirstScatter * Math.Pow(ScatterGrowth, scatters - 1);
            return [.. model.Clamp(given ?? new double[model.ArcCount])
                .Select(flow => flow + (share * Math.Max(1, Math.Abs(flow)) * ((3 * jitter.Next()) - 1)))];
        }
    }

    /// <summary>A point that meets the linear constraints: the nearest to the guess, or else their optimum.</summary>
    public Outcome ForActiveSet()
    {
        var linear = LinearisedModels.WithoutFunctions(model);
        if (Guess is { } guess) linear = SideProblems.Near(linear, guess, _ => 1);
        var options = context.Options with { Method = SolveMethod.ActiveSet };
        return new Pipeline().Solve(context.For(linear) with { Options = options });
    }

    /// <summary>The flows of an earlier solve or of the guess, or null if the barrier may choose its own.</summary>
    public double[]? ForBarrier(double[]? earlier)
    {
        double[]? flows = earlier ?? Guess;
        double[] inside = [.. (flows ?? new double[model.ArcCount]).Select(PushInside)];
        return IsDefined(inside) ? flows : SearchDomain(Checkpoint.At(model, inside)) ?? flows;
    }

    /// <summary>
    /// The point itself if every function has a value there, and otherwise one where they have, if any.
    /// </summary>
    public Checkpoint EnterDomain(Checkpoint point) =>
        IsDefined(point.Flows) || SearchDomain(point) is not { } flows ? point : SideProblems.StartAt(model, flows);

    private double PushInside(double flow, int arc)
    {
        double lower = model.Lower[arc], upper = model.Upper[arc];
        flow = Math.Clamp(flow, lower, upper);
        double push = Push * Math.Min(Math.Max(1, Math.Abs(flow)), upper - lower);
        return flow == lower ? flow + push : flow == upper ? flow - push : flow;
    }

    private bool IsDefined(double[] flows)
    {
        var point = rows.At(flows);
        return point.IsFinite && double.IsFinite(merit.ValueAt(point.Flows));
    }

    /// <summary>Searches the linear constraints as if the rows' terms were all in the objective.</summary>
    private double[]? SearchDomain(Checkpoint standing)
    {
        var whole = new Model(LinearisedModels.WithoutFunctions(model))
        {
            Expressions = [.. model.Expressions, .. model.RowFunctions!.Batches],
        };
        var problems = new SideProblems(context.For(whole), Outcome.Unpriced(Ending.Stopped, standing));
        var search = new DomainSearch(whole, problems);
        search.Run();
        return search.Best;
    }
}
