using Maphli.Cases;
using Maphli.Networks;

namespace Maphli.Scheduling;

/// <summary>A rule for choosing each round's tangents, and for knowing when to stop.</summary>
internal interface ILinearisation
{
    int MostRounds { get; }

    Tangent[][] First(OperatingPoint[][] start, double typicalPrice);

    /// <summary>The tangents for another round, or null if this one is good enough.</summary>
    Tangent[][]? Next(Replay latest);
}
