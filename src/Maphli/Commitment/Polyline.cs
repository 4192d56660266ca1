namespace Maphli.Commitment;

/// <summary>
/// A convex piecewise-linear function on an interval, which may be one point or empty. It is changed in place, since a
/// dynamic program makes millions of them.
/// </summary>
internal sealed class Polyline
{
    /// <summary>In MW. Outputs this near each other are one.</summary>
    private const double Near = 1e-9;

    /// <summary>Where each piece ends, and its slope.</summary>
    private (double End, double Slope)[] pieces = new (double, double)[8];

    private int count;
    private double first;

    /// <summary>The value at the first point. It is infinite if the function is empty.</summary>
    private double height;

    public bool IsEmpty => double.IsPositiveInfinity(height);

    private double Last => count > 0 ? pieces[count - 1].End : first;

    /// <summary>Becomes one point.</summary>
    public Polyline Begin(double at, double value)
    {
        count = 0;
        first = at;
        height = value;
        return this;
    }

    /// <summary>Goes on at a slope as far as a point, if that is further.</summary>
    public Polyline Extend(double end, double slope)
    {
        if (end <= Last + Near) return this;
        if (count == pieces.Length) Array.Resize(ref pieces, 2 * count);
        if (count == 0 || pieces[count - 1].Slope != slope) count++;
        pieces[count - 1] = (end, slope);
        return this;
    }

    /// <summary>Becomes the sum of two others, where both are defined, up to a limit.</summary>
    public Polyline SetToSum(Polyline one, Polyline other, double limit = double.PositiveInfinity)
    {
        double from = Math.Max(one.first, other.first), to = Math.Min(limit, Math.Min(one.Last, other.Last));
        if (from > to + Near) return Begin(from, double.PositiveInfinity);
        Begin(from, one.At(from) + other.At(from));
        for (int i = 0, j = 0; i < one.count && j < other.count && Last < to;)
        {
            var (left, right) = (one.pieces[i], other.pieces[j]);
            Extend(Math.Min(to, Math.Min(left.End, right.End)), left.Slope + right.Slope);
            if (left.End <= right.End) i++;
            if (right.End <= left.End) j++;
        }

        return this;
    }

    /// <summary>
    /// Becomes the least that another is within a move of each point: its falling part goes down by one distance, and
    /// its rising part up by another. Returns where that other is least.
    /// </summary>
    public double SetToReach(Polyline other, double down, double up)
    {
        Begin(other.first - down, other.height);
        double lowest = other.first;
        int k = 0;
        for (; k < other.count && other.pieces[k].Slope < 0; k++)
        {
            lowest = other.pieces[k].End;
            Extend(lowest - down, other.pieces[k].Slope);
        }

        Extend(lowest + up, 0);
        for (; k < other.count; k++) Extend(other.pieces[k].End + up, other.pieces[k].Slope);
        return lowest;
    }

    public (double At, double Value) FindLeast()
    {
        double at = first, value = height;
        for (int k = 0; k < count && pieces[k].Slope < 0; k++)
        {
            value += pieces[k].Slope * (pieces[k].End - at);
            at = pieces[k].End;
        }

        return (at, value);
    }

    /// <summary>
    /// Whether it is nowhere above another, wherever that one is defined. It is convex, so the other's corners tell.
    /// </summary>
    public bool Dominates(Polyline other)
    {
        if (first > other.first + Near || Last < other.Last - Near || At(other.first) > other.height) return false;
        double at = other.first, value = other.height;
        for (int k = 0; k < other.count; k++)
        {
            value += other.pieces[k].Slope * (other.pieces[k].End - at);
            at = other.pieces[k].End;
            if (At(at) > value) return false;
        }

        return true;
    }

    private double At(double point)
    {
        double at = first, value = height;
        for (int k = 0; k < count && at < point; k++)
        {
            value += pieces[k].Slope * (Math.Min(point, pieces[k].End) - at);
            at = pieces[k].End;
        }

        return value;
    }
}
