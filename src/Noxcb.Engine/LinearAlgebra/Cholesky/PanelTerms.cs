namespace Noxcb.Engine.LinearAlgebra.Cholesky;

/// <summary>
/// A·Θ·Aᵀ as a sum of θ·a·aᵀ over A's columns, with the columns that reach each panel of the factor.
/// </summary>
internal sealed unsafe class PanelTerms
{
    /// <summary>The columns of A, with their rows ascending in the order of elimination.</summary>
    private readonly SparseMatrix columns;

    private readonly int[] starts;
    private readonly Term[] terms;

    public PanelTerms(SparseMatrix rows, int[] order, PanelLayout layout)
    {
        columns = rows.Transpose(order);
        starts = new int[layout.Panels.Length + 1];
        var panelOf = layout.PanelOfColumn;
        var places = columns.Indices;
        for (int column = 0; column < columns.LineCount; column++)
        {
            for (int k = columns.Starts[column], last = -1; k < columns.Starts[column + 1]; k++)
            {
                int panel = panelOf.At(places.At(k));
                starts.At(panel) += panel == last ? 0 : 1;
                last = panel;
            }
        }

        for (int panel = 1; panel < starts.Length; panel++) starts[panel] += starts[panel - 1];
        terms = GC.AllocateUninitializedArray<Term>(starts[^1]);
        for (int column = columns.LineCount - 1; column >= 0; column--)
        {
            for (int first = columns.Starts[column], end = columns.Starts[column + 1], next; first < end; first = next)
            {
                int panel = panelOf.At(places.At(first));
                for (next = first + 1; next < end && panelOf.At(places.At(next)) == panel;) next++;
                terms.At(--starts.At(panel)) = new Term(column, first, next, end);
            }
        }
    }

    /// <summary>Takes new values of the rows that it was made from.</summary>
    public void Renew(SparseMatrix rows, int[] order) => SparsePatterns.RenewTranspose(columns, rows, order);

    /// <summary>Adds a panel's part of the sum, on and below the diagonal.</summary>
    /// <param name="index">The panel.</param>
    /// <param name="weights">The diagonal of Θ.</param>
    /// <param name="placeOfRow">The place in the panel of each of its rows.</param>
    /// <param name="panel">Its entries.</param>
    public void AddTo(int index, double[] weights, int[] placeOfRow, Block panel)
    {
        var rows = columns.Indices;
        var values = columns.Values;
        foreach (ref readonly var term in terms.AsSpan(starts[index]..starts[index + 1]))
        {
            double weight = weights.At(term.Column);
            int k = term.First, end = term.End;

            // Four of the panel's columns at once share the loads. What lands above the diagonal is scratch.
            for (; k + 4 <= term.FirstBelow; k += 4)
            {
                double* first = panel.From(0, placeOfRow.At(rows.At(k))).Start;
                double* second = panel.From(0, placeOfRow.At(rows.At(k + 1))).Start;
                double* third = panel.From(0, placeOfRow.At(rows.At(k + 2))).Start;
                double* fourth = panel.From(0, placeOfRow.At(rows.At(k + 3))).Start;
                double a = weight * values.At(k), b = weight * values.At(k + 1);
                double c = weight * values.At(k + 2), d = weight * values.At(k + 3);
                for (int entry = k; entry < end; entry++)
                {
                    nint place = placeOfRow.At(rows.At(entry));
                    double value = values.At(entry);
                    first[place] += a * value;
                    second[place] += b * value;
                    third[place] += c * value;
                    fourth[place] += d * value;
                }
            }

            for (; k < term.FirstBelow; k++)
            {
                double* target = panel.From(0, placeOfRow.At(rows.At(k))).Start;
                double scaled = weight * values.At(k);
                for (int entry = k; entry < end; entry++)
                {
                    target[placeOfRow.At(rows.At(entry))] += scaled * values.At(entry);
                }
            }
        }
    }

    /// <summary>A column of A, and its entries in the panel's own rows and then in those below.</summary>
    private readonly record struct Term(int Column, int First, int FirstBelow, int End);
}
