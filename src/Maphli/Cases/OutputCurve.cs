namespace Maphli.Cases;

/// <summary>A machine's output in MW, from its flow and its reservoir's volumes at both ends of an interval.</summary>
internal abstract record OutputCurve
{
    public abstract CurveSlice At(double start, double end);
}

/// <summary>The output at given volumes, and its derivatives by them, each as a function of the flow.</summary>
/// <param name="Output">The output.</param>
/// <param name="ByStart">Its derivative by the start volume.</param>
/// <param name="ByEnd">Its derivative by the end volume.</param>
/// <param name="ByVolumeTwice">Its second derivative as both volumes move together.</param>
internal readonly record struct CurveSlice(Cubic Output, Cubic ByStart, Cubic ByEnd, Cubic ByVolumeTwice);

/// <summary>Efficiency × head × flow, (8.3) to (8.7), with the derivatives of appendix 1.</summary>
/// <param name="Head">The head as a polynomial of the volume.</param>
/// <param name="Efficiency">The coefficients of 1, h, q, h·q, h² and q².</param>
internal sealed record HeadCurve(Cubic Head, double[] Efficiency) : OutputCurve
{
    public const double MegawattsPerFlowAndHead = 9.8e-3;

    public override CurveSlice At(double start, double end)
    {
        double head = Head.Constant + (Head.Linear * (start + end) / 2)
            + (Head.Square * ((start * start) + (start * end) + (end * end)) / 3)
            + (Head.Cube * ((start * start) + (end * end)) * (start + end) / 4);
        double[] rho = Efficiency;
        var once = MegawattsPerFlowAndHead * new Cubic(0, rho[0], rho[2], rho[5]);
        var twice = MegawattsPerFlowAndHead * new Cubic(0, rho[1], rho[3], 0);
        var thrice = MegawattsPerFlowAndHead * new Cubic(0, rho[4], 0, 0);
        var byHead = once + (2 * head * twice) + (3 * head * head * thrice);
        double middle = (start + end) / 2, slope = Head.SlopeAt(middle);
        return new CurveSlice(
            head * (once + (head * (twice + (head * thrice)))),
            HeadSlope(start, end) * byHead,
            HeadSlope(end, start) * byHead,
            (slope * slope * ((2 * twice) + (6 * head * thrice))) + (Head.CurvatureAt(middle) * byHead));
    }

    private double HeadSlope(double own, double other) => (Head.Linear / 2) + (Head.Square * ((2 * own) + other) / 3)
        + (Head.Cube * ((3 * own * own) + (2 * own * other) + (other * other)) / 4);
}

/// <summary>A quadratic of the end volume and the flow.</summary>
/// <param name="Terms">The coefficients of 1, v, q, v·q, v² and q².</param>
internal sealed record QuadraticCurve(double[] Terms) : OutputCurve
{
    public override CurveSlice At(double start, double end) => new(
        new Cubic(Terms[0] + (end * (Terms[1] + (end * Terms[4]))), Terms[2] + (end * Terms[3]), Terms[5], 0),
        default,
        new Cubic(Terms[1] + (2 * end * Terms[4]), Terms[3], 0, 0),
        new Cubic(2 * Terms[4], 0, 0, 0));
}
