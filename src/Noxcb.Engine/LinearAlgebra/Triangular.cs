using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Noxcb.Engine.LinearAlgebra;

/// <summary>
/// In-place solves with dense triangles stored by columns, four columns at a time. Each takes the reciprocals of
/// the diagonal apart from the matrix; a reciprocal of zero takes that row and column out of the system.
/// </summary>
internal static class Triangular
{
    /// <summary>
    /// Solves with the top square of a lower trapezoid, and subtracts the result's share from the rows below.
    /// </summary>
    public static void SolveLower(
        ref double matrix, nint stride, int rows, int columns, ref double inverses, ref double vector)
    {
        int j = 0;
        for (; j + 4 <= columns; j += 4)
        {
            ref double corner = ref Unsafe.Add(ref matrix, (j * stride) + j);
            ref double part = ref Unsafe.Add(ref vector, j);
            double a = part * Unsafe.Add(ref inverses, j);
            double b = (Unsafe.Add(ref part, 1) - (a * Unsafe.Add(ref corner, 1))) * Unsafe.Add(ref inverses, j + 1);
            double c =
                (Unsafe.Add(ref part, 2) - (a * Unsafe.Add(ref corner, 2)) - (b * Unsafe.Add(ref corner, stride + 2)))
                * Unsafe.Add(ref inverses, j + 2);
            double d =
                (Unsafe.Add(ref part, 3) - (a * Unsafe.Add(ref corner, 3)) - (b * Unsafe.Add(ref corner, stride + 3))
                - (c * Unsafe.Add(ref corner, (2 * stride) + 3))) * Unsafe.Add(ref inverses, j + 3);
            var solved = Vector256.Create(a, b, c, d);
            solved.StoreUnsafe(ref part);
            if (solved == Vector256<double>.Zero) continue;
            Dense.SubtractFourColumns(
                ref Unsafe.Add(ref corner, 4), stride, solved, ref Unsafe.Add(ref part, 4), rows - j - 4);
        }

        for (; j < columns; j++)
        {
            double solved = Unsafe.Add(ref vector, j) *= Unsafe.Add(ref inverses, j);
            Dense.AddScaled(
                ref Unsafe.Add(ref matrix, (j * stride) + j + 1), -solved, ref Unsafe.Add(ref vector, j + 1),
                rows - j - 1);
        }
    }

    /// <summary>The transpose of <see cref="SolveLower"/>: the entries below the square are inputs.</summary>
    public static void SolveLowerTransposed(
        ref double matrix, nint stride, int rows, int columns, ref double inverses, ref double vector)
    {
        int j = columns;
        while (j % 4 != 0)
        {
            j--;
            double known = Dense.Dot(
                ref Unsafe.Add(ref matrix, (j * stride) + j + 1), ref Unsafe.Add(ref vector, j + 1), rows - j - 1);
            Unsafe.Add(ref vector, j) = (Unsafe.Add(ref vector, j) - known) * Unsafe.Add(ref inverses, j);
        }

        for (j -= 4; j >= 0; j -= 4)
        {
            ref double corner = ref Unsafe.Add(ref matrix, (j * stride) + j);
            ref double part = ref Unsafe.Add(ref vector, j);
            var rest = Vector256.LoadUnsafe(ref part)
                - Dense.DotFourColumns(
                    ref Unsafe.Add(ref corner, 4), stride, ref Unsafe.Add(ref part, 4), rows - j - 4);
            double d = rest[3] * Unsafe.Add(ref inverses, j + 3);
            double c = (rest[2] - (d * Unsafe.Add(ref corner, (2 * stride) + 3))) * Unsafe.Add(ref inverses, j + 2);
            double b = (rest[1] - (d * Unsafe.Add(ref corner, stride + 3)) - (c * Unsafe.Add(ref corner, stride + 2)))
                * Unsafe.Add(ref inverses, j + 1);
            double a = (rest[0] - (d * Unsafe.Add(ref corner, 3)) - (c * Unsafe.Add(ref corner, 2))
                - (b * Unsafe.Add(ref corner, 1))) * Unsafe.Add(ref inverses, j);
            Vector256.Create(a, b, c, d).StoreUnsafe(ref part);
        }
    }

