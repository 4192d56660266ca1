using Noxcb.Engine.Objectives;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.FirstOrder;

/// <summary>
/// A linear or quadratic objective as a round of steps sees it: the gradient at the round's first point, and the
/// Hessian's diagonal. Couplings act only through the next round's gradient, as in Jacobi's method.
/// </summary>
internal sealed class CostModel
{
    /// <summary>An arc's couplings may add up to this share of its own curvature, which proves convexity.</summary>
    private const double MostCoupling = 0.5;

    /// <summary>With fewer of its arcs curved, an objective is as slow to give many digits as a linear one.</summary>
    private const double LeastCurvedShare = 0.9;

    private readonly WorkingObjective? objective;

    public CostModel(double[] costs) => Slopes = costs;

    private CostModel(WorkingObjective objective, double[] slopes, double[] curvatures)
        : this(slopes)
    {
        this.objective = objective;
        Curvatures = curvatures;
    }

    public double[] Slopes { get; }

    /// <summary>Null for a linear objective.</summary>
    public double[]? Curvatures { get; }

    /// <summary>Null unless nearly every arc is curved, and all are nearly separable.</summary>
    /// <param name="quadratic">The objective, which has a Hessian.</param>
    /// <param name="flows">Any, within their bounds.</param>
    public static CostModel? IfWellCurved(WorkingObjective quadratic, double[] flows)
    {
        var slopes = new double[flows.Length];
        var hessian = quadratic.CreateHessian();
        if (hessian.RankOneVector.Length > 0 || double.IsNaN(quadratic.Evaluate(flows, slopes))) return null;
        quadratic.EvaluateHessian(hessian);
        bool isCurved = hessian.Diagonal.Count(curvature => curvature > 0) >= LeastCurvedShare * flows.Length;
        return isCurved && IsNearlySeparable(hessian) ? new CostModel(quadratic, slopes, hessian.Diagonal) : null;
    }

    public void MoveTo(double[] flows) => objective?.Evaluate(flows, Slopes);

    private static bool IsNearlySeparable(Hessian hessian) =>
        Array.TrueForAll(hessian.MeasureDominance(MostCoupling), left => left >= 0);
}
