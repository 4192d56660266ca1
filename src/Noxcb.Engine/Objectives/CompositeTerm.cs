using Noxcb.Engine.Expressions;

namespace Noxcb.Engine.Objectives;

/// <summary>
/// The terms that are functions of long sums, together: f(M·x + b), whose tapes run on the inputs M·x + b. The gradient
/// is Mᵀ·∇f and the Hessian is Mᵀ·∇²f·M.
/// </summary>
internal sealed class CompositeTerm : ObjectiveTerm
{
    /// <summary>A term of no more flows always has its Hessian written out.</summary>
    private const int ShortTerm = 100;

    /// <summary>Past these sizes of the other terms' Hessian, differences of gradients are cheaper.</summary>
    private const double MostProducts = 5e7, MostEntries = 4e6;

    private readonly TermBatch[] batches;
    private readonly int arcCount;
    private readonly AffineForm[] forms;
    private readonly List<BatchTerm> parts = [];
    private readonly double[] inputs;
    private readonly double[] slopes;

    /// <summary>The input whose curvature is the Hessian's rank-one part, or −1.</summary>
    private readonly int rankOneInput = -1;

    /// <param name="batches">Batches that have <see cref="TermBatch.Inputs"/>.</param>
    /// <param name="arcCount">The number of the model's arcs.</param>
    /// <param name="mayUseRankOne">Whether the Hessian's rank-one part is free to hold the longest sum.</param>
    public CompositeTerm(TermBatch[] batches, int arcCount, bool mayUseRankOne)
    {
        this.batches = batches;
        this.arcCount = arcCount;
        forms = [.. batches.SelectMany(batch => batch.Inputs)];
        inputs = new double[forms.Length];
        slopes = new double[forms.Length];
        int first = 0;
        foreach (var batch in batches)
        {
            parts.Add(new BatchTerm(batch, first));
            first += batch.Inputs.Length;
        }

        var soleInputs = parts.Where(part => part.Arcs.Length == 1).SelectMany(part => part.Arcs[0]);
        if (mayUseRankOne && soleInputs.Any(input => LengthOf(input) > ShortTerm))
        {
            rankOneInput = soleInputs.MaxBy(LengthOf);
            RankOneVector = new double[arcCount];
            forms[rankOneInput].AddTo(RankOneVector, 1);
        }

        HasHessian = parts.TrueForAll(part => part.HasHessian) && IsAffordable();
    }

    public double[] RankOneVector { get; } = [];

    public override bool HasHessian { get; }

    /// <summary>Those who ask for a quadratic's Hessian expect all of it in the diagonal and the pairs.</summary>
    public override bool IsQuadratic => HasHessian && rankOneInput < 0 && parts.TrueForAll(part => part.IsQuadratic);

    public override (int First, int Second)[] Pairs => HasHessian ? Product.Pairs : [];

    public override bool IsSeparable => false;

    public override IEnumerable<Expression> Formulas => batches.SelectMany(batch => batch.Terms);

    private Hessian Inner => field ??= new Hessian(forms.Length, [.. parts.SelectMany(part => part.Pairs)], []);

    private ChainedHessian Product => field ??= new ChainedHessian(
        [.. forms.Select((form, input) => input == rankOneInput ? new AffineForm([], [], 0) : form)], Inner, arcCount);

    public override double Add(ReadOnlySpan<double> flows, Span<double> gradient)
    {
        ComputeInputs(flows);
        Array.Clear(slopes);
        double total = 0;
        foreach (var part in parts) total += part.Add(inputs, slopes);
        for (int input = 0; input < forms.Length; input++) forms[input].AddTo(gradient, slopes[input]);
        return total;
    }

    public override void AddHessian(ReadOnlySpan<double> flows, Hessian hessian, Span<double> couplings)
    {
        ComputeInputs(flows);
        Array.Clear(Inner.Diagonal);
        AddHessians(parts, inputs, Inner);
        if (rankOneInput >= 0) hessian.RankOneWeight += Inner.Diagonal[rankOneInput];
        Product.Compute(hessian.Diagonal, couplings);
    }

    private int LengthOf(int input) => input == rankOneInput ? 0 : forms[input].Arcs.Length;

    private void ComputeInputs(ReadOnlySpan<double> flows)
    {
        for (int input = 0; input < forms.Length; input++) inputs[input] = forms[input].ValueAt(flows);
    }

    private bool IsAffordable()
    {
        double products = 0;
        foreach (var part in parts)
        {
            for (int term = 0; term < part.Arcs[0].Length; term++)
            {
                double length = part.Arcs.Sum(slot => (double)LengthOf(slot[term]));
                if (length > ShortTerm) products += length * Math.Min(length, arcCount);
            }
        }

        return products <= MostProducts && Math.Min(products, (double)arcCount * arcCount) <= MostEntries;
    }
}
