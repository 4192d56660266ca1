using System.Numerics.Tensors;

namespace Noxcb.Engine.Expressions;

/// <summary>Runs a batch's tape. Each step works on a block of terms at once, small enough to stay in cache.</summary>
internal sealed class TapeRunner
{
    private const int CachedNumbers = 1 << 13;

    private readonly TermBatch batch;
    private readonly int[][] arcs;
    private readonly double[] results;
    private readonly int[] firstOrder;
    private readonly int[] secondOrder;

    /// <param name="batch">The terms.</param>
    /// <param name="arcs">For each of the shape's flows, its place in each term.</param>
    public TapeRunner(TermBatch batch, int[][] arcs)
    {
        this.batch = batch;
        this.arcs = arcs;
        var steps = batch.Tape.Steps;
        BlockSize = Math.Min(batch.Count, Math.Clamp(CachedNumbers / steps.Count, 32, 256));
        results = new double[steps.Count * BlockSize];
        for (int step = 0; step < steps.Count; step++) Result(step, BlockSize).Fill(steps[step].Number);
        firstOrder = StepsFor([batch.Value, .. batch.Gradient]);
        secondOrder = StepsFor(batch.Hessian.Select(entry => entry.Step));
    }

    public int BlockSize { get; }

    /// <summary>
    /// The pairs of distinct arcs that the terms couple: for each entry of the Hessian, every term's.
    /// </summary>
    public IEnumerable<(int First, int Second)> Pairs => batch.Hessian.Where(entry => entry.First != entry.Second)
        .SelectMany(entry => arcs[entry.First].Zip(arcs[entry.Second]));

    /// <summary>Computes the values and slopes of the block that begins at a term, and returns its length.</summary>
    public int RunFirstOrder(int first, ReadOnlySpan<double> flows) => Run(firstOrder, first, flows);

    /// <summary>The same for the second derivatives.</summary>
    public int RunSecondOrder(int first, ReadOnlySpan<double> flows) => Run(secondOrder, first, flows);

    public Span<double> Result(int step, int length) => results.AsSpan(step * BlockSize, length);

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

    private int Run(int[] steps, int first, ReadOnlySpan<double> flows)
    {
        int length = Math.Min(BlockSize, batch.Count - first);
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
                case Operation.Flow: Gather(flows, arcs[step.Index].AsSpan(first), result); break;
                case Operation.Power: Raise(left, right, result); break;
                case Operation.Max: TensorPrimitives.Max<double>(left, right, result); break;
                case Operation.Min: TensorPrimitives.Min<double>(left, right, result); break;
                case Operation.Guard: right.CopyTo(result); break;
                default: Choose(step.Operation, left, right, result); break;
            }
        }

        return length;

        static void Gather(ReadOnlySpan<double> flows, ReadOnlySpan<int> places, Span<double> result)
        {
            for (int k = 0; k < result.Length; k++) result[k] = flows[places[k]];
        }

        static void Raise(ReadOnlySpan<double> numbers, ReadOnlySpan<double> exponents, Span<double> result)
        {
            for (int k = 0; k < result.Length; k++) result[k] = Math.Pow(numbers[k], exponents[k]);
        }
    }
}
