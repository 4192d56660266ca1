using System.Runtime.InteropServices;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Basis;

/// <summary>Splits the variables marked basic into key and complementary ones, and builds Q for them.</summary>
internal sealed class WorkingMatrixBuilder(Problem problem, KeyBasis key, Brake brake)
{
    private const double WorkPerEntry = 8;

    private readonly int[] rowOfKey = new int[key.End];

    /// <summary>Q by columns.</summary>
    public SparseLines Matrix { get; } = new();

    /// <summary>The arc of each column.</summary>
    public List<int> Arcs { get; } = [];

    /// <summary>The position of the absent key variable of each row.</summary>
    public List<int> AbsentKeys { get; } = [];

    /// <summary>Builds the key basis from the basic arcs, which are then all in <see cref="Arcs"/>.</summary>
    public void BuildKey(VariableState[] states)
    {
        Arcs.Clear();
        for (int arc = NextBasic(states, 0); arc < problem.ArcCount; arc = NextBasic(states, arc + 1)) Arcs.Add(arc);
        key.Build(CollectionsMarshal.AsSpan(Arcs), states);
    }

    /// <summary>Builds Q from the basic arcs that have no position yet.</summary>
    public void BuildMatrix(VariableState[] states, int[] positions, WorkVector scratch)
    {
        RemoveForestArcs(positions);
        ListAbsentKeys(states);
        Matrix.Clear();
        foreach (int arc in Arcs) AddColumn(arc, scratch);
    }

    private static int NextBasic(VariableState[] states, int from)
    {
        int offset = MemoryMarshal.AsBytes(states.AsSpan(from)).IndexOf((byte)VariableState.Basic);
        return offset < 0 ? states.Length : from + offset;
    }

    private void RemoveForestArcs(int[] positions)
    {
        int kept = 0;
        for (int k = 0; k < Arcs.Count; k++)
        {
            if (positions[Arcs[k]] < 0) Arcs[kept++] = Arcs[k];
        }

        Arcs.RemoveRange(kept, Arcs.Count - kept);
    }

    private void ListAbsentKeys(VariableState[] states)
    {
        AbsentKeys.Clear();
        Array.Fill(rowOfKey, -1);
        for (int position = 1; position <= problem.NodeCount && problem.Gains is not null; position++)
        {
            if (states[key.VariableAt(position)] != VariableState.Basic) AddRow(position);
        }

        for (int row = 0; row < problem.RowCount; row++)
        {
            if (states[problem.ArcCount + row] != VariableState.Basic) AddRow(key.PositionOfRow(row));
        }
    }

    private void AddRow(int position)
    {
        rowOfKey[position] = AbsentKeys.Count;
        AbsentKeys.Add(position);
    }

    /// <summary>A column is the side coefficients summed round a complementary arc's cycle (Castro 3).</summary>
    private void AddColumn(int arc, WorkVector cycle)
    {
        cycle.Clear();
        key.AddColumn(arc, 1, cycle);
        key.Solve(cycle);
        foreach (int position in cycle)
        {
            if (rowOfKey[position] >= 0 && Math.Abs(cycle[position]) > PartitionedBasis.Negligible)
            {
                Matrix.Add(rowOfKey[position], cycle[position]);
            }
        }

        Matrix.EndLine();
        brake.Charge(WorkPerEntry * cycle.CountMarks());
    }
}
