using Maphli.Cases;
using Noxcb.Engine;

namespace Maphli.Networks;

/// <summary>
/// The whole case as one network with side rows (thesis 9.3). Its size is the same for every linearisation.
/// </summary>
internal sealed class AugmentedNetwork
{
    /// <summary>A slack's flow below this is the solver's rounding, and breaks no requirement.</summary>
    private const double LeastBreach = 1e-6;

    private readonly CaseData hydroCase;
    private readonly Draft draft;
    private readonly WaterNetwork water;
    private readonly GridNetwork grid;
    private readonly ThermalNetwork thermal;
    private readonly HydroCoupling coupling;
    private readonly RowWriter rowWriter;
    private CouplingRows rows = new([], [], []);

    public AugmentedNetwork(CaseData hydroCase, DcModel model, Leeway leeway)
    {
        this.hydroCase = hydroCase;
        draft = new Draft(hydroCase, leeway);
        water = new WaterNetwork(hydroCase, draft);
        grid = new GridNetwork(hydroCase, model, draft);
        thermal = new ThermalNetwork(hydroCase, grid, draft);
        coupling = new HydroCoupling(hydroCase, grid, thermal, draft);
        Builder = draft.ToBuilder();
        rowWriter = new RowWriter(hydroCase, water, Builder);
    }

    /// <summary>Holds the latest linearisation.</summary>
    public ModelBuilder Builder { get; }

    /// <param name="tangents">By machine and interval.</param>
    /// <param name="penalty">The cost of one MWh of missing reserve, which sets that of every other slack.</param>
    public void Linearise(Tangent[][] tangents, double penalty)
    {
        var costs = new double[draft.ArcCount];
        var squares = new double[draft.ArcCount];
        foreach (var slack in draft.Slacks) costs[slack.Arc] = penalty * slack.Weight;
        foreach (var (index, machine) in hydroCase.Machines.Index())
        {
            var reservoir = hydroCase.Reservoirs[machine.Reservoir];
            foreach (var (t, tangent) in tangents[index].Index())
            {
                double hours = hydroCase.Intervals[t].Hours, unit = Water.VolumePerFlowHour;
                AddProximalTerm(
                    water.Machines[index][t], tangent.Point.Flow * hours, tangent.Stiffness.Flow / (hours * hours));
                AddProximalTerm(
                    water.Storage[machine.Reservoir][t], WaterNetwork.ToFlow(reservoir, tangent.Point.End),
                    tangent.Stiffness.Volume * unit * unit);
                costs[water.Spills[machine.Reservoir][t]] += tangent.SpillCost / hours;
            }
        }

        for (int arc = 0; arc < costs.Length; arc++) Builder.SetCost(arc, draft.CostOf(arc) + costs[arc]);

        // The draft has no squares on these arcs, so the proximal terms are all there is to set.
        foreach (int arc in water.Storage.Concat(water.Machines).SelectMany(arcs => arcs))
        {
            Builder.SetQuadraticCost(arc, arc, squares[arc]);
        }

        rowWriter.Rewind(tangents);
        rows = coupling.WriteRows(rowWriter);

        // Adds stiffness/2 · (flow − anchor)², less its constant.
        void AddProximalTerm(int arc, double anchor, double stiffness)
        {
            costs[arc] -= stiffness * anchor;
            squares[arc] += stiffness / 2;
        }
    }

    /// <summary>The same arcs and rows under the true curves, so that a linearisation's basis can start it.</summary>
    public Model BuildExact(double penalty)
    {
        var builder = draft.ToBuilder();
        foreach (var slack in draft.Slacks) builder.SetCost(slack.Arc, penalty * slack.Weight);
        var writer = new RowWriter(hydroCase, water, builder);
        coupling.WriteRows(writer);
        builder.AddRowFunctions(writer.Curves);
        return builder.Build();
    }

    /// <summary>Puts flows of either model in the case's terms, with the prices of a result.</summary>
    public Dispatch Read(SolveResult result, ReadOnlyMemory<double> point)
    {
        var flows = point.ToArray();
        var nodePrices = result.NodePrices.ToArray();
        var rowPrices = result.RowPrices.ToArray();
        var reservoirs = hydroCase.Reservoirs;
        var units = hydroCase.Units;
        var plantOf = new int[hydroCase.Machines.Length];
        foreach (var (index, plant) in coupling.Plants.Index())
        {
            Array.ForEach(plant.Machines, machine => plantOf[machine] = index);
        }

        return new Dispatch
        {
            Volumes = Map(water.Storage, (k, _, arc) => WaterNetwork.ToVolume(reservoirs[k], flows[arc])),
            Spills = Map(water.Spills, (_, hours, arc) => flows[arc] / hours),
            Flows = Map(water.Machines, (_, hours, arc) => flows[arc] / hours),
            Thermal = Map(thermal.Outputs, (k, _, arc) => arc < 0 ? 0 : units[k].Min + flows[arc]),
            LineFlows = Map(grid.Lines, (_, _, arc) => flows[arc]),
            BusPrices = Series.Of(grid.Buses.Length, hydroCase.Intervals.Length, PriceOfLoad),
            WaterValues = Map(
                water.Nodes, (_, _, node) => (nodePrices[Draft.Sink] - nodePrices[node]) / Water.VolumePerFlowHour),
            ReservePrices = Map(rows.Reserves, (_, hours, row) => rowPrices[row] / hours),
            OutputWorths = Series.Of(plantOf.Length, hydroCase.Intervals.Length, (k, t) =>
                rowPrices[rows.Plants[plantOf[k]][t]] + (rows.Floors[k][t] < 0 ? 0 : rowPrices[rows.Floors[k][t]])),
            PlantOutputs = Map(coupling.Outputs, (_, _, arc) => flows[arc]),
            Plants = Array.ConvertAll(coupling.Plants, plant => plant.Machines),
            IsVertex = result.HasBasis,
            Breaches =
            [
                .. draft.Slacks.Where(slack => flows[slack.Arc] > LeastBreach)
                    .Select(slack => (slack, flows[slack.Arc])),
            ],
        };

        // More load is also more of each reserve that is a share of it. Adding 0 turns −0 into 0.
        double PriceOfLoad(int bus, int t)
        {
            double price = nodePrices[Draft.Sink] - nodePrices[grid.Buses[bus][t]];
            foreach (var (k, reserve) in hydroCase.Reserves.Index())
            {
                price += reserve.LoadShare * rowPrices[rows.Reserves[k][t]];
            }

            return (price / hydroCase.Intervals[t].Hours) + 0;
        }
    }

    /// <summary>Reads each place, given its item and its interval's hours. Adding 0 turns −0 into 0.</summary>
    private double[][] Map(int[][] places, Func<int, double, int, double> read) => Series.Of(
        places.Length, hydroCase.Intervals.Length, (k, t) => read(k, hydroCase.Intervals[t].Hours, places[k][t]) + 0);
}
