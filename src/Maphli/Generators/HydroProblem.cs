using Maphli.Cases;
using Maphli.Networks;
using Maphli.Reading;
using Maphli.Scheduling;
using Noxcb.Engine;
using static System.FormattableString;

namespace Maphli.Generators;

/// <summary>
/// The hydrothermal problems of the EIO/UPC collection, at about the sizes of the thesis's tables 6.9 and 6.10.
/// </summary>
/// <param name="Name">Objective 11 is the hydro-only one, (8.12), and 12 is the cost of the augmented network.</param>
/// <param name="Size">The generated case that it is made from.</param>
internal sealed record HydroProblem(string Name, CaseSize Size)
{
    private const double PeakPrice = 50;

    /// <summary>Limits on output, as shares of the capacity of all turbines and of those that hold reserve.</summary>
    private const double LeastOutputShare = 0.1, MostOutputShare = 0.8, MostReservingShare = 0.75;

    public static IReadOnlyList<HydroProblem> All { get; } =
    [
        new("11xh48", new(48, 6, 12, 1, 1)),
        new("11xha48", new(48, 9, 20, 1, 1)),
        new("11xhs40", new(48, 20, 47, 1, 1)),
        new("11xh168", new(168, 6, 12, 1, 1)),
        new("11xha168", new(168, 9, 20, 1, 1)),
        new("11xhs50", new(168, 20, 47, 1, 1)),
        new("12xa48", new(48, 6, 12, 4, 1)),
        new("12xa168", new(168, 6, 12, 4, 1)),
        new("12xaa48", new(48, 9, 20, 7, 5)),
        new("12xaa168", new(168, 9, 20, 7, 5)),
        new("12xas48", new(48, 20, 47, 7, 5)),
        new("12xas168", new(168, 20, 47, 7, 5)),
    ];

    /// <summary>The model, and the e lines that belong after it in its file.</summary>
    public (Model Model, IEnumerable<string> Expressions) Generate(ulong seed)
    {
        bool isHydroOnly = Name.StartsWith("11", StringComparison.Ordinal);
        var tables = new CaseGenerator(Size, seed) { IsConcave = isHydroOnly }.Generate();
        var hydroCase = CaseReader.Read(CaseFolder.InMemory(Name, tables)).Data.WithOpenStatesOn();
        var start = StartingPoints.AtBestEfficiency(hydroCase);
        var tangents = new ThesisLinearisation(hydroCase).First(start, PeakPrice);
        if (!isHydroOnly)
        {
            var network = new AugmentedNetwork(
                hydroCase, new GridStudy(hydroCase, DcModel.Matpower) { UsesFactors = false }, Leeway.None);
            network.Linearise(tangents, penalty: 0);
            return (network.Builder.Build(), []);
        }

        var draft = new Draft(hydroCase, Leeway.None);
        var water = new WaterNetwork(hydroCase, draft);
        var builder = draft.ToBuilder();
        for (int interval = 0; interval < Size.Intervals; interval++)
        {
            AddRows(new RowWriter(hydroCase, water, builder), tangents, interval);
        }

        return (builder.Build(), ListEarnings(hydroCase, water));
    }

    /// <summary>On the tangents: a least output, a greatest one, and spare capacity on every other turbine.</summary>
    private static void AddRows(RowWriter row, Tangent[][] tangents, int interval)
    {
        double capacity = tangents.Sum(machine => machine[interval].Capacity.Constant);
        AddAtLeast(LeastOutputShare * capacity, _ => 1);
        AddAtLeast(-MostOutputShare * capacity, _ => -1);
        var reserving = tangents.Where((_, machine) => machine % 2 == 0);
        double reservingCapacity = reserving.Sum(machine => machine[interval].Capacity.Constant);
        AddAtLeast(-MostReservingShare * reservingCapacity, machine => machine % 2 == 0 ? -1 : 0);

        void AddAtLeast(double least, Func<int, double> factorOf)
        {
            foreach (var (machine, series) in tangents.Index())
            {
                row.Add(machine, interval, series[interval].Output.Times(factorOf(machine)));
            }

            row.End(least, double.PositiveInfinity);
        }
    }

    /// <summary>
    /// (8.12) for each reservoir and hour: the losses on its true output, less its price and its reserve's bonus.
    /// </summary>
    private static IEnumerable<string> ListEarnings(CaseData hydroCase, WaterNetwork water)
    {
        foreach (var plant in hydroCase.Machines.Index().GroupBy(machine => machine.Item.Reservoir))
        {
            var reservoir = hydroCase.Reservoirs[plant.Key];
            var storage = water.Storage[plant.Key];
            var head = ((HeadCurve)plant.First().Item.Curve).Head;
            double volume = reservoir.StartVolume, unit = Water.VolumePerFlowHour;
            double capacity = plant.Sum(
                machine => machine.Item.Curve.At(new(volume, volume, 0)).Output.At(machine.Item.MaxFlow));
            for (int hour = 0; hour < storage.Length; hour++)
            {
                string change = hour == 0 ? "x" : Invariant($"(x+x[{storage[hour - 1] + 1}])");
                double slope = head.SlopeAt(volume) * unit / 2, bend = -head[2] * unit * unit / 4;
                string height = Invariant($"({head.At(volume):G6}+{slope:G6}*{change}-{bend:G6}*{change}^2)");
                var turbines = plant.Select(
                    machine => OutputPerHead(machine.Item, water.Machines[machine.Index][hour]));
                string output = $"{height}*({string.Join('+', turbines)})";
                string losses = Invariant($"{2 / capacity:G6}*({output})^2");
                string sales = Invariant($"{PeakPrice * CaseGenerator.LoadShareOf(hour):G6}*{output}");
                string bonus = Invariant($"{capacity:G6}*(1-exp({3 / capacity:G6}*{output}-3))");
                yield return Invariant($"e {storage[hour] + 1} {losses}-{sales}-{bonus}");
            }
        }
    }

    private static string OutputPerHead(Machine machine, int arc)
    {
        double[] rho = Array.ConvertAll(
            ((HeadCurve)machine.Curve).Efficiency, term => HeadCurve.MegawattsPerFlowAndHead * term);
        return Invariant($"x[{arc + 1}]*({rho[0]:G6}-{-rho[5]:G6}*x[{arc + 1}]^2)");
    }
}
