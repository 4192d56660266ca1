using System.Diagnostics.CodeAnalysis;
using Maphli.Cases;
using Noxcb.Engine.Text;
using static System.FormattableString;

namespace Maphli.Building;

/// <summary>Checks the values of one item, and passes on those that hold. Messages use the tables' columns.</summary>
internal sealed class ItemCheck(object? item, string subject, double largest, Func<CaseFault, Exception> refuse)
{
    /// <summary>What is allowed but doubtful, from the checks of all the case's items.</summary>
    public List<string> Warnings { get; private init; } = [];

    /// <summary>The check of a named item, which must have a name and must not be null.</summary>
    public ItemCheck Of(string kind, string name, [NotNull] object? named)
    {
        var check = new ItemCheck(named, $"{kind} {Excerpt.Quote(name)}", largest, refuse) { Warnings = Warnings };
        check.Required("name", name);
        return named is null ? throw check.Fault("It is null.", "Give it a value, or remove it.") : check;
    }

    /// <summary>The check of a part of this item, which a file may have on a line of its own.</summary>
    public ItemCheck OfPart(object? part) => new(part, subject, largest, refuse) { Warnings = Warnings };

    /// <summary>
    /// The check of an item's values in one interval. A file has no line for them, so its faults say which.
    /// </summary>
    public ItemCheck During(string name, string label) => new(
        item, subject, largest,
        fault =>
            refuse(fault with { Cause = $"{fault.Cause} That is for {Excerpt.Quote(name)} in interval {label}." }));

    public void Warn(string cause) => Warnings.Add($"{subject}: {cause}");

    public Exception Fault(string cause, string fix) => refuse(new CaseFault(item, subject, cause, fix));

    public T Required<T>(string column, T? value)
        where T : class =>
        value is null || (value is string text && string.IsNullOrWhiteSpace(text))
            ? throw FaultIn(column, "missing", "Fill it in.")
            : value;

    public double Number(string column, double value) => Math.Abs(value) <= largest
        ? value
        : throw FaultIn(column, double.IsNaN(value) ? "not a number" : "infinite or huge", "Give a finite number.");

    public double[] Numbers(string[] columns, params double[] values) => [.. columns.Zip(values, Number)];

    public double NonNegative(string column, double value) => Number(column, value) >= 0
        ? value
        : throw Fault($"The {column} is negative.", "Give a number from 0 up.");

    public double LowerBound(string column, double value) =>
        double.IsNegativeInfinity(value) ? value : Number(column, value);

    public double UpperBound(string column, double value) =>
        double.IsPositiveInfinity(value) ? value : Number(column, value);

    /// <summary>An upper bound from 0 up.</summary>
    public double Capacity(string column, double value) =>
        double.IsPositiveInfinity(value) ? value : NonNegative(column, value);

    public void RequireOrder(string lowColumn, double low, string highColumn, double high)
    {
        if (low <= high) return;
        throw Fault(
            Invariant($"The {lowColumn} is {low}, which is above the {highColumn}, {high}."), "Correct one of them.");
    }

    /// <summary>A copy of a series that has one value for each interval.</summary>
    public T[] Series<T>(T[] values, int intervals) => values.Length == intervals
        ? [.. values]
        : throw Fault(
            $"It has {values.Length} values, and the case has {intervals} intervals.", "Give one for each interval.");

    public double[] NumberSeries(double[] values, IntervalData[] intervals) =>
        Numbers(Array.ConvertAll(intervals, at => $"value in interval {at.Label}"), Series(values, intervals.Length));

    private Exception FaultIn(string column, string state, string fix) =>
        refuse(new CaseFault(item, subject, $"The {column} is {state}.", fix) { Column = column });
}
