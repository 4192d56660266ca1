namespace Maphli.Cases;

/// <summary>A polynomial of the flow through a machine.</summary>
internal readonly record struct Cubic(double Constant, double Linear, double Square, double Cube)
{
    public static Cubic operator *(double factor, Cubic cubic) =>
        new(factor * cubic.Constant, factor * cubic.Linear, factor * cubic.Square, factor * cubic.Cube);

    public static Cubic operator +(Cubic left, Cubic right) => new(
        left.Constant + right.Constant, left.Linear + right.Linear, left.Square + right.Square, left.Cube + right.Cube);

    public double At(double flow) => Constant + (flow * (Linear + (flow * (Square + (flow * Cube)))));

    public double SlopeAt(double flow) => Linear + (flow * ((2 * Square) + (3 * flow * Cube)));

    public double CurvatureAt(double flow) => (2 * Square) + (6 * flow * Cube);

    /// <summary>The flow from 0 to the limit at which the value is largest.</summary>
    public double Peak(double limit)
    {
        // The root of the slope with negative curvature, in whichever form does not cancel.
        double root = Math.Sqrt((Square * Square) - (3 * Cube * Linear));
        double summit = Square <= 0 ? Linear / (root - Square) : -(Square + root) / (3 * Cube);
        double end = At(limit) >= At(0) ? limit : 0;
        return summit > 0 && summit < limit && At(summit) > At(end) ? summit : end;
    }

    /// <summary>Where the steepest chord from the least flow touches: the point of best efficiency.</summary>
    public double BestChordEnd(double least, double most)
    {
        if (Cube < 0) return Math.Clamp(-(Square + (Cube * least)) / (2 * Cube), least, most);
        return At(most) - At(least) > SlopeAt(least) * (most - least) ? most : least;
    }
}
