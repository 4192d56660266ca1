namespace Noxcb.Engine.Presolve;

/// <summary>What presolve has done to a model, step by step.</summary>
internal sealed class Reduction(Constraints constraints)
{
    private readonly List<Step> steps = [];

    public enum StepKind
    {
        /// <summary>An arc with equal bounds was removed.</summary>
        Fix,

        /// <summary>A constraint became bounds on its one arc.</summary>
        Bound,

        /// <summary>An arc was held at a bound by the next forcing constraint.</summary>
        Hold,

        /// <summary>A constraint fixed the arcs of the steps just before it.</summary>
        Force,
    }

    public Constraints Constraints => constraints;

    public IReadOnlyList<Step> Steps => steps;

    public int StepCount => steps.Count;

    public double[] Lower { get; } = [.. constraints.Model.Lower];

    public double[] Upper { get; } = [.. constraints.Model.Upper];

    public bool[] IsArcRemoved { get; } = new bool[constraints.Model.ArcCount];

    public bool[] IsConstraintRemoved { get; } = new bool[constraints.Count];

    public bool IsEmpty => steps.Count == 0 && !IsConstraintRemoved.Contains(true);

    /// <summary>A dropped constraint needs no step: it comes back basic, with no price.</summary>
    public void Drop(int constraint) => IsConstraintRemoved[constraint] = true;

    public void Fix(int arc)
    {
        IsArcRemoved[arc] = true;
        steps.Add(new Step(StepKind.Fix) { Arc = arc });
    }

    public void Bound(int constraint, int arc, double coefficient, bool givesLower, bool givesUpper)
    {
        Drop(constraint);
        steps.Add(new Step(StepKind.Bound)
        {
            Constraint = constraint,
            Arc = arc,
            Coefficient = coefficient,
            GivesLower = givesLower,
            GivesUpper = givesUpper,
        });
    }

    public void Hold(int arc, double coefficient, VariableState side)
    {
        IsArcRemoved[arc] = true;
        steps.Add(new Step(StepKind.Hold) { Arc = arc, Coefficient = coefficient, Side = side });
    }

    public void Force(int constraint, VariableState side, int heldArcs)
    {
        Drop(constraint);
        steps.Add(new Step(StepKind.Force) { Constraint = constraint, Side = side, HeldArcs = heldArcs });
    }

    public readonly record struct Step(StepKind Kind)
    {
        public int Constraint { get; init; }

        public int Arc { get; init; }

        public int HeldArcs { get; init; }

        public double Coefficient { get; init; }

        public VariableState Side { get; init; }

        public bool GivesLower { get; init; }

        public bool GivesUpper { get; init; }
    }
}
