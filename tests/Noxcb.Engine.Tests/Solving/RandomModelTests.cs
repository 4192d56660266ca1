using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Tests.Solving;

public class RandomModelTests
{
    public static TheoryData<SolveMethod, bool> Variants => new()
    {
        { SolveMethod.ActiveSet, false },
        { SolveMethod.ActiveSet, true },
        { SolveMethod.Barrier, false },
        { SolveMethod.Barrier, true },
    };

    [Theory]
    [MemberData(nameof(Variants))]
    public void Linear_models_reach_their_planted_optimum(SolveMethod method, bool badlyScaled) =>
        CheckPlanted(method, 1500, seed => Draw(seed, badlyScaled).Planted());

    [Theory]
    [MemberData(nameof(Variants))]
    public void Quadratic_models_reach_their_planted_optimum(SolveMethod method, bool badlyScaled) =>
        CheckPlanted(method, 1000, seed => Draw(seed, badlyScaled).Planted(curvedShare: (1 + (seed % 4)) / 4.0));

    [Theory]
    [MemberData(nameof(Variants))]
    public void User_objectives_reach_their_planted_optimum(SolveMethod method, bool badlyScaled) =>
        CheckPlanted(method, 500, seed => Draw(seed, badlyScaled).Planted(curvedShare: seed % 2 / 2.0, quartic: true));

    [Theory]
    [MemberData(nameof(Variants))]
    public void Infeasible_models_come_with_a_proof(SolveMethod method, bool badlyScaled) =>
        CheckStatus(method, SolveStatus.Infeasible, seed => Draw(seed, badlyScaled).Infeasible());

    [Theory]
    [MemberData(nameof(Variants))]
    public void Unbounded_models_come_with_a_ray(SolveMethod method, bool badlyScaled) =>
        CheckStatus(
            method, SolveStatus.Unbounded, seed =>
            new RandomModel(seed, badlyScaled).Unbounded(curvedShare: seed % 2 / 2.0));

    [Theory]
    [MemberData(nameof(Variants))]
    public void Models_of_unknown_kind_end_with_a_proof(SolveMethod method, bool badlyScaled)
    {
        var seen = new HashSet<SolveStatus>();
        Checks.ForSeeds(1000, seed =>
        {
            var model = new RandomModel(seed, badlyScaled).Wild(curvedShare: seed % 3 / 2.0);
            var result = Solver.Solve(model, Options(method, seed));
            Checks.Proved(model, result);
            seen.Add(result.Status);
        });
        Assert.Equal(3, seen.Count);
    }

    [Theory]
    [MemberData(nameof(Variants))]
    public void Models_with_gains_reach_their_planted_optimum(SolveMethod method, bool badlyScaled) =>
        CheckPlanted(
            method, 1000, seed => Draw(seed, badlyScaled, hasGains: true).Planted(curvedShare: seed % 3 / 2.0));

    [Theory]
    [MemberData(nameof(Variants))]
    public void Infeasible_models_with_gains_come_with_a_proof(SolveMethod method, bool badlyScaled) =>
        CheckStatus(method, SolveStatus.Infeasible, seed => Draw(seed, badlyScaled, hasGains: true).Infeasible());

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_model_stated_as_rows_alone_has_the_same_optimum_and_resumes(bool hasGains) =>
        Checks.ForSeeds(1000, seed =>
    {
        var (network, optimum) = Draw(seed, badlyScaled: false, hasGains).Planted(curvedShare: seed % 3 / 2.0);
        var model = RandomModel.AsRows(network);
        var result = Solver.Solve(
            model, Options(seed % 2 == 0 ? SolveMethod.Auto : SolveMethod.Barrier, seed) with { Crossover = true });
        Checks.Optimum(optimum, model, result);
        var warm = Solver.Solve(model, warmStart: result.Checkpoint);
        Checks.Optimum(optimum, model, warm);
        Assert.Equal(0, warm.Iterations.Phase0 + warm.Iterations.Phase1 + warm.Tally[Counted.Phase2Pivots]);
    });

    [Fact]
    public void A_warm_start_from_the_optimum_takes_no_step() => Checks.ForSeeds(1000, seed =>
    {
        var (model, optimum) = Draw(seed, badlyScaled: false).Planted(curvedShare: seed % 3 / 2.0);
        var warm = Solver.Solve(model, warmStart: Solver.Solve(model, Options(SolveMethod.Auto, seed)).Checkpoint);
        Checks.Optimum(optimum, model, warm);
        Assert.Equal(0, warm.Iterations.Total());
    });

    [Fact]
    public void A_warm_start_survives_new_costs_bounds_and_supplies() => Checks.ForSeeds(1000, seed =>
    {
        var source = Draw(seed, badlyScaled: false);
        var (model, optimum) = source.Planted(curvedShare: seed % 3 / 2.0);
        var other = source.Wild();
        var edited = new Model
        {
            Supplies = other.Supplies,
            Tails = other.Tails,
            Heads = other.Heads,
            Costs = other.Costs,
            Lower = Array.ConvertAll(other.Lower, bound => double.IsFinite(bound) ? bound - (seed % 2) : -9),
            Upper = Array.ConvertAll(other.Upper, bound => double.IsFinite(bound) ? bound + (seed % 5) : 9),
            RowLower = other.RowLower,
            RowUpper = other.RowUpper,
            SideRows = other.SideRows,
        };
        Checks.Optimum(optimum, model, Solver.Solve(model, warmStart: Solver.Solve(edited).Checkpoint));
    });

    [Theory]
    [MemberData(nameof(Variants))]
    public void A_solve_stopped_at_any_iteration_resumes(SolveMethod method, bool badlyScaled) =>
        Checks.ForSeeds(500, seed =>
    {
        var (model, optimum) = Draw(seed, badlyScaled).Planted(curvedShare: seed % 3 / 2.0);
        var options = Options(method, seed);
        long needed = Solver.Solve(model, options).Iterations.Total();
        if (needed == 0) return;
        var stopped = Solver.Solve(model, options with { IterationLimit = seed % needed });
        Assert.Equal(SolveStatus.Limit, stopped.Status);
        Checks.Optimum(optimum, model, Solver.Solve(model, options, stopped.Checkpoint));
    });

    private static RandomModel Draw(int seed, bool badlyScaled, bool hasGains = false) =>
        new(seed, badlyScaled, size: seed % 20 == 0 ? 80 : 8, hasGains) { Maximizes = seed % 7 == 0 };

    private static SolverOptions Options(SolveMethod method, int seed) =>
        new()
        {
            Method = method,
            Presolve = seed % 5 != 0,
            QuasiNewtonLimit = seed % 11 < 4 ? seed % 11 : 100,
            Crossover = seed % 13 != 0 || method == SolveMethod.Auto,
            IterationLimit = 100_000,
        };

    private static void CheckPlanted(SolveMethod method, int count, Func<int, (Model, double)> make) =>
        Checks.ForSeeds(count, seed =>
    {
        var (model, optimum) = make(seed);
        Checks.Optimum(optimum, model, Solver.Solve(model, Options(method, seed)));
    });

    private static void CheckStatus(SolveMethod method, SolveStatus expected, Func<int, Model> make) =>
        Checks.ForSeeds(500, seed =>
    {
        var model = make(seed);
        var result = Solver.Solve(model, Options(method, seed));
        Checks.Proved(model, result);
        Assert.Equal(expected, result.Status);
    });
}
