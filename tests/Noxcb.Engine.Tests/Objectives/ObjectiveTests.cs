using Noxcb.Engine.Objectives;
using Noxcb.Engine.Tests.Solving;

namespace Noxcb.Engine.Tests.Objectives;

public class ObjectiveTests
{
    [Fact]
    public void Eio1_matches_a_hand_calculation()
    {
        // Costs 1, 2, 3 at flows 1, 2, 3: Σc·x = 14, Σc·x² = 36, and the products give 1·6² + 2·6² = 108.
        var builder = Loops(3);
        builder.UseEio1Cost(2, 0.5, 0.25);
        Assert.Equal(2 * (14 + 18 + 27), new ModelObjective(builder.Build()).Evaluate([1, 2, 3], new double[3]), 1e-12);
    }

    [Fact]
    public void Namur_matches_a_hand_calculation()
    {
        // At flows 2, 4, −4: Σx² = 36, the roots are 3 and 9, and 10 − 2 + 4 + 4 = 16.
        var builder = Loops(3);
        builder.UseNamurCost(4, 2, 4096);
        Assert.Equal(
            9 + ((12 + 16) / 2), new ModelObjective(builder.Build()).Evaluate([2, 4, -4], new double[3]), 1e-12);
    }

    [Fact]
    public void Built_in_derivatives_match_finite_differences_at_every_length()
    {
        var random = new Random(5);
        for (int count = 1; count <= 13; count++)
        {
            var builder = Loops(count);
            double[] flows = [.. Enumerable.Range(0, count).Select(_ => (4 * random.NextDouble()) - 2)];
            builder.AddQuadraticCost(random.Next(count), random.Next(count), 1.5);
            builder.UseEio1Cost(0.5, 0.3, 0.2);
            Assert.Empty(DerivativeChecker.Check(builder.Build(), flows));
            builder.UseNamurCost(3, 2, 500);
            Assert.Empty(DerivativeChecker.Check(builder.Build(), flows));
        }
    }

    [Fact]
    public void The_checker_names_a_wrong_gradient_entry()
    {
        var builder = Loops(3);
        builder.AddObjective(new Separable((_, flow) => flow * flow, (arc, flow) => arc == 1 ? flow : 2 * flow));
        var mismatch = Assert.Single(DerivativeChecker.Check(builder.Build(), [1, 10, -10]));
        Assert.Equal((1, null, 12), (mismatch.Arc, mismatch.SecondArc, mismatch.Given));
        Assert.Equal(22, mismatch.Estimate, 1e-6);
    }

    [Fact]
    public void The_checker_names_a_wrong_second_derivative()
    {
        var builder = Loops(3);
        builder.AddObjective(
            Separable.Create(3, (_, flow) => flow * flow, (_, flow) => 2 * flow, (arc, _) => arc == 2 ? 1 : 2));
        var mismatch = Assert.Single(DerivativeChecker.Check(builder.Build(), [1, 2, 3]));
        Assert.Equal((2, 2, 1), (mismatch.Arc, mismatch.SecondArc, mismatch.Given));
    }

    private static ModelBuilder Loops(int count)
    {
        var builder = new ModelBuilder();
        builder.AddNode();
        for (int arc = 0; arc < count; arc++) builder.AddArc(0, 0, -10, 10, arc + 1);
        return builder;
    }
}
