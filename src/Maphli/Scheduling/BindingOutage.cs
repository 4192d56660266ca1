namespace Maphli;

/// <summary>A line whose limit after the loss of another adds to the cost.</summary>
public sealed class BindingOutage
{
    internal BindingOutage(string outage, string line, string interval, double price)
    {
        Outage = outage;
        Line = line;
        Interval = interval;
        Price = price;
    }

    /// <summary>The line that is lost.</summary>
    public string Outage { get; }

    /// <summary>The line that would then be at its emergency rating.</summary>
    public string Line { get; }

    /// <summary>The interval's label.</summary>
    public string Interval { get; }

    /// <summary>The saving from one more MW of that rating for an hour.</summary>
    public double Price { get; }
}
