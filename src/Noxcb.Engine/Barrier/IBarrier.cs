using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Barrier;

/// <summary>An interior-point method. It proves nothing itself, but leaves a point and a step that may.</summary>
internal interface IBarrier
{
    InteriorPoint Point { get; }

    /// <summary>The latest step. Where the method diverges, it points along a ray or a Farkas proof.</summary>
    NewtonStep Step { get; }

    /// <summary>Ends as <see cref="Ending.Partial"/> if the point came near enough to an optimum.</summary>
    Ending Run();
}
