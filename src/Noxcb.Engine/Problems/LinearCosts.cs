namespace Noxcb.Engine.Problems;

/// <summary>
/// The cost slope·x + bend·|x| of each arc. The bends stand in for a nonlinear objective's curvature, which keeps its
/// starting flows from running to far bounds; a linear objective has none.
/// </summary>
internal readonly record struct LinearCosts(double[] Slopes, double[]? Bends = null)
{
    /// <summary>A larger curvature comes from a singularity on a bound, and says nothing of the flows inside.</summary>
    private const double LargestCurvature = 1e9;

    /// <summary>The gradient at some flows, or zero where it is not finite.</summary>
    public static LinearCosts At(double[] flows, WorkingObjective objective)
    {
        var slopes = new double[flows.Length];
        if (double.IsNaN(objective.Evaluate(flows, slopes))) Array.Clear(slopes);
        return new LinearCosts(slopes);
    }

    /// <summary>The gradient near zero, with the bend that the curvature there gives over a typical flow.</summary>
    public static LinearCosts NearZero(Model model, WorkingObjective objective)
    {
        var slopes = new double[model.ArcCount];
        double[] flows = [.. model.Lower.Zip(model.Upper, (lower, upper) => Math.Clamp(0, lower, upper))];
        if (double.IsNaN(objective.Evaluate(flows, slopes))) return new LinearCosts(new double[model.ArcCount]);
        if (objective.IsLinear || !objective.HasHessian) return new LinearCosts(slopes);

        var hessian = objective.CreateHessian();
        objective.EvaluateHessian(hessian);
        double typicalFlow = model.Supplies.Where(supply => supply != 0).DefaultIfEmpty(1).Average(Math.Abs);
        return new LinearCosts(slopes, Array.ConvertAll(hessian.Diagonal, BendFor));

        double BendFor(double curvature) => curvature is > 0 and < LargestCurvature ? curvature * typicalFlow / 2 : 0;
    }

    public double BendOf(int arc) => Bends is null ? 0 : Bends[arc];

    /// <summary>The cost of a little more flow.</summary>
    public double SlopeAbove(int arc, double flow) => Slopes[arc] + (flow >= 0 ? BendOf(arc) : -BendOf(arc));

    public double[] SlopesAt(double[] flows)
    {
        var slopes = new double[flows.Length];
        for (int arc = 0; arc < slopes.Length; arc++) slopes[arc] = SlopeAbove(arc, flows[arc]);
        return slopes;
    }
}
