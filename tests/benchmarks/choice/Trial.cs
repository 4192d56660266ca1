using Noxcb.Engine;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Presolve;
using Noxcb.Engine.Problems;
using Noxcb.Engine.Solving;

namespace Choice;

/// <summary>Both methods' times on one model, beside the terms of their forecasts.</summary>
internal sealed record Trial(string Name, Timing ActiveSet, Timing Barrier)
{
    private const int Repeats = 3;

    public static Trial Run(string name, Model model)
    {
        model = Reduce(model);
        var options = new SolverOptions { Threads = 1, Presolve = false, FindNetwork = false };
        var problem = new Problem(RowScaling.Of(model).Model, options);
        var choice = new MethodChoice(problem, new WorkingObjective(model, new Tally()), new Brake());
        var activeSet = Solve(model, options with { Method = SolveMethod.ActiveSet });
        var barrier = Solve(model, options with { Method = SolveMethod.Barrier });
        return new Trial(
            name,
            Timing.Of(activeSet, SolveMethod.ActiveSet, choice.ListActiveSetTerms(activeSet.NetworkCheckpoint!.Flows)),
            Timing.Of(barrier, SolveMethod.Barrier, choice.ListBarrierTerms(choice.Form)));
    }

    /// <summary>The model as the choice sees it, if it is linear.</summary>
    private static Model Reduce(Model model)
    {
        if (!model.IsLinear) return model;
        model = NetworkEmbedding.Find(model)?.Model ?? model;
        model = new PresolvedModel(model, Presolver.Reduce(model), new Tally()).Model;
        model = (Contractor.Suits(model) ? Contractor.Reduce(model, new Brake())?.Model : null) ?? model;
        return new PresolvedModel(model, Presolver.Reduce(model), new Tally()).Model;
    }

    private static SolveResult Solve(Model model, SolverOptions options) =>
        Enumerable.Range(0, Repeats).Select(_ => Solver.Solve(model, options)).MinBy(run => run.Seconds)!;
}

/// <summary>The time after phase 0, and whether the method finished without the other's help.</summary>
internal sealed record Timing(double Seconds, bool IsAlone, double[] Terms)
{
    private const double SecondsPerWork = 1e-9;

    public static Timing Of(SolveResult result, SolveMethod method, double[] terms) =>
        new(result.Seconds - result.Tally.PhaseSeconds[(int)SolvePhase.Phase0], result.Method == method, terms);

    public double Forecast(double[] weights) => SecondsPerWork * Dense.Dot(weights, Terms);
}
