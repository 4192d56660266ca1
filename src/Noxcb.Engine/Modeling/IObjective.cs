namespace Noxcb.Engine;

/// <summary>
/// A smooth function of the flows. The solver calls it from one thread, and only within the arcs' bounds.
/// </summary>
public interface IObjective
{
    /// <summary>Returns the value at <paramref name="flows"/>.</summary>
    /// <param name="flows">The flow on each arc.</param>
    /// <param name="gradient">All zero on entry; receives the derivative by each flow.</param>
    double Evaluate(ReadOnlySpan<double> flows, Span<double> gradient);
}

/// <summary>An objective that also gives its second derivatives, which saves the solver from estimating them.</summary>
public interface IObjectiveWithHessian : IObjective
{
    /// <summary>The pairs of arcs whose second derivative may be nonzero. List a pair in one order only.</summary>
    IReadOnlyList<(int First, int Second)> HessianPattern { get; }

    /// <summary>Computes the second derivatives at <paramref name="flows"/>.</summary>
    /// <param name="flows">The flow on each arc.</param>
    /// <param name="values">All zero on entry; receives one value per pair of <see cref="HessianPattern"/>.</param>
    void EvaluateHessian(ReadOnlySpan<double> flows, Span<double> values);
}
