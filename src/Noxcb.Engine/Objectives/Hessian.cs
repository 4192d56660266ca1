using System.Numerics.Tensors;
using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine.Objectives;

/// <summary>
/// Second derivatives as a diagonal, plus symmetric couplings between pairs of arcs, plus weight × v v'.
/// The last part would be dense if written out.
/// </summary>
internal sealed class Hessian(int size, (int First, int Second)[] pairs, double[] rankOneVector)
{
    public double[] Diagonal { get; } = new double[size];

    /// <summary>The coupled arcs, which always differ. A pair may come more than once.</summary>
    public (int First, int Second)[] Pairs { get; } = pairs;

    public double[] Couplings { get; } = new double[pairs.Length];

    /// <summary>The vector v, or empty.</summary>
    public double[] RankOneVector { get; } = rankOneVector;

    public double RankOneWeight { get; set; }

    /// <summary>Sets the first entries of the product, one per arc.</summary>
    public void Multiply(double[] vector, double[] product)
    {
        int count = Diagonal.Length;
        TensorPrimitives.Multiply(Diagonal, vector.AsSpan(0, count), product);
        var (pairs, couplings) = (Pairs, Couplings);
        for (int k = 0; k < pairs.Length; k++)
        {
            var (first, second) = pairs[k];
            product.At(first) += couplings.At(k) * vector.At(second);
            product.At(second) += couplings.At(k) * vector.At(first);
        }

        if (RankOneVector.Length == 0) return;
        double factor = RankOneWeight * TensorPrimitives.Dot(RankOneVector, vector.AsSpan(0, count));
        TensorPrimitives.MultiplyAdd(RankOneVector, factor, product.AsSpan(0, count), product);
    }
}
