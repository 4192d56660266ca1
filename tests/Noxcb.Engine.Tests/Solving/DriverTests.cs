using Noxcb.Engine.Barrier;
using Noxcb.Engine.Basis;
using Noxcb.Engine.Generators;
using Noxcb.Engine.Presolve;
using Noxcb.Engine.Problems;
using Noxcb.Engine.Simplex;

namespace Noxcb.Engine.Tests.Solving;

public class DriverTests
{
    [Fact]
    public void A_claim_that_fails_is_solved_again_and_counted()
    {
        var builder = new ModelBuilder();
        builder.AddArc(builder.AddNode(), 0, 0, 10, 0);
        var objective = new MovingParabola();
        builder.AddObjective(objective);

        var result = Solver.Solve(builder.Build(), observer: objective);

        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(7, result.Flows.Span[0], 1e-6);
        Assert.StartsWith("not optimal", Assert.Single(result.Retries));
    }

    [Fact]
    public async Task Two_methods_run_at_once_on_one_problem_as_each_does_alone()
    {
        var model = RowScaling.Of(EioUpcCollection.Find("20rmfb3311").Generate()).Model;
        var options = new SolverOptions { Threads = 1 };
        var problem = new Problem(model, options);
        var start = Solver.Solve(model, options).NetworkCheckpoint;

        var together = await Task.WhenAll(Task.Run(RunSimplex), Task.Run(RunBarrier));

        Assert.Equal([RunSimplex(), RunBarrier()], together);
        Assert.Equal(1, together[0].Value / together[1].Value, 1e-7);

        (double Value, IterationCounts) RunSimplex()
        {
            var meter = new Meter(options, new Tally(), default);
            var simplex = new LinearPhase(new BasicSolution(problem, start, meter.Tally));
            Assert.Equal(Ending.Optimal, simplex.Optimize(model.Costs, new Budget(meter)).Ending);
            return (simplex.Describe().Objective, meter.Iterations);
        }

        (double Value, IterationCounts) RunBarrier()
        {
            var meter = new Meter(options, new Tally(), default);
            var objective = new WorkingObjective(model, meter.Tally);
            var form = BarrierForm.Analyse(problem, objective, meter.Tally.Brake);
            var barrier = new BarrierMethod(form, objective, new Budget(meter));
            Assert.Equal(Ending.Partial, barrier.Run());
            return (barrier.Point.Value, meter.Iterations);
        }
    }

    /// <summary>
    /// Its minimum moves from 3 to 7 once phase 2 has ended without a step, behind the method's back.
    /// </summary>
    private sealed class MovingParabola : IObjective, ISolveObserver
    {
        private double centre = 3;
        private int endings;

        public double Evaluate(ReadOnlySpan<double> flows, Span<double> gradient)
        {
            gradient[0] = 2 * (flows[0] - centre);
            return (flows[0] - centre) * (flows[0] - centre);
        }

        public void OnProgress(SolveProgress progress)
        {
            if (progress is { Phase: SolvePhase.Phase2, PhaseEnded: true } && ++endings == 2) centre = 7;
        }

        public void OnCheckpoint(Checkpoint checkpoint)
        {
        }
    }
}
