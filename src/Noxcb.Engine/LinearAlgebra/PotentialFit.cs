using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace Noxcb.Engine.LinearAlgebra;

/// <summary>
/// Fits potentials p to wanted differences on a graph, in least squares: it minimises Σ weight·(p[to] − p[from] −
/// difference)² + pull·Σ p², by conjugate gradients on the graph's Laplacian.
/// </summary>
internal sealed class PotentialFit(int size, double pull)
{
    private const int MostIterations = 200;

    private readonly List<(int From, int To, double Weight)> edges = [];
    private readonly double[] diagonal = Buffers.Filled(size, pull);
    private readonly double[] residual = new double[size];

    /// <summary>Adds a wish of weight 1. A run of wishes between the same two vertices becomes one edge.</summary>
    public void Add(int from, int to, double difference)
    {
        if (from == to) return;
        if (edges is [.., var last] && (last.From, last.To) == (from, to)) edges[^1] = (from, to, last.Weight + 1);
        else edges.Add((from, to, 1));
        diagonal[from]++;
        diagonal[to]++;
        residual[from] -= difference;
        residual[to] += difference;
    }

    /// <param name="accuracy">The error to leave in any vertex's own mean of its wishes.</param>
    public double[] Solve(double accuracy)
    {
        var potentials = new double[size];
        var scaled = new double[size];
        var search = new double[size];
        var product = new double[size];
        double norm = 1;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            TensorPrimitives.Divide<double>(residual, diagonal, scaled);
            if (Dense.LargestMagnitude(scaled) <= accuracy) break;
            double previous = norm;
            norm = Dense.Dot(residual, scaled);
            TensorPrimitives.MultiplyAdd(search, norm / previous, scaled, search);
            Multiply(search, product);
            double length = norm / Dense.Dot(search, product);
            Dense.AddScaled(search, length, potentials);
            Dense.AddScaled(product, -length, residual);
        }

        return potentials;
    }

    private void Multiply(double[] vector, double[] product)
    {
        TensorPrimitives.Multiply<double>(vector, pull, product);
        foreach (var (from, to, weight) in CollectionsMarshal.AsSpan(edges))
        {
            double force = weight * (vector.At(to) - vector.At(from));
            product.At(to) += force;
            product.At(from) -= force;
        }
    }
}
