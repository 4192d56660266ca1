using System.Numerics.Tensors;

namespace Noxcb.Engine.Objectives;

/// <summary>A sum of squares and of products of flows.</summary>
internal sealed class QuadraticForm : ObjectiveTerm
{
    private readonly double[] diagonal;
    private readonly double[] products;
    private readonly double[] slopes;

    /// <param name="squares">The coefficient of each flow's square, before the terms are added.</param>
    /// <param name="terms">Further squares and products.</param>
    public QuadraticForm(double[] squares, QuadraticTerm[] terms)
    {
        diagonal = [.. squares.Select(square => 2 * square)];
        foreach (var term in terms.Where(term => term.FirstArc == term.SecondArc))
        {
            diagonal[term.FirstArc] += 2 * term.Coefficient;
        }

        var mixed = Array.FindAll(terms, term => term.FirstArc != term.SecondArc);
        Pairs = [.. mixed.Select(term => (term.FirstArc, term.SecondArc))];
        products = [.. mixed.Select(term => term.Coefficient)];
        slopes = new double[squares.Length];
    }

    public override bool IsQuadratic => true;

    public override double Add(ReadOnlySpan<double> flows, Span<double> gradient)
    {
        TensorPrimitives.Multiply(diagonal, flows, slopes);
        for (int k = 0; k < products.Length; k++)
        {
            var (first, second) = Pairs[k];
            slopes[first] += products[k] * flows[second];
            slopes[second] += products[k] * flows[first];
        }

        TensorPrimitives.Add(gradient, slopes, gradient);
        return TensorPrimitives.Dot(slopes, flows) / 2;
    }

    public override void AddHessian(ReadOnlySpan<double> flows, Hessian hessian, Span<double> couplings)
    {
        TensorPrimitives.Add(hessian.Diagonal, diagonal, hessian.Diagonal);
        products.CopyTo(couplings);
    }
}
