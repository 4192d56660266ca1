using Noxcb.Engine.Expressions;

namespace Noxcb.Engine.Kinks;

/// <summary>A kink that has become loops and side rows. Each vector here is over all arcs of the split model.</summary>
internal interface ISplitKink
{
    /// <summary>The smooth formula that takes the kink's place.</summary>
    Expression Formula { get; }

    /// <summary>Gives its loops the flows at which <see cref="Formula"/> equals the kink.</summary>
    void Lift(double[] flows);

    /// <summary>Gives its loops the changes that they have far along a ray.</summary>
    void LiftRay(double[] ray);

    /// <summary>Puts its loops and rows in or out of the basis, at lifted flows.</summary>
    void SetStates(Checkpoint point);

    /// <summary>
    /// Hands the reduced cost of a loop back to the kink's arguments, where the loop rests on a bound that only repeats
    /// theirs.
    /// </summary>
    void ReturnSlopes(double[] flows, double[] slopes);
}
