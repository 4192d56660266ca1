using Noxcb.Engine.Expressions;

namespace Noxcb.Engine.Objectives;

/// <summary>One nonlinear part of an objective.</summary>
internal abstract class ObjectiveTerm
{
    public virtual bool HasHessian => true;

    public virtual bool IsQuadratic => false;

    /// <summary>The pairs of distinct arcs that the term couples.</summary>
    public virtual (int First, int Second)[] Pairs { get; protected init; } = [];

    /// <summary>Whether its Hessian is diagonal.</summary>
    public virtual bool IsSeparable => HasHessian && Pairs.Length == 0;

    /// <summary>The formulas that it adds up, if it is made of formulas.</summary>
    public virtual IEnumerable<Expression>? Formulas => null;

    /// <summary>The arcs that the term depends on, if it is known not to depend on all.</summary>
    public virtual IEnumerable<int>? CurvedArcs => null;

    /// <summary>
    /// Adds the second derivatives of several terms, whose pairs lie one after another in the Hessian.
    /// </summary>
    public static void AddHessians(IReadOnlyList<ObjectiveTerm> terms, ReadOnlySpan<double> flows, Hessian hessian)
    {
        for (int k = 0, start = 0; k < terms.Count; start += terms[k++].Pairs.Length)
        {
            terms[k].AddHessian(flows, hessian, hessian.Couplings.AsSpan(start, terms[k].Pairs.Length));
        }
    }

    /// <summary>Adds the term's gradient and returns its value.</summary>
    public abstract double Add(ReadOnlySpan<double> flows, Span<double> gradient);

    /// <summary>Adds to the Hessian's diagonal and rank-one weight, and sets one coupling per pair.</summary>
    public abstract void AddHessian(ReadOnlySpan<double> flows, Hessian hessian, Span<double> couplings);
}
