namespace Noxcb.Engine.Expressions;

/// <summary>
/// Restates a term as a function of the long affine sums in it. Its tape is then as short as the function, and the sums
/// are left to a sparse matrix.
/// </summary>
internal sealed class LongSums
{
    /// <summary>A shorter sum runs faster on the tape, where a whole block of terms shares each step.</summary>
    private const int LeastLength = 8;

    private readonly OrderedDictionary<AffineForm, Expression> inputs = [];

    private LongSums()
    {
    }

    /// <summary>The term with the kth input as its kth flow. Null unless that leaves it far fewer flows.</summary>
    public static (Expression Outer, AffineForm[] Inputs)? Abbreviate(Expression term)
    {
        if (term.Size <= LeastLength || !HasLongSum(term)) return null;
        var sums = new LongSums();
        var outer = sums.Replace(term);
        AffineForm[] forms = [.. sums.inputs.Keys];
        int arcCount = forms.SelectMany(form => form.Arcs).Distinct().Count();
        return arcCount >= LeastLength && arcCount >= 2 * forms.Length ? (outer, forms) : null;
    }

    private static bool HasLongSum(Expression part) =>
        part.Size > LeastLength
        && (part.IsAffine || part.Operands.Count(IsAffineInFlows) >= LeastLength
            || Array.Exists(part.Operands, HasLongSum));

    private static bool IsAffineInFlows(Expression part) => part.IsAffine && part.HasFlows;

    private Expression Replace(Expression part)
    {
        if (!part.HasFlows) return part;
        if (part.IsAffine) return InputFor(AffineForm.Of(part));
        var operands = part.Operands;
        if (part.Operation == Operation.Sum && operands.Count(IsAffineInFlows) > 1)
        {
            var affine = Expression.Apply(Operation.Sum, Array.FindAll(operands, operand => operand.IsAffine));
            operands = [affine, .. operands.Where(operand => !operand.IsAffine)];
        }

        return Expression.Apply(part.Operation, Array.ConvertAll(operands, Replace), part.Index);
    }

    private Expression InputFor(AffineForm form)
    {
        if (!inputs.TryGetValue(form, out var input)) inputs.Add(form, input = Expression.Flow(inputs.Count));
        return input;
    }
}
