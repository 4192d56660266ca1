namespace Noxcb.Engine.Formats;

/// <summary>A variable of an MPS file, as its lines so far describe it.</summary>
internal sealed class MpsColumn
{
    private double? lower;

    public double Cost { get; set; }

    /// <summary>A negative upper bound frees a lower bound that was not given, as it did in MPSX.</summary>
    public double Lower => lower ?? (Upper < 0 ? double.NegativeInfinity : 0);

    public double Upper { get; private set; } = double.PositiveInfinity;

    public bool IsFreedByUpper => lower is null && Upper < 0;

    /// <summary>The line of its last bound.</summary>
    public long Line { get; set; }

    public static bool NeedsValue(string type) => type is not ("FR" or "MI" or "PL" or "BV");

    public static bool IsDiscrete(string type) => type is "BV" or "LI" or "UI" or "SC";

    /// <summary>Returns false for an unknown type.</summary>
    public bool TrySetBound(string type, double value)
    {
        (double? Lower, double Upper)? bounds = type switch
        {
            "LO" or "LI" => (value, Upper),
            "UP" or "UI" => (lower, value),
            "FX" => (value, value),
            "FR" => (double.NegativeInfinity, double.PositiveInfinity),
            "MI" => (double.NegativeInfinity, Upper),
            "PL" => (lower, double.PositiveInfinity),
            "BV" => (0, 1),
            "SC" => (0, value),
            _ => null,
        };
        (lower, Upper) = bounds ?? (lower, Upper);
        return bounds is not null;
    }
}

/// <summary>A constraint of an MPS file. Its type is N, E, L or G.</summary>
internal sealed class MpsRow(char type)
{
    public double RightSide { get; set; }

    public double? Range { get; set; }

    /// <summary>The line of its last right side or range.</summary>
    public long Line { get; set; }

    public (double Lower, double Upper) Bounds => (type, Range) switch
    {
        ('N', _) => (double.NegativeInfinity, double.PositiveInfinity),
        ('L', _) or ('E', < 0) => (double.IsInfinity(Width) ? -Width : RightSide - Width, RightSide),
        _ => (RightSide, double.IsInfinity(Width) ? Width : RightSide + Width),
    };

    private double Width => FarBounds.OpenLimit(Math.Abs(Range ?? (type == 'E' ? 0 : double.PositiveInfinity)));
}
