using System.Runtime.InteropServices;
using Noxcb.Engine.Expressions;
using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine.Objectives;

/// <summary>
/// The product Mᵀ·W·M of a Hessian W over some inputs with their coefficients M, row by row. Each pair of arcs comes
/// once, however many terms share it.
/// </summary>
internal sealed class ChainedHessian
{
    private readonly AffineForm[] forms;
    private readonly Hessian inner;
    private readonly SparseMatrix byArc;
    private readonly ILookup<int, (int Input, int Pair)> neighbours;

    /// <summary>For each arc, the later arcs that it is coupled to, and the place of each such pair.</summary>
    private readonly int[][] partners, places;

    private readonly double[] row;
    private readonly double[] weights;
    private readonly bool[] isReached;
    private readonly List<int> reached = [];

    public ChainedHessian(AffineForm[] forms, Hessian inner, int arcCount)
    {
        this.forms = forms;
        this.inner = inner;
        var entries = forms.SelectMany((form, input) =>
            form.Arcs.Select((arc, k) => new MatrixEntry(arc, input, form.Coefficients[k]))).ToList();
        byArc = SparseMatrix.FromEntries(arcCount, forms.Length, CollectionsMarshal.AsSpan(entries));
        neighbours = inner.Pairs.Index()
            .SelectMany(pair => new[] { pair, (pair.Index, Item: (First: pair.Item.Second, Second: pair.Item.First)) })
            .ToLookup(pair => pair.Item.First, pair => (pair.Item.Second, pair.Index));
        row = new double[arcCount];
        weights = new double[forms.Length];
        isReached = new bool[forms.Length];
        partners = FindPartners();
        places = Array.ConvertAll(partners, others => new int[others.Length]);
        Pairs = OrderAlongBands();
    }

    public (int First, int Second)[] Pairs { get; }

    /// <summary>Adds to the diagonal and sets the couplings, from the present values of W.</summary>
    public void Compute(double[] diagonal, Span<double> couplings)
    {
        for (int arc = 0; arc < row.Length; arc++)
        {
            WeighInputs(arc);
            foreach (int input in reached)
            {
                var (arcs, coefficients, _) = forms[input];
                for (int k = arcs.Length - 1; k >= 0 && arcs[k] >= arc; k--)
                {
                    row[arcs[k]] += weights[input] * coefficients[k];
                }
            }

            diagonal[arc] += row[arc];
            for (int k = 0; k < partners[arc].Length; k++)
            {
                couplings[places[arc][k]] = row[partners[arc][k]];
                row[partners[arc][k]] = 0;
            }

            row[arc] = 0;
        }
    }

    /// <summary>Sets the weights to W times an arc's column of M, and lists the inputs that have one.</summary>
    private void WeighInputs(int arc)
    {
        foreach (int input in reached) (weights[input], isReached[input]) = (0, false);
        reached.Clear();
        for (int k = byArc.Starts[arc]; k < byArc.Starts[arc + 1]; k++)
        {
            int input = byArc.Indices[k];
            Reach(input, byArc.Values[k] * inner.Diagonal[input]);
            if (neighbours.Count == 0) continue;
            foreach (var (other, pair) in neighbours[input]) Reach(other, byArc.Values[k] * inner.Couplings[pair]);
        }

        void Reach(int input, double weight)
        {
            if (!isReached[input]) reached.Add(input);
            isReached[input] = true;
            weights[input] += weight;
        }
    }

    private int[][] FindPartners()
    {
        var found = new int[row.Length][];
        var lastSeenFrom = Buffers.Filled(row.Length, -1);
        var others = new List<int>();
        for (int arc = 0; arc < found.Length; arc++)
        {
            WeighInputs(arc);
            others.Clear();
            foreach (int input in reached)
            {
                foreach (int other in forms[input].Arcs)
                {
                    if (other > arc && lastSeenFrom[other] != arc) others.Add(other);
                    lastSeenFrom[other] = arc;
                }
            }

            found[arc] = [.. others];
        }

        return found;
    }

    /// <summary>A counting sort by the distance between the arcs, since products run fastest along a band.</summary>
    private (int First, int Second)[] OrderAlongBands()
    {
        var starts = new int[row.Length + 1];
        for (int arc = 0; arc < row.Length; arc++)
        {
            foreach (int other in partners[arc]) starts[other - arc + 1]++;
        }

        for (int band = 0; band < row.Length; band++) starts[band + 1] += starts[band];
        var pairs = new (int, int)[starts[^1]];
        for (int arc = 0; arc < row.Length; arc++)
        {
            for (int k = 0; k < partners[arc].Length; k++)
            {
                places[arc][k] = starts[partners[arc][k] - arc]++;
                pairs[places[arc][k]] = (arc, partners[arc][k]);
            }
        }

        return pairs;
    }
}
