using System.Globalization;
using Maphli.Cases;

namespace Maphli.Networks;

/// <summary>Which requirements the network may break, at a penalty.</summary>
internal enum Leeway
{
    None,

    /// <summary>Those that depend on a linearisation, so that a poor one still has a solution.</summary>
    Linearised,

    /// <summary>All of them, to find out why a case has no solution.</summary>
    Everything,
}

/// <summary>A way to break a requirement. The weights make a planner's last resorts the dearest.</summary>
/// <param name="Wording">The message, given the subject's name and the amount.</param>
/// <param name="Weight">The penalty per unit of flow, relative to that of a reserve.</param>
/// <param name="IsRate">Whether the flow is per hour.</param>
/// <param name="Unit">The amount to report per unit of flow.</param>
internal sealed record Breach(Func<string, string, string> Wording, double Weight, bool IsRate = true, double Unit = 1)
{
    public static readonly Breach Reserve = new((name, amount) => $"reserve {name} is short by {amount} MW", 1);

    public static readonly Breach Emission =
        new((name, amount) => $"emission cap {name} is passed by {amount}", 1, IsRate: false);

    public static readonly Breach Ramp = new((name, amount) => $"unit {name} passes its ramp limit by {amount} MW", 2);

    public static readonly Breach MinOutput =
        new((name, amount) => $"turbine {name} is {amount} MW below its p_min", 2);

    public static readonly Breach HydroMax = new((_, amount) => $"hydro output passes hydro_max by {amount} MW", 2);

    public static readonly Breach Group = new((name, amount) => $"group {name} is {amount} MW outside its limits", 2);

    public static readonly Breach Plane = new((name, amount) => $"reservoir {name} passes a plane by {amount} MW", 20);

    public static readonly Breach Energy =
        new((name, amount) => $"store {name} ends {amount} MWh below its e_end_min", 2, IsRate: false);

    public static readonly Breach Overload = new((name, amount) => $"line {name} is overloaded by {amount} MW", 5);

    public static readonly Breach Release =
        new((name, amount) => $"reservoir {name} is {amount} m³/s below its release_min", 100);

    public static readonly Breach Shortage = new((name, amount) => $"the supply to {name} is short by {amount} MW", 10);

    /// <summary>Dearer, so that a shortage is blamed on a bus with load where it can be.</summary>
    public static readonly Breach ShortageWithoutLoad = Shortage with { Weight = 2 * Shortage.Weight };

    public static readonly Breach Surplus = new((name, amount) => $"{name} cannot absorb {amount} MW of output", 10);

    public static readonly Breach Drought =
        new(
            (name, amount) => $"reservoir {name} is short of {amount} Hm³", 300, IsRate: false,
            Water.VolumePerFlowHour);

    public static readonly Breach Flood =
        new(
            (name, amount) => $"reservoir {name} cannot hold or release {amount} Hm³", 300, IsRate: false,
            Water.VolumePerFlowHour);
}

internal readonly record struct Slack(int Arc, Breach Breach, string Subject, int Interval, double Weight)
{
    /// <summary>An early slack is dearer by this share, so that a lack of water is reported when it bites.</summary>
    private const double EarlyPremium = 0.01;

    /// <summary>The bus whose balance it makes up, or −1.</summary>
    public int Bus { get; init; } = -1;

    public static Slack Of(int arc, Breach breach, string subject, int interval, CaseData hydroCase)
    {
        int count = hydroCase.Intervals.Length;
        double weight = breach.Weight * (1 + (EarlyPremium * (count - interval) / count));
        return new Slack(
            arc, breach, subject, interval, weight * (breach.IsRate ? hydroCase.Intervals[interval].Hours : 1));
    }

    public string Describe(CaseData hydroCase, double flow)
    {
        double amount = flow * Breach.Unit;
        string figure = amount.ToString(amount >= 100 ? "F0" : "G3", CultureInfo.InvariantCulture);
        return $"interval {hydroCase.Intervals[Interval].Label}: {Breach.Wording(Subject, figure)}";
    }
}
