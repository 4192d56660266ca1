namespace Noxcb.Engine.Verification;

/// <summary>
/// Sums, over flows and row activities, what could be gained by moving each one against its reduced cost.
/// </summary>
/// <param name="sense">1 to minimise, −1 to maximise.</param>
/// <param name="reach">
/// How far a negligible slope counts: a far bound would only magnify the rounding in a price.
/// </param>
internal struct OptimalityMeasure(double sense, double reach)
{
    /// <summary>The duality gap, which bounds the distance from the optimum of a convex model.</summary>
    public double Gap { get; private set; }

    /// <summary>The largest slope that no bound holds back.</summary>
    public double Residual { get; private set; }

    public void Add(double reducedCost, double value, double lower, double upper, double size)
    {
        double slope = sense * reducedCost, steepness = Math.Abs(slope);
        double room = slope > 0 ? value - lower : upper - value;
        if (room == 0) return;
        Gap += steepness * (steepness <= Verifier.Tolerance ? Math.Min(room, reach) : room);
        if (!(room <= Verifier.Tolerance * size)) Residual = Math.Max(Residual, steepness);
    }
}
