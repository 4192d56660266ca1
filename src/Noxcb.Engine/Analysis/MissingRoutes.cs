namespace Noxcb.Engine.Analysis;

/// <summary>Finds the demands of a multicommodity model that no path can serve, whatever its capacities.</summary>
internal static class MissingRoutes
{
    /// <summary>Each origin, and the destinations that it cannot reach, as nodes of the shared network.</summary>
    public static IEnumerable<(int Origin, int[] Destinations)> List(Model model)
    {
        var source = model.Source;
        int nodes = source.SharedNodeCount, links = source.Links.Length;
        var leaving = Enumerable.Range(0, links).ToLookup(link => source.Links[link].Tail);
        for (int commodity = 0; commodity < source.Origins.Length; commodity++)
        {
            if (source.Origins[commodity] is not { } origin) continue;
            HashSet<int> reached = [origin];
            for (var queue = new Queue<int>(reached); queue.TryDequeue(out int node);)
            {
                foreach (int link in leaving[node].Where(link => model.Upper[((commodity + 1) * links) + link] > 0))
                {
                    if (reached.Add(source.Links[link].Head)) queue.Enqueue(source.Links[link].Head);
                }
            }

            var destinations = Enumerable.Range(0, nodes).Where(node => model.SupplyOf((commodity * nodes) + node) < 0);
            int[] missed = [.. destinations.Except(reached)];
            if (missed.Length > 0) yield return (origin, missed);
        }
    }
}
