namespace Noxcb.Engine.Tests.Verification;

/// <summary>Five units go over two arcs that cost 1 and 2, and a row limits the first to 3. The optimum is 7.</summary>
public class VerifierTests
{
    [Fact]
    public void The_optimum_holds() => Assert.True(Verifier.CheckOptimum(TwoArcs(), [3, 2], [2, 0], [-1], 7).Holds);

    [Theory]
    [InlineData(2, 3, 2, -1, 8, "not optimal")]
    [InlineData(3, 2, 2, 1, 7, "not optimal")]
    [InlineData(3, 2, 0, 0, 7, "not optimal")]
    [InlineData(4, 1, 2, -1, 6, "row 1")]
    [InlineData(3, 1, 2, -1, 5, "node 1")]
    [InlineData(-1, 6, 2, -1, 11, "arc 1")]
    [InlineData(3, 2, 2, -1, 7.001, "objective")]
    [InlineData(3, 2, double.NaN, -1, 7, "finite")]
    public void A_wrong_optimum_fails(
        double first, double second, double nodePrice, double rowPrice, double objective, string cause)
    {
        var verdict = Verifier.CheckOptimum(TwoArcs(), [first, second], [nodePrice, 0], [rowPrice], objective);
        Assert.False(verdict.Holds);
        Assert.Contains(cause, verdict.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(2, false)]
    [InlineData(double.PositiveInfinity, false)]
    public void A_Farkas_proof_holds_only_when_the_second_arc_is_too_small(double capacity, bool holds) =>
        Assert.Equal(holds, Verifier.CheckInfeasible(TwoArcs(capacity), [1, 0], [-1]).Holds);

    [Theory]
    [InlineData(-3, 0, 1, 1, true)]
    [InlineData(-1, 0, 1, 1, false)]
    [InlineData(-3, 1, 0, 1, false)]
    [InlineData(-3, 0, 1, 2, false)]
    [InlineData(-1, 0, -1, -1, false)]
    [InlineData(-3, 0, 0, 0, false)]
    public void A_ray_must_balance_improve_and_meet_no_bound(
        double returnCost, double first, double second, double back, bool holds) =>
        Assert.Equal(
            holds,
            Verifier.CheckUnbounded(TwoArcs(double.PositiveInfinity, returnCost), [first, second, back], [0, 5, 0])
                .Holds);

    private static Model TwoArcs(double secondCapacity = 9, double? returnCost = null)
    {
        var builder = new ModelBuilder();
        int source = builder.AddNode(5), sink = builder.AddNode(-5);
        builder.AddTerm(
            builder.AddRow(double.NegativeInfinity, 3), builder.AddArc(source, sink, 0, double.PositiveInfinity, 1), 1);
        builder.AddArc(source, sink, 0, secondCapacity, 2);
        if (returnCost is { } cost) builder.AddArc(sink, source, 0, double.PositiveInfinity, cost);
        return builder.Build();
    }
}
