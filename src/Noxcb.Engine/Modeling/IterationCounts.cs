namespace Noxcb.Engine;

/// <summary>The iterations of each phase.</summary>
/// <param name="Phase0">Pivots of the network simplex.</param>
/// <param name="Phase1">Pivots of the dual and primal simplex.</param>
/// <param name="Phase2">Steps of the reduced-gradient method.</param>
/// <param name="Barrier">Newton steps of the barrier method.</param>
public readonly record struct IterationCounts(long Phase0, long Phase1, long Phase2, long Barrier);
