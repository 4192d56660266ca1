using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Objectives;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Paths;

/// <summary>The pricing problem of column generation: each demand's shortest path under the rows' tolls.</summary>
internal sealed class PathPricing
{
    private const double WorkPerArc = 20;

    private readonly SharedCapacities form;
    private readonly double[] costs, tolls;
    private readonly SparseMatrix sideColumns;
    private readonly ShortestPaths shortest;
    private readonly PathModel paths;
    private readonly List<double> freeLengths = [];
    private readonly Brake brake;
    private readonly double workPerSearch;

    private PathPricing(Model model, SharedCapacities form, double[] costs, Brake brake)
    {
        this.brake = brake;
        workPerSearch = WorkPerArc * model.ArcCount / Math.Max(1, form.Commodities.Length);
        this.form = form;
        this.costs = costs;
        tolls = new double[model.RowCount];
        sideColumns = model.SideRows.Transpose();
        shortest = new ShortestPaths(model);
        paths = new PathModel(model, form, sideColumns);
        foreach (var (source, sinks) in form.Commodities)
        {
            brake.Charge(workPerSearch);
            shortest.Search(source, double.PositiveInfinity, costs, sideColumns, tolls);
            foreach (int sink in sinks)
            {
                paths.Add(freeLengths.Count, sink, shortest.Links, costs);
                freeLengths.Add(shortest.Distances[sink]);
            }
        }

        ShortestRoutes = new Outcome(
            Ending.Stopped, paths.ToArcs(shortest.Links), new double[model.NodeCount], [.. tolls]);
    }

    /// <summary>The shortest paths without regard to the rows, which are phase 0's optimum.</summary>
    public Outcome ShortestRoutes { get; }

    public PathModel Master => paths;

    /// <summary>What each row charges for a unit of its capacity.</summary>
    public double[] Tolls => tolls;

    /// <summary>Null if the model is of another form, or some demand has no path at all.</summary>
    public static PathPricing? For(Model model, Brake brake)
    {
        if (model.RowCount == 0 || model.Maximizes
            || new ModelObjective(model) is not { IsLinear: true, LinearCosts: var costs })
        {
            return null;
        }

        var pricing = SharedCapacities.Find(model, costs) is { } form
            ? new PathPricing(model, form, costs, brake)
            : null;
        return pricing?.freeLengths.TrueForAll(double.IsFinite) == true ? pricing : null;
    }

    /// <summary>The master's point on the arcs of the whole model.</summary>
    public Checkpoint ToArcs()
    {
        foreach (var (source, _) in form.Commodities)
        {
            brake.Charge(workPerSearch);
            shortest.Search(source, double.PositiveInfinity, costs, sideColumns, tolls);
        }

        return paths.ToArcs(shortest.Links);
    }

    /// <summary>
    /// Tolls only lengthen paths, so a demand that pays no more than its free length needs no search.
    /// </summary>
    public int AddShorterPaths()
    {
        double[] lengths = paths.MeasureShortest(tolls);
        int before = paths.PathCount, first = 0;
        foreach (var (source, sinks) in form.Commodities)
        {
            double reach = 0;
            for (int demand = first; demand < first + sinks.Length; demand++)
            {
                if (ToBeat(demand) > freeLengths[demand]) reach = Math.Max(reach, ToBeat(demand));
            }

            brake.Charge(workPerSearch);
            shortest.Search(source, reach, costs, sideColumns, tolls);
            foreach (int sink in sinks)
            {
                if (shortest.IsNearer(sink, Math.Min(reach, ToBeat(first))))
                {
                    paths.Add(first, sink, shortest.Links, costs);
                }

                first++;
            }
        }

        return paths.PathCount - before;

        double ToBeat(int demand) => (1 - 1e-10) * lengths[demand];
    }
}
