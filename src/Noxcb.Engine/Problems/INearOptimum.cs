namespace Noxcb.Engine.Problems;

/// <summary>A point and prices near an optimum, with no basis yet. Its variables are the arcs and slacks.</summary>
internal interface INearOptimum
{
    /// <summary>At least the arcs', as are <see cref="Gradient"/> and <see cref="Curvatures"/>.</summary>
    double[] Values { get; }

    /// <summary>The nodes', and then the side rows'.</summary>
    double[] Prices { get; }

    double[] Gradient { get; }

    double[] ReducedCosts { get; }

    /// <summary>How firmly its bounds hold each variable. A basis takes those with the least.</summary>
    double[] Curvatures { get; }

    /// <summary>A usual flow, and a usual slope.</summary>
    (double Flow, double Cost) Scales { get; }

    /// <summary>Whether it is near enough to be the result, if the verifier agrees.</summary>
    bool MayStand { get; }

    /// <summary>The bound that a variable seems to lie on; otherwise superbasic.</summary>
    VariableState StateOf(int variable);
}
