namespace Noxcb.Engine;

/// <summary>
/// Smooth functions of the flows, which are added to side rows. The solver calls them from one thread, and only within
/// the arcs' bounds.
/// </summary>
public interface IRowFunctions
{
    /// <summary>Each side row with each arc that its function depends on.</summary>
    IReadOnlyList<(int Row, int Arc)> JacobianPattern { get; }

    /// <summary>Computes the functions and their derivatives at <paramref name="flows"/>.</summary>
    /// <param name="flows">The flow on each arc.</param>
    /// <param name="values">All zero on entry; receives the value for each side row that the pattern names.</param>
    /// <param name="jacobian">
    /// All zero on entry; receives one derivative per pair of <see cref="JacobianPattern"/>.
    /// </param>
    void Evaluate(ReadOnlySpan<double> flows, Span<double> values, Span<double> jacobian);
}

/// <summary>Row functions that also give their second derivatives, which the barrier needs.</summary>
public interface IRowFunctionsWithHessian : IRowFunctions
{
    /// <summary>The pairs of arcs whose second derivative may be nonzero in any row, each in one order only.</summary>
    IReadOnlyList<(int First, int Second)> HessianPattern { get; }

    /// <summary>
    /// Computes the second derivatives of a weighted sum of the functions at <paramref name="flows"/>.
    /// </summary>
    /// <param name="flows">The flow on each arc.</param>
    /// <param name="weights">The weight of each side row.</param>
    /// <param name="values">All zero on entry; receives one value per pair of <see cref="HessianPattern"/>.</param>
    void EvaluateHessian(ReadOnlySpan<double> flows, ReadOnlySpan<double> weights, Span<double> values);
}