    public static void SolveUpper(ref double matrix, nint stride, int size, ref double inverses, ref double vector)
    {
        int j = size;
        while (j % 4 != 0)
        {
            j--;
            double solved = Unsafe.Add(ref vector, j) *= Unsafe.Add(ref inverses, j);
            if (solved != 0) Dense.AddScaled(ref Unsafe.Add(ref matrix, j * stride), -solved, ref vector, j);
        }

        for (j -= 4; j >= 0; j -= 4)
        {
            ref double corner = ref Unsafe.Add(ref matrix, (j * stride) + j);
            ref double part = ref Unsafe.Add(ref vector, j);
            double d = Unsafe.Add(ref part, 3) * Unsafe.Add(ref inverses, j + 3);
            double c = (Unsafe.Add(ref part, 2) - (d * Unsafe.Add(ref corner, (3 * stride) + 2)))
                * Unsafe.Add(ref inverses, j + 2);
            double b = (Unsafe.Add(ref part, 1) - (d * Unsafe.Add(ref corner, (3 * stride) + 1))
                - (c * Unsafe.Add(ref corner, (2 * stride) + 1))) * Unsafe.Add(ref inverses, j + 1);
            double a = (part - (d * Unsafe.Add(ref corner, 3 * stride)) - (c * Unsafe.Add(ref corner, 2 * stride))
                - (b * Unsafe.Add(ref corner, stride))) * Unsafe.Add(ref inverses, j);
            var solved = Vector256.Create(a, b, c, d);
            solved.StoreUnsafe(ref part);
            if (solved == Vector256<double>.Zero) continue;
            Dense.SubtractFourColumns(ref Unsafe.Add(ref matrix, j * stride), stride, solved, ref vector, j);
        }
    }

    public static void SolveUpperTransposed(
        ref double matrix, nint stride, int size, ref double inverses, ref double vector)
    {
        // Leading zeros stay zero, so the system starts after them.
        int start = 0;
        while (start < size && Unsafe.Add(ref vector, start) == 0) start++;
        ref double known = ref Unsafe.Add(ref vector, start);
        int j = start;
        for (; j + 4 <= size; j += 4)
        {
            ref double corner = ref Unsafe.Add(ref matrix, (j * stride) + j);
            var rest = Vector256.LoadUnsafe(ref vector, (nuint)j)
                - Dense.DotFourColumns(ref Unsafe.Add(ref matrix, (j * stride) + start), stride, ref known, j - start);
            double a = rest[0] * Unsafe.Add(ref inverses, j);
            double b = (rest[1] - (a * Unsafe.Add(ref corner, stride))) * Unsafe.Add(ref inverses, j + 1);
            double c =
                (rest[2] - (a * Unsafe.Add(ref corner, 2 * stride)) - (b * Unsafe.Add(ref corner, (2 * stride) + 1)))
                * Unsafe.Add(ref inverses, j + 2);
            double d =
                (rest[3] - (a * Unsafe.Add(ref corner, 3 * stride)) - (b * Unsafe.Add(ref corner, (3 * stride) + 1))
                - (c * Unsafe.Add(ref corner, (3 * stride) + 2))) * Unsafe.Add(ref inverses, j + 3);
            Vector256.Create(a, b, c, d).StoreUnsafe(ref vector, (nuint)j);
        }

        for (; j < size; j++)
        {
            double sum = Dense.Dot(ref Unsafe.Add(ref matrix, (j * stride) + start), ref known, j - start);
            Unsafe.Add(ref vector, j) = (Unsafe.Add(ref vector, j) - sum) * Unsafe.Add(ref inverses, j);
        }
    }
}
