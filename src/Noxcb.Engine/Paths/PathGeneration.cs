using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Objectives;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Paths;

/// <summary>
/// Finds a start for a multicommodity model by Ford and Fulkerson's column generation. A pivot on the whole model
/// reprices a subtree of every commodity, though few of its arcs will ever carry flow. So the same simplex first runs
/// on the paths that the rows' prices make shortest, and its optimum becomes a basis of the whole model.
/// </summary>
internal sealed class PathGeneration
{
    /// <summary>
    /// The penalty starts low, which steadies the prices, and rises by this factor while any row overflows.
    /// </summary>
    private const double PenaltyRise = 2;

    private const int MostRises = 40;

    /// <summary>Dropping idle paths for ever could cycle.</summary>
    private const int RoundsWithDropping = 50;

    private readonly SharedCapacities form;
    private readonly double[] costs, tolls;
    private readonly SparseMatrix sideColumns;
    private readonly ShortestPaths shortest;
    private readonly PathModel paths;
    private readonly List<double> freeLengths = [];

    private PathGeneration(Model model, SharedCapacities form, double[] costs)
    {
        this.form = form;
        this.costs = costs;
        tolls = new double[model.RowCount];
        sideColumns = model.SideRows.Transpose();
        shortest = new ShortestPaths(model);
        paths = new PathModel(model, form, sideColumns);
        foreach (var (source, sinks) in form.Commodities)
        {
            shortest.Search(source, double.PositiveInfinity, costs, sideColumns, tolls);
            foreach (int sink in sinks)
            {
                paths.Add(freeLengths.Count, sink, shortest.Links, costs);
                freeLengths.Add(shortest.Distances[sink]);
            }
        }

        Network = new Candidate(
            SolveStatus.Limit, paths.ToArcs(shortest.Links), new double[model.NodeCount], [.. tolls]);
    }

    /// <summary>The shortest paths without regard to the rows, which are phase 0's optimum.</summary>
    public Candidate Network { get; }

    /// <summary>Null if the model is of another form, or some demand has no path at all.</summary>
    public static PathGeneration? For(Model model)
    {
        if (model.RowCount == 0 || model.Maximizes
            || new ModelObjective(model) is not { IsLinear: true, LinearCosts: var costs })
        {
            return null;
        }

        var generation = SharedCapacities.Find(model, costs) is { } form
            ? new PathGeneration(model, form, costs)
            : null;
        return generation?.freeLengths.TrueForAll(double.IsFinite) == true ? generation : null;
    }

    /// <summary>
    /// Returns a point of the whole model, which is optimal unless the capacities cannot be met; null if stopped.
    /// </summary>
    public Checkpoint? Run(PathSolver solver)
    {
        double penalty = paths.MeanCost > 0 ? 0.3 * paths.MeanCost : 1;
        paths.AddOverflowingRows();
        for (int round = 0, rises = 0, newPaths = paths.PathCount; ; round++)
        {
            var optimum = solver.Solve(paths.Build(penalty), paths.Point, newPaths);
            if (optimum.Status == SolveStatus.Limit) return null;
            if (optimum.Status != SolveStatus.Optimal) break;
            paths.Accept(optimum, tolls, dropsIdle: round < RoundsWithDropping);
            bool hasNewRows = paths.AddOverflowingRows();
            newPaths = AddShorterPaths();
            if (paths.Overflows && tolls.Max() > 0.9 * penalty && rises++ < MostRises) penalty *= PenaltyRise;
            else if (newPaths == 0 && !hasNewRows && solver.IsExact) break;
        }

        foreach (var (source, _) in form.Commodities)
        {
            shortest.Search(source, double.PositiveInfinity, costs, sideColumns, tolls);
        }

        return paths.ToArcs(shortest.Links);
    }

    /// <summary>
    /// Tolls only lengthen paths, so a demand that pays no more than its free length needs no search.
    /// </summary>
    private int AddShorterPaths()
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
