namespace Maphli.Networks;

/// <summary>A constant plus a weighted sum of arcs' flows. An arc may come more than once.</summary>
internal readonly struct Affine(double constant, (int Arc, double Coefficient)[]? terms = null)
{
    public double Constant => constant;

    public (int Arc, double Coefficient)[] Terms => terms ?? [];

    public bool IsConstant => Terms.Length == 0;

    public static implicit operator Affine(double constant) => new(constant);

    public static Affine operator +(Affine left, Affine right) => new(
        left.Constant + right.Constant,
        right.IsConstant ? left.Terms : left.IsConstant ? right.Terms : [.. left.Terms, .. right.Terms]);

    public static Affine operator -(Affine left, Affine right) => left + (-1 * right);

    /// <summary>An infinite factor of nothing is nothing.</summary>
    public static Affine operator *(double factor, Affine sum) => factor == 0 || sum.Is(0)
        ? default
        : new(factor * sum.Constant, Array.ConvertAll(sum.Terms, term => (term.Arc, factor * term.Coefficient)));

    /// <summary>An arc of −1, which is a slack that the network does not have, is 0.</summary>
    public static Affine Of(int arc) => arc < 0 ? default : new(0, [(arc, 1)]);

    public static Affine Sum(IEnumerable<Affine> parts)
    {
        double total = 0;
        var all = new List<(int, double)>();
        foreach (var part in parts)
        {
            total += part.Constant;
            all.AddRange(part.Terms);
        }

        return new Affine(total, [.. all]);
    }

    public bool Is(double value) => IsConstant && Constant == value;

    public double At(ReadOnlySpan<double> flows)
    {
        double value = Constant;
        foreach (var (arc, coefficient) in Terms) value += coefficient * flows[arc];
        return value;
    }

    /// <summary>The terms with each arc once, and none that cancel.</summary>
    public (int Arc, double Coefficient)[] Gather()
    {
        var sums = new OrderedDictionary<int, double>(Terms.Length);
        foreach (var (arc, coefficient) in Terms) sums[arc] = sums.GetValueOrDefault(arc) + coefficient;
        return [.. sums.Where(term => term.Value != 0).Select(term => (term.Key, term.Value))];
    }
}
