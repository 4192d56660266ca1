namespace Noxcb.Engine.Tests.Solving;

public class SolverTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Entropy_is_solved_though_undefined_at_its_bound(bool withHessian)
    {
        var model = Parallel(
            3, (_, flow) =>
            Inside(flow) * Math.Log(flow), (_, flow) => 1 + Math.Log(flow), withHessian ? (_, flow) => 1 / flow : null);
        Checks.Optimum(6 * Math.Log(2), model, Solver.Solve(model));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Infinite_curvature_at_the_start_is_no_obstacle(bool withHessian)
    {
        var model = Parallel(
            2, (_, flow) =>
                Math.Pow(Inside(flow), 1.5), (_, flow) =>
                    1.5 * Math.Sqrt(flow), withHessian ? (_, flow) => 0.75 / Math.Sqrt(flow) : null);
        Checks.Optimum(2 * Math.Pow(3, 1.5), model, Solver.Solve(model));
    }

    [Fact]
    public void An_objective_that_is_never_finite_is_reported()
    {
        var result = Solver.Solve(Parallel(2, (_, _) => double.NaN, (_, _) => 0, null));
        Assert.Equal(SolveStatus.Numerical, result.Status);
        Assert.Equal("no feasible flows were found at which the objective is a finite number", result.Reason);
    }

    [Fact]
    public void A_model_without_arcs_or_nodes_is_optimal_at_zero()
    {
        var model = new ModelBuilder().Build();
        Checks.Optimum(0, model, Solver.Solve(model));
    }

    [Fact]
    public void A_checkpoint_of_another_model_is_refused()
    {
        var checkpoint = Solver.Solve(new ModelBuilder().Build()).Checkpoint;
        Assert.Throws<ArgumentException>(
            () => Solver.Solve(Parallel(2, (_, _) => 0, (_, _) => 0, null), warmStart: checkpoint));
    }

    [Fact]
    public void Every_checkpoint_on_the_way_resumes_to_the_optimum()
    {
        var (model, optimum) = new RandomModel(20, size: 80).Planted(curvedShare: 1);
        var observer = new Collector();
        var result = Solver.Solve(model, new SolverOptions { CheckpointSeconds = 0 }, observer: observer);

        Assert.Equal(Solver.Solve(model).Flows.ToArray(), result.Flows.ToArray());
        Assert.True(observer.Checkpoints.Count > 5);
        foreach (var checkpoint in observer.Checkpoints)
        {
            Checks.Optimum(optimum, model, Solver.Solve(model, warmStart: checkpoint));
        }
    }

    [Fact]
    public void Cancellation_gives_a_limit_and_no_exception()
    {
        var model = new RandomModel(20, size: 80).Planted().Model;
        var result = Solver.Solve(model, cancellation: new CancellationToken(canceled: true));
        Assert.Equal((SolveStatus.Limit, "the solve was interrupted"), (result.Status, result.Reason));
    }

    private static double Inside(double flow) =>
        flow is >= 0 and <= 6 ? flow : throw new InvalidOperationException($"evaluated at {flow}");

    /// <summary>Six units over equal parallel arcs, which a convex objective shares out evenly.</summary>
    private static Model Parallel(
        int arcs, Func<int, double, double> value, Func<int, double, double> slope, Func<int, double, double> curvature)
    {
        var builder = new ModelBuilder();
        int source = builder.AddNode(6), sink = builder.AddNode(-6);
        for (int arc = 0; arc < arcs; arc++) builder.AddArc(source, sink, 0, 6, 0);
        builder.AddObjective(Separable.Create(arcs, value, slope, curvature));
        return builder.Build();
    }

    private sealed class Collector : ISolveObserver
    {
        public List<Checkpoint> Checkpoints { get; } = [];

        public void OnProgress(SolveProgress progress)
        {
        }

        public void OnCheckpoint(Checkpoint checkpoint) => Checkpoints.Add(checkpoint);
    }
}
