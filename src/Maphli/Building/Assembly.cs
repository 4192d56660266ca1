using Maphli.Cases;

namespace Maphli.Building;

/// <summary>What the assemblers of a case's parts all work from.</summary>
/// <param name="Definition">The case as it was stated.</param>
/// <param name="Intervals">Its checked intervals.</param>
/// <param name="Whole">The check of the case, from which those of its items come.</param>
internal sealed record Assembly(CaseDefinition Definition, IntervalData[] Intervals, ItemCheck Whole)
{
    public Variations Variations { get; } = new(Definition, Intervals, Whole);
}
