using System.Globalization;

namespace Maphli.Reports;

/// <summary>Numbers as the report prints them.</summary>
internal static class Figures
{
    /// <summary>At least three digits, and never an exponent. What is under a millionth is 0.</summary>
    public static string Show(double value) => (Math.Round(value, 6) + 0).ToString(
        Math.Abs(value) switch
        {
            >= 1000 => "N0",
            >= 1 => "0.##",
            >= 0.01 => "0.####",
            _ => "0.######",
        },
        CultureInfo.InvariantCulture);
}
