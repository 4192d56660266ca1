using Maphli.Cases;
using Maphli.Networks;

namespace Maphli.Scheduling;

/// <summary>A rule for choosing each round's tangents, and for knowing when to stop.</summary>
internal interface ILinearisation
{
    int MostRounds { get; }

    /// <summary>Whether the first rounds only prepare for later ones, so that they may be solved roughly.</summary>
    bool BeginsRoughly { get; }

    /// <summary>Whether the schedule that was last given to <see cref="Next"/> is good enough.</summary>
    bool IsSettled { get; }

    Tangent[][] First(OperatingPoint[][] start, double typicalPrice);

    Tangent[][] Next(Replay latest);
}
