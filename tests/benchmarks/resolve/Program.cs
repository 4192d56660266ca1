using System.Diagnostics;
using Noxcb.Engine;

// Times re-solves of a generated problem beside a cold solve. Each time includes the change and the verification.
const int ColdSolves = 3, Changes = 200;

var model = EioUpcProblems.Generate(args.FirstOrDefault("20gged4141"));
var options = new SolverOptions { Threads = 1 };
double cold = Enumerable.Range(0, ColdSolves).Min(_ => Solver.Solve(model, options).Seconds);
var builder = new ModelBuilder(model);
var solver = new IncrementalSolver(builder, options);
double[] flows = solver.Solve().Flows.ToArray();
var idle = model.Arcs.Where(arc => flows[arc.Index] == arc.Lower).ToList();
var used = model.Arcs.Where(arc => flows[arc.Index] > arc.Lower + 1).ToList();

Console.WriteLine("| Change | Median pivots | Median ms | Share of a cold solve |\n|---|---|---|---|");
Console.WriteLine($"| A cold solve | | {1e3 * cold:g3} | |");
Report("An idle arc costs more", idle, arc => builder.SetCost(arc.Index, arc.Cost + 1));
Report("An idle arc is closed", idle, arc => builder.SetBounds(arc.Index, arc.Lower, arc.Lower));
Report("A used arc loses 1 % of its flow", used, arc =>
    builder.SetBounds(arc.Index, arc.Lower, Math.Max(arc.Lower, 0.99 * flows[arc.Index])));

void Report(string title, List<ModelArc> arcs, Action<ModelArc> change)
{
    var runs = new List<(double Seconds, long Pivots)>();
    foreach (var arc in arcs.Take(Changes))
    {
        var clock = Stopwatch.StartNew();
        change(arc);
        var result = solver.Solve();
        runs.Add((clock.Elapsed.TotalSeconds, result.Iterations.Phase1 + result.Iterations.Phase2));
        if (result.Status is not (SolveStatus.Optimal or SolveStatus.Infeasible))
        {
            throw new InvalidOperationException(result.Reason);
        }

        builder.SetCost(arc.Index, arc.Cost);
        builder.SetBounds(arc.Index, arc.Lower, arc.Upper);
        solver.Solve();
    }

    double seconds = runs.Select(run => run.Seconds).Order().ElementAt(runs.Count / 2);
    long pivots = runs.Select(run => run.Pivots).Order().ElementAt(runs.Count / 2);
    Console.WriteLine($"| {title} | {pivots} | {1e3 * seconds:g3} | {100 * seconds / cold:0.00} % |");
}
