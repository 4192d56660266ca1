using System.Numerics.Tensors;
using Noxcb.Engine.Expressions;

namespace Noxcb.Engine.Objectives;

/// <summary>Runs a batch's tape. Each step works on a block of terms at once, small enough to stay in cache.</summary>
internal sealed class BatchTerm : ObjectiveTerm
{
    private const int CachedNumbers = 1 << 13;

    private readonly TermBatch batch;
    private readonly int blockSize;
    private readonly double[] results;
    private readonly int[] firstOrder;
    private readonly int[] secondOrder;
    private (int First, int Second)[]? pairs;

    /// <param name="batch">The terms.</param>
    /// <param name="offset">The place of the batch's flow 0 in the vectors that it is given.</param>
    public BatchTerm(TermBatch batch, int offset = 0)
    {
        this.batch = batch;
        Arcs = offset == 0 ? batch.Arcs : [.. batch.Arcs.Select(slot => Array.ConvertAll(slot, arc => offset + arc))];
        var steps = batch.Tape.Steps;
        blockSize = Math.Min(batch.Count, Math.Clamp(CachedNumbers / steps.Count, 32, 256));
        results = new double[steps.Count * blockSize];
        for (int step = 0; step < steps.Count; step++) Result(step, blockSize).Fill(steps[step].Number);
        firstOrder = StepsFor([batch.Value, .. batch.Gradient]);
        secondOrder = StepsFor(batch.Hessian.Select(entry => entry.Step));
    }

    /// <summary>For each of the shape's flows, its place in each term.</summary>
    public int[][] Arcs { get; }

    public override (int First, int Second)[] Pairs => pairs ??=
    [
        .. batch.Hessian.Where(entry => entry.First != entry.Second)
            .SelectMany(entry => Arcs[entry.First].Zip(Arcs[entry.Second])),
    ];

    public override IEnumerable<Expression> Formulas => batch.Terms;

    public override bool HasHessian => batch.HasHessian;

    public override bool IsQuadratic => batch.IsQuadratic;

    public override IEnumerable<int> CurvedArcs => Arcs.SelectMany(arcs => arcs);

    public override double Add(ReadOnlySpan<double> flows, Span<double> gradient)
    {
        double total = 0;
        for (int first = 0; first < batch.Count; first += blockSize)
        {
            int length = Run(firstOrder, first, flows);
            total += TensorPrimitives.Sum<double>(Result(batch.Value, length));
            for (int flow = 0; flow < batch.Gradient.Length; flow++)
            {
                Scatter(Result(batch.Gradient[flow], length), Arcs[flow].AsSpan(first), gradient);
            }
        }

        return total;
    }

    public override void AddHessian(ReadOnlySpan<double> flows, Hessian hessian, Span<double> couplings)
    {
        for (int first = 0; first < batch.Count; first += blockSize)
        {
            int length = Run(secondOrder, first, flows), start = first;
            foreach (var (one, other, step) in batch.Hessian)
            {
                if (one == other) Scatter(Result(step, length), Arcs[one].AsSpan(first), hessian.Diagonal);
                else Result(step, length).CopyTo(couplings[start..]);
                if (one != other) start += batch.Count;
            }
        }
    }

    private static void Scatter(ReadOnlySpan<double> values, ReadOnlySpan<int> arcs, Span<double> target)
    {
        for (int k = 0; k < values.Length; k++) target[arcs[k]] += values[k];
    }

    private static void Choose(
        Operation operation, ReadOnlySpan<double> left, ReadOnlySpan<double> right, Span<double> result)
    {
        for (int k = 0; k < result.Length; k++)
        {
            result[k] = operation switch
            {
                Operation.Gate => left[k] == 0 || double.IsNaN(left[k]) ? left[k] : right[k],
                Operation.TimesLogarithm => left[k] == 0 ? 0 : left[k] * right[k],
                _ => Simplifier.Compare(operation, left[k], right[k]),
            };
        }
    }

    private Span<double> Result(int step, int length) => results.AsSpan(step * blockSize, length);

    /// <summary>The steps that these results need, in order. Constants are filled in once, and need none.</summary>
    private int[] StepsFor(IEnumerable<int> wanted)
    {
        var steps = batch.Tape.Steps;
        var isNeeded = new bool[steps.Count];
        foreach (int step in wanted) isNeeded[step] = true;
        for (int step = steps.Count - 1; step >= 0; step--)
        {
            if (isNeeded[step]) isNeeded[steps[step].Left] = isNeeded[steps[step].Right] = true;
        }

        return
        [
            .. Enumerable.Range(0, steps.Count).Where(k => isNeeded[k] && steps[k].Operation != Operation.Constant),
        ];
    }

    /// <summary>
    /// Runs the steps on the block of terms from <paramref name="first"/> on, and returns its length.
    /// </summary>
    private int Run(int[] steps, int first, ReadOnlySpan<double> flows)
    {
        int length = Math.Min(blockSize, batch.Count - first);
        foreach (int place in steps)
        {
            var step = batch.Tape.Steps[place];
            Span<double> left = Result(step.Left, length), right = Result(step.Right, length);
            var result = Result(place, length);
            switch (step.Operation)
            {
                case Operation.Sum: TensorPrimitives.Add<double>(left, right, result); break;
                case Operation.Multiply: TensorPrimitives.Multiply<double>(left, right, result); break;
                case Operation.Divide: TensorPrimitives.Divide<double>(left, right, result); break;
                case Operation.Call: ElementaryFunction.All[step.Index].Map(left, result); break;
                case Operation.Parameter: batch.Numbers[step.Index].AsSpan(first, length).CopyTo(result); break;
                case Operation.Flow: Gather(flows, Arcs[step.Index].AsSpan(first), result); break;
                case Operation.Power: Raise(left, right, result); break;
                case Operation.Max: TensorPrimitives.Max<double>(left, right, result); break;
                case Operation.Min: TensorPrimitives.Min<double>(left, right, result); break;
                case Operation.Guard: right.CopyTo(result); break;
                default: Choose(step.Operation, left, right, result); break;
            }
        }

        return length;

        static void Gather(ReadOnlySpan<double> flows, ReadOnlySpan<int> arcs, Span<double> result)
        {
            for (int k = 0; k < result.Length; k++) result[k] = flows[arcs[k]];
        }

        static void Raise(ReadOnlySpan<double> numbers, ReadOnlySpan<double> exponents, Span<double> result)
        {
            for (int k = 0; k < result.Length; k++) result[k] = Math.Pow(numbers[k], exponents[k]);
        }
    }
}
