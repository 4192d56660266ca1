namespace Maphli.Cases;

/// <summary>Outputs are in MW.</summary>
internal sealed record ThermalUnitData(string Name, int Bus, double Min, double Max, HourlyCost Cost, bool[] IsOn)
{
    /// <summary>In MW. A unit may have no greatest output, and is then judged this far above its least.</summary>
    private const double WidestRange = 1e3;

    /// <summary>A finite output at which its costs and emissions are at their steepest.</summary>
    public double HighOutput => Math.Min(Max, Min + WidestRange);

    /// <summary>In MW per minute. With a reserve's minutes, they cap what the unit holds of it.</summary>
    public (double Up, double Down) Rates { get; init; } = (double.PositiveInfinity, double.PositiveInfinity);

    /// <summary>In MW per hour, between consecutive intervals in which the unit runs.</summary>
    public (double Up, double Down) Ramps { get; init; } = (double.PositiveInfinity, double.PositiveInfinity);

    /// <summary>The output just before the first interval, if the ramps are to start from it.</summary>
    public double? StartOutput { get; init; }

    public double MostReserve(ReserveData reserve)
    {
        double rate = reserve.IsUp ? Rates.Up : Rates.Down;
        return double.IsInfinity(rate) ? rate : rate * reserve.Minutes;
    }

    /// <summary>(9.2) and (9.3).</summary>
    public double HeldReserve(ReserveData reserve, int interval, double output) =>
        IsOn[interval] ? Math.Min(MostReserve(reserve), reserve.IsUp ? Max - output : output - Min) : 0;
}

/// <summary>A polynomial of the output, lowest power first, plus a slope that begins at each kink.</summary>
internal sealed record HourlyCost(double[] Coefficients, (double Output, double ExtraSlope)[] Kinks)
{
    /// <summary>Whether the polynomial has no power above the square.</summary>
    public bool IsQuadratic => Coefficients.Length <= 3;

    public double At(double output) =>
        Polynomial(output).Value + Kinks.Sum(kink => kink.ExtraSlope * Math.Max(0, output - kink.Output));

    public (double Value, double Slope, double Curvature) Polynomial(double output)
    {
        double value = 0, slope = 0, curvature = 0;
        for (int power = Coefficients.Length - 1; power >= 0; power--)
        {
            curvature = (curvature * output) + (2 * slope);
            slope = (slope * output) + value;
            value = (value * output) + Coefficients[power];
        }

        return (value, slope, curvature);
    }
}

/// <summary>A spinning reserve that must be deliverable within some minutes.</summary>
internal sealed record ReserveData(string Name, bool IsUp, double Minutes, double Megawatts, double LoadShare);

/// <summary>A limit on the sum, over some intervals, of each running unit's hourly emission at its output.</summary>
internal sealed record EmissionCapData(string Name, double Limit, int First, int Last, Polynomial[] Rates);
