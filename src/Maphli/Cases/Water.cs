namespace Maphli.Cases;

/// <summary>Volumes are in Hm³ and flows in m³/s.</summary>
internal static class Water
{
    /// <summary>The Hm³ that one m³/s moves in an hour.</summary>
    public const double VolumePerFlowHour = 3600e-6;
}
