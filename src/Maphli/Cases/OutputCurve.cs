namespace Maphli.Cases;

/// <summary>
/// A machine's output in MW, from its flow and one level of its reservoir: the head, or else the end volume.
/// </summary>
internal abstract record OutputCurve
{
    /// <summary>Whether every tangent is the curve itself.</summary>
    public abstract bool IsLinear { get; }

    /// <summary>The curve at a point's volumes and release, for any flow.</summary>
    public abstract CurveSlice At(OperatingPoint point);
}

/// <summary>The output at a given level, and its derivatives by that level, each as a function of the flow.</summary>
internal readonly record struct CurveSlice(Polynomial Output, Polynomial ByLevel, Polynomial ByLevelTwice, Level Level)
{
    /// <summary>The output's second derivative as both volumes move together.</summary>
    public double ByVolumeTwice(double flow)
    {
        double slope = Level.ByStart + Level.ByEnd;
        double curvature = Level.ByStartTwice + (2 * Level.ByStartAndEnd) + Level.ByEndTwice;
        return (slope * slope * ByLevelTwice.At(flow)) + (curvature * ByLevel.At(flow));
    }

    /// <summary>What the tailrace adds to the output's second derivative, as the flow raises the release.</summary>
    public double ByReleaseAndFlow(double flow) =>
        (2 * Level.ByRelease * ByLevel.SlopeAt(flow)) + (Level.ByReleaseTwice * ByLevel.At(flow));
}

/// <summary>A level's derivatives by the volumes at both ends of the interval, and by the release.</summary>
internal readonly record struct Level(double ByStart, double ByEnd, double ByRelease)
{
    public double ByStartTwice { get; init; }

    public double ByStartAndEnd { get; init; }

    public double ByEndTwice { get; init; }

    public double ByReleaseTwice { get; init; }
}

/// <summary>Efficiency × head × flow, (8.3) to (8.7), with the derivatives of appendix 1.</summary>
/// <param name="Head">The head as a cubic of the volume.</param>
/// <param name="Efficiency">The coefficients of 1, h, q, h·q, h² and q².</param>
internal sealed record HeadCurve(Polynomial Head, double[] Efficiency) : OutputCurve
{
    public const double MegawattsPerFlowAndHead = 9.8e-3;

    /// <summary>What the head loses to the tailrace, as a polynomial of the release.</summary>
    public Polynomial Tailrace { get; init; }

    /// <summary>What it loses in the penstock, per square of the machine's own flow.</summary>
    public double PenstockLoss { get; init; }

    public override bool IsLinear => Tailrace.IsZero && PenstockLoss == 0 && Head.IsConstant
        && Efficiency is [_, _, 0, 0, _, 0];

    public override CurveSlice At(OperatingPoint point)
    {
        var (start, end, _) = point;
        double gross = Head[0] + (Head[1] * (start + end) / 2)
            + (Head[2] * ((start * start) + (start * end) + (end * end)) / 3)
            + (Head[3] * ((start * start) + (end * end)) * (start + end) / 4);
        var head = new Polynomial(gross - Tailrace.At(point.Release), 0, -PenstockLoss);
        double[] rho = Efficiency;
        var once = MegawattsPerFlowAndHead * new Polynomial(0, rho[0], rho[2], rho[5]);
        var twice = MegawattsPerFlowAndHead * new Polynomial(0, rho[1], rho[3]);
        var thrice = head * (MegawattsPerFlowAndHead * new Polynomial(0, rho[4]));
        var level = new Level(HeadSlope(start, end), HeadSlope(end, start), -Tailrace.SlopeAt(point.Release))
        {
            ByStartTwice = HeadCurvature(start, end),
            ByStartAndEnd = (Head[2] / 3) + (Head[3] * (start + end) / 2),
            ByEndTwice = HeadCurvature(end, start),
            ByReleaseTwice = -Tailrace.CurvatureAt(point.Release),
        };
        return new CurveSlice(
            head * (once + (head * (twice + thrice))),
            once + (head * ((2 * twice) + (3 * thrice))),
            (2 * twice) + (6 * thrice),
            level);
    }

    private double HeadSlope(double own, double other) => (Head[1] / 2) + (Head[2] * ((2 * own) + other) / 3)
        + (Head[3] * ((3 * own * own) + (2 * own * other) + (other * other)) / 4);

    private double HeadCurvature(double own, double other) => (2 * Head[2] / 3) + (Head[3] * ((3 * own) + other) / 2);
}

/// <summary>A quadratic of the end volume and the flow.</summary>
/// <param name="Terms">The coefficients of 1, v, q, v·q, v² and q².</param>
internal sealed record QuadraticCurve(double[] Terms) : OutputCurve
{
    public override bool IsLinear => Terms is [_, _, _, 0, 0, 0];

    public override CurveSlice At(OperatingPoint point)
    {
        double end = point.End;
        return new CurveSlice(
            new Polynomial(Terms[0] + (end * (Terms[1] + (end * Terms[4]))), Terms[2] + (end * Terms[3]), Terms[5]),
            new Polynomial(Terms[1] + (2 * end * Terms[4]), Terms[3]),
            new Polynomial(2 * Terms[4]),
            new Level(ByStart: 0, ByEnd: 1, ByRelease: 0));
    }
}
