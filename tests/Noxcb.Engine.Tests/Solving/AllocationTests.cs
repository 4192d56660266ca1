using Noxcb.Engine.Generators;

namespace Noxcb.Engine.Tests.Solving;

[CollectionDefinition(nameof(AllocationTests), DisableParallelization = true)]
[Collection(nameof(AllocationTests))]
public class AllocationTests
{
    /// <summary>Two solves that stop five iterations apart allocate the same, unless a work array just grew.</summary>
    [Theory]
    [InlineData("20rmfa3241", SolvePhase.Phase0)]
    [InlineData("20rmfb3311", SolvePhase.Phase1)]
    [InlineData("10rmfa3241", SolvePhase.Phase2)]
    public void Iterations_allocate_nothing(string name, SolvePhase phase)
    {
        var model = EioUpcCollection.Find(name).Generate();
        var options = new SolverOptions { Method = SolveMethod.ActiveSet, Threads = 1 };
        var counts = Solver.Solve(model, options).Iterations;
        long[] ends = [0, counts.Phase0, counts.Phase0 + counts.Phase1, counts.Total()];
        long first = ends[(int)phase], length = ends[(int)phase + 1] - first;
        Assert.True(length > 50);

        var growths = Enumerable.Range(2, 7).Select(tenths => first + (length * tenths / 10))
            .Select(limit => Allocated(limit + 5) - Allocated(limit));
        Assert.Equal(0, growths.Order().ElementAt(3));

        long Allocated(long limit)
        {
            // A collection on the way would disturb the count.
            Assert.True(GC.TryStartNoGCRegion(100_000_000));
            long before = GC.GetAllocatedBytesForCurrentThread();
            Solver.Solve(model, options with { IterationLimit = limit });
            long allocated = GC.GetAllocatedBytesForCurrentThread() - before;
            GC.EndNoGCRegion();
            return allocated;
        }
    }
}
