using Noxcb.Engine.Objectives;
using Noxcb.Engine.Solving;

namespace Noxcb.Engine.Tests.Solving;

public class StrayFlowTests
{
    private const string Penalised = "p min 2 2\nn 1 10\nn 2 -10\na 1 2 0 inf 1\n";

    [Theory]
    [InlineData("a 1 2 0 inf 1e15", 0)]
    [InlineData("a 1 2 0 inf 1e15\nq 1 1 2", 0)]
    [InlineData("a 1 2 0 inf 0\ne 2 1e15 * (exp(x) - 1)", 0)]
    [InlineData("a 1 2 0 inf 1e15\nr 1 -inf 200\nh 1 1 x^2", 0)]
    [InlineData("a 1 2 0 inf 1e15\ne 2 -0.01 * log(x)", 1e-16)]
    [InlineData("a 1 2 0 inf 1e15\ne 2 -1e6 * sqrt(x)", 1e-16)]
    [InlineData("a 1 2 0 inf 1e15\nr 1 -inf 200\nh 1 2 sqrt(x)", 1e-16)]
    public void A_tiny_flow_under_a_penalty_is_cleared_unless_a_function_bends_there(string rest, double expected)
    {
        var model = TextModel.Read(Penalised + rest);
        double[] flows = [10, 1e-16], slopes = new double[2];
        double value = new ModelObjective(model).Evaluate(flows, slopes);
        Assert.Equal([10, expected], StrayFlows.Clear(model, flows, value, slopes) ?? flows);
    }

    /// <summary>Ipopt finds 40 without the last two arcs, which stay idle. One is basic at the optimum.</summary>
    [Theory]
    [InlineData(SolveMethod.Auto)]
    [InlineData(SolveMethod.ActiveSet)]
    [InlineData(SolveMethod.Barrier)]
    public void An_idle_penalty_adds_nothing_to_a_quadratic(SolveMethod method)
    {
        var model = TextModel.Read("""
            p min 8 15; n 1 -1; n 2 -2; n 3 1; n 4 -1; n 5 1; n 6 3; n 8 -1; a 6 8 -8 10 3; a 4 4 -4 14 2
            a 8 4 -8 7 -2; a 4 8 0 3 0; a 3 5 -9 9 2; a 5 1 1 2 6; a 2 8 0 9 6; a 8 3 0 0 4; a 8 3 -1 0 0
            a 4 6 -9 3 5; a 3 6 -5 6 3; a 7 7 5 5 4; a 6 2 -2 2 5; a 1 2 0 100 1e15; a 5 2 0 inf 1e15; r 1 -inf 16
            t 1 2 3; r 2 1 10; t 2 1 1; r 3 15 26; t 3 12 3; t 3 12 0; t 3 1 -1; t 3 11 2; t 3 3 3; r 4 -9 0
            t 4 10 3; t 4 4 2; t 4 1 0; t 4 8 -1; r 5 7 7; t 5 4 3; t 5 3 3; t 5 13 2; r 6 -4 4; t 6 7 2; t 6 4 3
            t 6 3 -1; r 7 -7 2; t 7 3 2; t 7 10 -2; q 11 11 2; q 11 6 -4; q 6 6 2; q 3 3 2; q 4 4 3; q 7 7 3
            q 10 10 1; q 1 1 3; q 8 8 3; q 6 6 3; q 11 11 1; q 11 7 -2; q 7 7 1; q 3 3 1; q 7 7 1; q 3 3 2
            q 3 1 -4; q 1 1 2
            """.Replace("; ", "\n"));
        var options = new SolverOptions { Method = method, BasicSlacks = true, Direction = DirectionRule.QuasiNewton };
        var result = Solver.Solve(model, options);
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(40, result.Objective, 1e-7);
    }
}
