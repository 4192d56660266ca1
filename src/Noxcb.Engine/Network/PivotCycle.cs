using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine.Network;

/// <summary>
/// The cycle that an entering arc closes in the tree. Flow runs from the apex down to the arc's tail, and from its
/// head back up. Both paths are listed once, so that the pivot's later steps follow no parent pointers.
/// </summary>
internal sealed class PivotCycle(PivotTree tree)
{
    private readonly int[] down = new int[tree.Prices.Length + 1];
    private readonly int[] up = new int[tree.Prices.Length + 1];
    private readonly (int Down, int Up)[] visits = new (int, int)[tree.Prices.Length];
    private int search;
    private int downLength;
    private int upLength;

    /// <summary>The nodes from the tail to just below the apex.</summary>
    public ReadOnlySpan<int> Down => down.AsSpan(0, downLength);

    /// <summary>The nodes from the head to just below the apex.</summary>
    public ReadOnlySpan<int> Up => up.AsSpan(0, upLength);

    /// <summary>
    /// Climbs from both ends in step until one meets the other's trail. That may pass the apex, but the two chains of
    /// loads overlap, and no branch depends on which end is the deeper.
    /// </summary>
    public void Trace(int tail, int head)
    {
        int[] parents = tree.Parents;
        var (trails, downPath, upPath) = (visits, down, up);
        int mark = ++search, steps = 0;
        while (true)
        {
            downPath.At(steps) = tail;
            upPath.At(steps++) = head;
            trails.At(tail).Down = mark;
            trails.At(head).Up = mark;
            if (trails.At(tail).Up == mark || trails.At(head).Down == mark) break;
            tail = parents.At(tail);
            head = parents.At(head);
        }

        int apex = trails[tail].Up == mark ? tail : head;
        downLength = down.AsSpan(0, steps).IndexOf(apex);
        upLength = up.AsSpan(0, steps).IndexOf(apex);
    }

    /// <summary>The least room on the way down, and the place of the lowest node that has it.</summary>
    /// <remarks>
    /// With <see cref="BlockUp"/>, ties go to the last block after the apex, which keeps the tree strongly feasible
    /// (Cunningham).
    /// </remarks>
    public (double Room, int Place) BlockDown()
    {
        var nodes = tree.Nodes;
        var path = Down;
        double least = double.PositiveInfinity;
        int place = -1;
        for (int k = 0; k < path.Length; k++)
        {
            double room = nodes.At(path[k]).RoomDown;
            if (room < least) (least, place) = (room, k);
        }

        return (least, place);
    }

    /// <summary>The least room on the way up, and the place of the highest node that has it.</summary>
    public (double Room, int Place) BlockUp()
    {
        var nodes = tree.Nodes;
        var path = Up;
        double least = double.PositiveInfinity;
        int place = -1;
        for (int k = path.Length - 1; k >= 0; k--)
        {
            double room = nodes.At(path[k]).RoomUp;
            if (room < least) (least, place) = (room, k);
        }

        return (least, place);
    }

    public void Send(double amount)
    {
        SendUp(Down, -amount);
        SendUp(Up, amount);
    }

    private void SendUp(ReadOnlySpan<int> path, double amount)
    {
        var nodes = tree.Nodes;
        foreach (int node in path)
        {
            nodes.At(node).RoomUp -= amount;
            nodes.At(node).RoomDown += amount;
        }
    }
}
