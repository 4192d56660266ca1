namespace Maphli.Reading.Matlab;

/// <summary>The names that MATLAB and MATPOWER's <c>define_constants</c> give to numbers.</summary>
internal static class MatpowerConstants
{
    /// <summary>Each list counts from 1: the codes and the input columns of each matrix.</summary>
    private static readonly string[][] Lists =
    [
        ["PQ", "PV", "REF", "NONE"],
        ["BUS_I", "BUS_TYPE", "PD", "QD", "GS", "BS", "BUS_AREA", "VM", "VA", "BASE_KV", "ZONE", "VMAX", "VMIN"],
        [
            "F_BUS", "T_BUS", "BR_R", "BR_X", "BR_B", "RATE_A", "RATE_B", "RATE_C", "TAP", "SHIFT", "BR_STATUS",
            "ANGMIN", "ANGMAX",
        ],
        ["GEN_BUS", "PG", "QG", "QMAX", "QMIN", "VG", "MBASE", "GEN_STATUS", "PMAX", "PMIN"],
        ["PW_LINEAR", "POLYNOMIAL"],
        ["MODEL", "STARTUP", "SHUTDOWN", "NCOST", "COST"],
    ];

    public static bool AreDefinedBy(ReadOnlySpan<char> script) =>
        script is "define_constants" or "idx_bus" or "idx_brch" or "idx_gen" or "idx_cost";

    public static double? Find(string name) => name.ToLowerInvariant() switch
    {
        "inf" or "infinity" => double.PositiveInfinity,
        "nan" => double.NaN,
        "pi" => Math.PI,
        "true" => 1,
        "false" => 0,
        _ => Lists.Max(list => Array.IndexOf(list, name)) is >= 0 and var index ? index + 1 : null,
    };
}
