using Maphli.Cases;
using Noxcb.Engine;

namespace Maphli.Reading.Matlab;

/// <summary>A row of a matrix. Columns count from 1, as in MATPOWER's manual.</summary>
internal sealed record MatpowerRow(string Path, int Line, double[] Values)
{
    public double this[int column] => Math.Abs(Limit(column)) < CaseData.LargestNumber
        ? Limit(column)
        : throw Error($"Column {column} is infinite or huge.", "Give a finite number.");

    /// <summary>A value that may be huge or infinite.</summary>
    public double Limit(int column) => column <= Values.Length && !double.IsNaN(Values[column - 1])
        ? Values[column - 1]
        : throw Error($"The row has no number in column {column}.", "Complete the row.");

    public InputException Error(string cause, string fix) => new(Path, Line, cause, fix);
}
