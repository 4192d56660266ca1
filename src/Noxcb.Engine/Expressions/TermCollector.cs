using System.Runtime.InteropServices;

namespace Noxcb.Engine.Expressions;

/// <summary>
/// Splits formulas into their terms, and gathers the terms of each shape in a batch. One collector serves either the
/// objective or the side rows.
/// </summary>
internal sealed class TermCollector
{
    private const int LargestWholeExponent = 32;

    /// <summary>
    /// A shape's Hessian costs a pass over it for each flow, which matters only past this many flows.
    /// </summary>
    private const int FewFlows = 12;

    /// <summary>The operations of those passes, over all shapes, that fit in a fraction of a second.</summary>
    private const double MostHessianWork = 2e6;

    private readonly OrderedDictionary<string, Group> groups = [];
    private readonly List<int> shape = [];
    private readonly Slots<int> arcs = new();
    private readonly Slots<double> numbers = new();
    private bool isFinite;

    /// <summary>The side row of the formula in hand, or null for the objective.</summary>
    private int? row;

    /// <summary>The sum of the terms that have no flow.</summary>
    public double Constant { get; private set; }

    /// <summary>The same for each side row that has such terms.</summary>
    public Dictionary<int, double> RowConstants { get; } = [];

    /// <summary>Returns false if a part without flows, such as 1/0, is not a finite number.</summary>
    public bool Add(Expression formula, int? sideRow = null)
    {
        isFinite = true;
        row = sideRow;
        Split(formula, 1);
        return isFinite;
    }

    public TermBatch[] ToBatches()
    {
        double work = groups.Values.Where(group => group.FlowCount > FewFlows)
            .Sum(group => group.FlowCount * group.Shape.Size);
        return
        [
            .. groups.Values.Select(group => new TermBatch(
                group.Shape, BySlot(group.Arcs, group.Count), BySlot(group.Numbers, group.Count), [.. group.Inputs],
                mayHaveHessian: group.FlowCount <= FewFlows || work <= MostHessianWork) { Rows = [.. group.Rows] }),
        ];
    }

    private static T[][] BySlot<T>(List<T> byTerm, int count)
    {
        var slots = new T[byTerm.Count / count][];
        for (int slot = 0; slot < slots.Length; slot++)
        {
            slots[slot] = new T[count];
            for (int term = 0; term < count; term++) slots[slot][term] = byTerm[(term * slots.Length) + slot];
        }

        return slots;
    }

    private static bool IsWholeExponent(Expression parent, int operand) =>
        parent.Operation == Operation.Power && operand == 1
        && parent.Operands[1] is { IsConstant: true, Number: >= -LargestWholeExponent and <= LargestWholeExponent }
        && double.IsInteger(parent.Operands[1].Number);

    private void Split(Expression formula, double factor)
    {
        if (formula.IsConstant) AddConstant(factor * formula.Number);
        else if (formula.AsScaled() is var (inner, part)) Split(part, factor * inner);
        else if (formula.Operation == Operation.Sum) foreach (var operand in formula.Operands) Split(operand, factor);
        else if (factor != 0) Gather(Expression.Scale(factor, formula));
    }

    private void AddConstant(double number)
    {
        if (row is { } index) number = RowConstants[index] = RowConstants.GetValueOrDefault(index) + number;
        else number = Constant += number;
        isFinite &= double.IsFinite(number);
    }

    private void Gather(Expression term)
    {
        var (outer, inputs) = (row is null ? LongSums.Abbreviate(term) : null) ?? (term, []);
        isFinite &= Array.TrueForAll(inputs, input => input.IsFinite);
        shape.Clear();
        arcs.Clear();
        numbers.Clear();
        shape.Add(inputs.Length);
        Describe(outer);
        string key = new(MemoryMarshal.Cast<int, char>(CollectionsMarshal.AsSpan(shape)));
        if (!groups.TryGetValue(key, out var group)) groups.Add(key, group = new Group(Generalise(outer)));
        foreach (int arc in arcs.Values) group.Arcs.Add(group.Inputs.Count + arc);
        group.Inputs.AddRange(inputs);
        group.Numbers.AddRange(numbers.Values);
        if (row is { } index) group.Rows.Add(index);
        group.Count++;
    }

    /// <summary>Writes down the term's shape, and gives its arcs and numbers their slots.</summary>
    private void Describe(Expression part)
    {
        isFinite &= double.IsFinite(part.Number);
        shape.Add((int)part.Operation);
        shape.Add(part.Operation switch
        {
            Operation.Constant => numbers.Of(part.Number),
            Operation.Flow => arcs.Of(part.Index),
            Operation.Sum or Operation.Max or Operation.Min => part.Operands.Length,
            _ => part.Index,
        });
        for (int k = 0; k < part.Operands.Length; k++)
        {
            if (IsWholeExponent(part, k)) shape.AddRange(-1, (int)part.Operands[k].Number);
            else Describe(part.Operands[k]);
        }
    }

    private Expression Generalise(Expression part) => part.Operation switch
    {
        Operation.Constant => Expression.Parameter(numbers.Of(part.Number)),
        Operation.Flow => Expression.Flow(arcs.Of(part.Index)),
        _ => Expression.Apply(
            part.Operation,
            [.. part.Operands.Select((operand, k) => IsWholeExponent(part, k) ? operand : Generalise(operand))],
            part.Index),
    };

    private sealed class Group(Expression shape)
    {
        public Expression Shape => shape;

        public List<int> Arcs { get; } = [];

        public List<double> Numbers { get; } = [];

        public List<AffineForm> Inputs { get; } = [];

        public List<int> Rows { get; } = [];

        public int Count { get; set; }

        public int FlowCount => Arcs.Count / Count;
    }

    /// <summary>Numbers a term's distinct values in the order in which they come.</summary>
    private sealed class Slots<T>
        where T : notnull
    {
        private readonly Dictionary<T, int> places = [];

        public List<T> Values { get; } = [];

        public int Of(T value)
        {
            if (places.TryAdd(value, Values.Count)) Values.Add(value);
            return places[value];
        }

        /// <summary>Removing each costs what the term did, however large an earlier term made the table.</summary>
        public void Clear()
        {
            foreach (var value in Values) places.Remove(value);
            Values.Clear();
        }
    }
}
