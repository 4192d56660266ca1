namespace Noxcb.Engine.Problems;

/// <summary>
/// The cost slope·x + bend·|x| of each arc. The bends stand in for a nonlinear objective's curvature, which keeps its
/// starting flows from running to far bounds; a linear objective has none.
/// </summary>
internal readonly record struct LinearCosts(double[] Slopes, double[]? Bends = null)
{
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
