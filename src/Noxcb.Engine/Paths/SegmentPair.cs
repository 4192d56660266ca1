using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine.Paths;

/// <summary>Two ways between the same two nodes, and the commodities that may change from one to the other.</summary>
internal sealed class SegmentPair(int[] first, int[] second)
{
    /// <summary>What is left of a flow after a change this many times as large is rounding.</summary>
    private const double Cancellation = 1e-12;

    /// <summary>Where each commodity's flows begin among the model's.</summary>
    private readonly List<int> users = [];

    /// <summary>Whether flow has moved since this was last asked.</summary>
    private bool hasMoved;

    /// <summary>Takes this much off each of a commodity's flows on some links.</summary>
    public static void Reduce(ReadOnlySpan<int> links, double amount, double[] flows, int firstArc)
    {
        foreach (int link in links)
        {
            ref double flow = ref flows.At(firstArc + link);
            flow = flow - amount > Cancellation * amount ? flow - amount : 0;
        }
    }

    public static double LeastFlow(ReadOnlySpan<int> links, double[] flows, int firstArc)
    {
        double least = double.PositiveInfinity;
        for (int k = 0; k < links.Length && least > 0; k++)
        {
            least = double.MinNative(least, flows.At(firstArc + links[k]));
        }

        return least;
    }

    public bool Joins(ReadOnlySpan<int> one, ReadOnlySpan<int> other) =>
        (one.SequenceEqual(first) && other.SequenceEqual(second))
        || (one.SequenceEqual(second) && other.SequenceEqual(first));

    public void AddUser(int firstArc)
    {
        if (!users.Contains(firstArc)) users.Add(firstArc);
    }

    public bool TakeHasMoved()
    {
        bool moved = hasMoved;
        hasMoved = false;
        return moved;
    }

    /// <summary>
    /// Takes a Newton step towards equal times, if they differ by more than a share. Returns whether any flow moved.
    /// </summary>
    public bool Equalise(LinkTimes times, double[] flows, double leastShare)
    {
        var (firstTime, firstCurvature) = Measure(first, times);
        var (secondTime, secondCurvature) = Measure(second, times);
        double difference = Math.Abs(firstTime - secondTime);
        if (!(difference > leastShare * (firstTime + secondTime))) return false;

        var (slower, faster) = firstTime > secondTime ? (first, second) : (second, first);
        double wanted = difference / (firstCurvature + secondCurvature), moved = 0;
        for (int k = users.Count - 1; k >= 0 && moved < wanted; k--)
        {
            double amount = Math.Min(wanted - moved, LeastFlow(slower, flows, users[k]));
            if (!(amount > 0)) continue;
            Reduce(slower, amount, flows, users[k]);
            foreach (int link in faster) flows.At(users[k] + link) += amount;
            moved += amount;
        }

        if (moved == 0) return false;
        foreach (int link in slower) times.Move(link, -moved);
        foreach (int link in faster) times.Move(link, moved);
        return hasMoved = true;
    }

    private static (double Time, double Curvature) Measure(int[] links, LinkTimes times)
    {
        double time = 0, curvature = 0;
        foreach (int link in links)
        {
            time += times.Times.At(link);
            curvature += times.Curvatures.At(link);
        }

        return (time, curvature);
    }
}
