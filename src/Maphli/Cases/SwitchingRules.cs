namespace Maphli.Cases;

/// <summary>What it takes to start and to stop a thermal unit. Times are in hours, and outputs in MW.</summary>
internal sealed record SwitchingRules
{
    /// <summary>Hours that differ by less than this are equal, whatever the intervals' lengths add up to.</summary>
    public const double Instant = 1e-6;

    public double MinUp { get; init; }

    public double MinDown { get; init; }

    /// <summary>The most output in a run's first interval.</summary>
    public double StartCap { get; init; } = double.PositiveInfinity;

    /// <summary>The most output in a run's last interval.</summary>
    public double StopCap { get; init; } = double.PositiveInfinity;

    /// <summary>The most there of the output plus a reserve that keeps to the ramps.</summary>
    public double StopCeiling { get; init; } = double.PositiveInfinity;

    public bool WasOn { get; init; }

    /// <summary>How long it had been on, or off, at the start.</summary>
    public double HoursBefore { get; init; } = double.PositiveInfinity;

    /// <summary>
    /// The cost of a start after at least so many hours off. Both rise, and the first is for 0 hours.
    /// </summary>
    public (double HoursOff, double Cost)[] StartCosts { get; init; } = [(0, 0)];

    public double StartCostAfter(double hoursOff)
    {
        int step = StartCosts.Length - 1;
        while (StartCosts[step].HoursOff > hoursOff + Instant) step--;
        return StartCosts[step].Cost;
    }

    /// <summary>
    /// Each interval that begins with a change of state, and how long the state before it had lasted.
    /// </summary>
    public IEnumerable<(int Interval, double Hours)> ListChanges(bool[] isOn, double[] times)
    {
        double since = -HoursBefore;
        for (int t = 0; t < isOn.Length; t++)
        {
            if (isOn[t] == (t > 0 ? isOn[t - 1] : WasOn)) continue;
            yield return (t, times[t] - since);
            since = times[t];
        }
    }

    public double CostOfStarts(bool[] isOn, double[] times) =>
        ListChanges(isOn, times).Where(change => isOn[change.Interval]).Sum(change => StartCostAfter(change.Hours));
}

/// <summary>Whether a unit runs in an interval.</summary>
internal enum State : byte
{
    Off,
    On,

    /// <summary>It is yet to be chosen.</summary>
    Open,
}
