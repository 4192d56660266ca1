using System.Numerics.Tensors;
using Noxcb.Engine.Expressions;

namespace Noxcb.Engine.Objectives;

/// <summary>The sum of a batch's terms.</summary>
internal sealed class BatchTerm : ObjectiveTerm
{
    private readonly TermBatch batch;
    private readonly TapeRunner runner;
    private (int First, int Second)[]? pairs;

    /// <param name="batch">The terms.</param>
    /// <param name="offset">The place of the batch's flow 0 in the vectors that it is given.</param>
    public BatchTerm(TermBatch batch, int offset = 0)
    {
        this.batch = batch;
        Arcs = offset == 0 ? batch.Arcs : [.. batch.Arcs.Select(slot => Array.ConvertAll(slot, arc => offset + arc))];
        runner = new TapeRunner(batch, Arcs);
    }

    /// <summary>For each of the shape's flows, its place in each term.</summary>
    public int[][] Arcs { get; }

    public override (int First, int Second)[] Pairs => pairs ??= [.. runner.Pairs];

    public override IEnumerable<Expression> Formulas => batch.Terms;

    public override bool HasHessian => batch.HasHessian;

    public override bool IsQuadratic => batch.IsQuadratic;

    public override IEnumerable<int> CurvedArcs => Arcs.SelectMany(arcs => arcs);

    public override double Add(ReadOnlySpan<double> flows, Span<double> gradient)
    {
        double total = 0;
        for (int first = 0; first < batch.Count; first += runner.BlockSize)
        {
            int length = runner.RunFirstOrder(first, flows);
            total += TensorPrimitives.Sum<double>(runner.Result(batch.Value, length));
            for (int flow = 0; flow < batch.Gradient.Length; flow++)
            {
                Scatter(runner.Result(batch.Gradient[flow], length), Arcs[flow].AsSpan(first), gradient);
            }
        }

        return total;
    }

    public override void AddHessian(ReadOnlySpan<double> flows, Hessian hessian, Span<double> couplings)
    {
        for (int first = 0; first < batch.Count; first += runner.BlockSize)
        {
            int length = runner.RunSecondOrder(first, flows), start = first;
            foreach (var (one, other, step) in batch.Hessian)
            {
                if (one == other) Scatter(runner.Result(step, length), Arcs[one].AsSpan(first), hessian.Diagonal);
                else runner.Result(step, length).CopyTo(couplings[start..]);
                if (one != other) start += batch.Count;
            }
        }
    }

    private static void Scatter(ReadOnlySpan<double> values, ReadOnlySpan<int> arcs, Span<double> target)
    {
        for (int k = 0; k < values.Length; k++) target[arcs[k]] += values[k];
    }
}
