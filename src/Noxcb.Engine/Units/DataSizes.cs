namespace Noxcb.Engine.Units;

/// <summary>The sizes of one part's supplies and bounds, in natural units. Zero and infinity do not count.</summary>
internal struct DataSizes
{
    private long exponents;
    private int count;

    /// <summary>The smallest, or 0 if there are none.</summary>
    public double Least { get; private set; }

    public double Largest { get; private set; }

    /// <summary>
    /// The largest that keeps a flow or a row from zero. Any other may be a far bound that never matters.
    /// </summary>
    public double Forced { get; private set; }

    /// <summary>The size that the flows are expected to have, or 0 if there are no data.</summary>
    public readonly double Size => Math.Max(Forced, Least);

    /// <summary>About the geometric mean, or 0 if there are none.</summary>
    public readonly double Typical => count == 0 ? 0 : Math.Max(Least, double.Exp2((double)exponents / count));

    public static DataSizes[] Of(Model model, MatrixUnits units)
    {
        var sizes = new DataSizes[units.PartCount];
        for (int arc = 0; arc < model.ArcCount; arc++) Add(units.OfArc(arc), (model.Lower[arc], model.Upper[arc]));
        for (int constraint = 0; constraint < model.ConstraintCount; constraint++)
        {
            Add(units.OfConstraint(constraint), model.BoundsOfConstraint(constraint));
        }

        return sizes;

        void Add(Measure measure, (double Lower, double Upper) bounds)
        {
            ref var part = ref sizes[measure.Part];
            if (bounds.Lower != 0) part.Add(bounds.Lower / measure.Unit, isForced: bounds.Lower > 0);
            if (bounds.Upper != 0) part.Add(bounds.Upper / measure.Unit, isForced: bounds.Upper < 0);
        }
    }

    private void Add(double bound, bool isForced)
    {
        double size = Math.Abs(bound);
        if (!double.IsNormal(size)) return;
        Least = count == 0 ? size : double.MinNative(Least, size);
        Largest = double.MaxNative(Largest, size);
        if (isForced) Forced = double.MaxNative(Forced, size);
        exponents += Math.ILogB(size);
        count++;
    }
}
