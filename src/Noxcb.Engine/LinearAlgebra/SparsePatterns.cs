namespace Noxcb.Engine.LinearAlgebra;

/// <summary>Makes matrices whose pattern is fixed while their values change, and finds where each value goes.</summary>
internal static class SparsePatterns
{
    /// <summary>A matrix of zeros with an entry for each distinct position, and the place of each position.</summary>
    public static (SparseMatrix Matrix, int[] Places) Of(
        int lineCount, int lineLength, List<(int Line, int Index)> positions)
    {
        // Each entry carries its own number through the sort by lines.
        var numbered = new MatrixEntry[positions.Count];
        for (int k = 0; k < numbered.Length; k++) numbered[k] = new(positions[k].Line, positions[k].Index, k);
        var sorted = SparseMatrix.FromRepeatedEntries(lineCount, lineLength, numbered);
        int[] starts = new int[lineCount + 1], places = new int[positions.Count];
        int[] latestPlaces = Buffers.Filled(lineLength, -1);
        var indices = new List<int>(positions.Count);
        for (int line = 0; line < lineCount; starts[++line] = indices.Count)
        {
            for (int k = sorted.Starts[line]; k < sorted.Starts[line + 1]; k++)
            {
                int index = sorted.Indices[k];
                if (latestPlaces[index] < starts[line])
                {
                    latestPlaces[index] = indices.Count;
                    indices.Add(index);
                }

                places[(int)sorted.Values[k]] = latestPlaces[index];
            }
        }

        return (new SparseMatrix(lineLength, starts, [.. indices], new double[indices.Count]), places);
    }

    /// <summary>A matrix with zeros added wherever another has an entry, and the place of each of those.</summary>
    public static (SparseMatrix Matrix, int[] Places) Widen(SparseMatrix matrix, SparseMatrix other)
    {
        var positions = new List<(int, int)>(matrix.EntryCount + other.EntryCount);
        foreach (var part in (SparseMatrix[])[matrix, other])
        {
            for (int line = 0; line < part.LineCount; line++)
            {
                foreach (int index in part.IndicesOf(line)) positions.Add((line, index));
            }
        }

        var (wide, places) = Of(matrix.LineCount, matrix.LineLength, positions);
        for (int k = 0; k < matrix.EntryCount; k++) wide.Values[places[k]] += matrix.Values[k];
        return (wide, places[matrix.EntryCount..]);
    }

    /// <summary>A copy without the entries that are zero.</summary>
    public static SparseMatrix WithoutZeros(SparseMatrix matrix)
    {
        var lines = new SparseLines();
        for (int line = 0; line < matrix.LineCount; line++)
        {
            for (int k = matrix.Starts[line]; k < matrix.Starts[line + 1]; k++)
            {
                if (matrix.Values[k] != 0) lines.Add(matrix.Indices[k], matrix.Values[k]);
            }

            lines.EndLine();
        }

        return lines.ToMatrix(matrix.LineLength);
    }

    /// <summary>
    /// Renews the lines from <paramref name="firstLine"/> on, which were made by leaving entries out of the source's
    /// lines and perhaps adding some at their ends.
    /// </summary>
    public static void RenewSelection(SparseMatrix selection, SparseMatrix source, int firstLine = 0)
    {
        for (int line = 0; line < source.LineCount; line++)
        {
            int place = selection.Starts[firstLine + line], end = selection.Starts[firstLine + line + 1];
            for (int k = source.Starts[line]; k < source.Starts[line + 1] && place < end; k++)
            {
                if (selection.Indices.At(place) != source.Indices.At(k)) continue;
                selection.Values.At(place++) = source.Values.At(k);
            }
        }
    }

    /// <summary>Renews a matrix that came from <see cref="SparseMatrix.Transpose"/> with this order.</summary>
    public static void RenewTranspose(SparseMatrix transpose, SparseMatrix source, int[]? order = null)
    {
        int[] next = transpose.Starts[..^1];
        for (int number = 0; number < source.LineCount; number++)
        {
            int line = order is null ? number : order[number];
            for (int k = source.Starts[line], end = source.Starts[line + 1]; k < end; k++)
            {
                transpose.Values.At(next.At(source.Indices.At(k))++) = source.Values.At(k);
            }
        }
    }
}
