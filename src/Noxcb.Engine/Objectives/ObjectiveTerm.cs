namespace Noxcb.Engine.Objectives;

/// <summary>One nonlinear part of an objective.</summary>
internal abstract class ObjectiveTerm
{
    public virtual bool HasHessian => true;

    public virtual bool IsQuadratic => false;

    /// <summary>The pairs of distinct arcs that the term couples.</summary>
    public (int First, int Second)[] Pairs { get; protected init; } = [];

    /// <summary>The arcs that the term depends on, if it is known not to depend on all.</summary>
    public virtual IEnumerable<int>? CurvedArcs => null;

    /// <summary>Adds the term's gradient and returns its value.</summary>
    public abstract double Add(ReadOnlySpan<double> flows, Span<double> gradient);

    /// <summary>Adds to the Hessian's diagonal and rank-one weight, and sets one coupling per pair.</summary>
    public abstract void AddHessian(ReadOnlySpan<double> flows, Hessian hessian, Span<double> couplings);
}
