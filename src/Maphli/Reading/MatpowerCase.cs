using Maphli.Cases;
using Noxcb.Engine;
using static System.FormattableString;

namespace Maphli.Reading;

/// <summary>The buses, branches and generators of a MATPOWER case that are in service.</summary>
internal sealed class MatpowerCase
{
    private const int Isolated = 4;
    private const double Degree = Math.PI / 180;

    private readonly MatpowerText text;

    /// <summary>Each bus number's place among the buses in service, or −1.</summary>
    private readonly Dictionary<double, int> places = [];

    public MatpowerCase(string path)
    {
        text = new MatpowerText(path);
        var buses = new List<(string, double, double)>();
        foreach (var row in text["bus"])
        {
            if (!places.TryAdd(row[1], row[2] == Isolated ? -1 : buses.Count))
            {
                throw row.Error(Invariant($"Bus {row[1]} comes twice."), "Renumber one.");
            }

            if (row[2] != Isolated) buses.Add((Invariant($"{row[1]}"), row[3], row[5]));
        }

        if (buses.Count == 0) throw new InputException(path, 0, "No bus is in service.", "Fill in mpc.bus.");
        if (text["baseMVA"] is not [{ Values: [> 1e-9 and < 1e9 and var baseMva] }])
        {
            throw new InputException(path, 0, "mpc.baseMVA is not a positive number.", "Give one, such as 100.");
        }

        Buses = [.. buses];
        Lines =
        [
            .. text["branch"].Index()
                .Where(pair => pair.Item[11] > 0 && BusOf(pair.Item, 1) >= 0 && BusOf(pair.Item, 2) >= 0)
                .Select(pair => ReadBranch(pair.Index, pair.Item, LineData.BaseMegawatts / baseMva)),
        ];
    }

    /// <summary>A shunt's conductance draws its MW at the DC model's voltage of 1.</summary>
    public (string Name, double Demand, double Shunt)[] Buses { get; }

    public LineData[] Lines { get; }

    public ThermalUnitData[] ReadUnits()
    {
        var generators = text["gen"];
        var costs = text["gencost"];
        var units = new List<ThermalUnitData>();
        foreach (var (index, row) in generators.Index().Where(pair => pair.Item[8] > 0 && BusOf(pair.Item, 1) >= 0))
        {
            if (index >= costs.Count) throw row.Error("The generator has no row in mpc.gencost.", "Add one.");
            if (row[10] > row.Limit(9)) throw row.Error("Pmin is above Pmax.", "Correct one of them.");
            units.Add(
                new ThermalUnitData(
                    $"gen{index + 1}", BusOf(row, 1), row[10], row.Limit(9), ReadCost(costs[index]), [true]));
        }

        return [.. units];
    }

    private int BusOf(MatpowerRow row, int column) => places.TryGetValue(row[column], out int place)
        ? place
        : throw row.Error(
            Invariant($"There is no bus {row[column]}."), "Correct the number, or add the bus to mpc.bus.");

    private LineData ReadBranch(int index, MatpowerRow row, double rebase)
    {
        var (least, most) = row.Values.Length >= 13 ? (row.Limit(12), row.Limit(13)) : (0, 0);
        if (row.Limit(6) < 0 || least > most)
        {
            throw row.Error("The rating is negative, or the angle limits are reversed.", "Correct them.");
        }

        bool hasAngles = least != 0 || most != 0;
        double rating = row.Limit(6) == 0 ? double.PositiveInfinity : row.Limit(6);
        return new LineData($"branch{index + 1}", BusOf(row, 1), BusOf(row, 2), rebase * row[3], rebase * row[4], rating)
        {
            Tap = row[9] == 0 ? 1 : row[9],
            Shift = row[10] * Degree,
            Angle = (
                hasAngles && least > -360 ? least * Degree : double.NegativeInfinity,
                hasAngles && most < 360 ? most * Degree : double.PositiveInfinity),
        };
    }

    private static HourlyCost ReadCost(MatpowerRow row)
    {
        double count = row[4];
        if (row[1] is not (1 or 2) || !double.IsInteger(count) || count < (row[1] == 1 ? 2 : 0)
            || count > row.Values.Length)
        {
            throw row.Error(
                "The cost's model or its count of terms is not valid.",
                "Give model 1 with two or more points, or model 2.");
        }

        if (row[1] == 2)
        {
            return new HourlyCost(
                [
                    .. Enumerable.Range(5, (int)count).Select(column => row[column]).SkipWhile(term => term == 0)
                        .Reverse(),
                ],
                []);
        }

        (double Output, double Cost)[] points =
            [.. Enumerable.Range(0, (int)count).Select(k => (row[5 + (2 * k)], row[6 + (2 * k)]))];
        double[] slopes =
        [
            .. points.Zip(points[1..], (from, to) => to.Output > from.Output
                ? (to.Cost - from.Cost) / (to.Output - from.Output)
                : throw row.Error("The cost's points are not in order of output.", "Sort them.")),
        ];

        // Printed points leave equal slopes a little apart, which is no reason to refuse them.
        var kinks = Enumerable.Range(1, slopes.Length - 1)
            .Select(k => slopes[k] >= slopes[k - 1] - (1e-4 * Math.Abs(slopes[k]))
            ? (points[k].Output, slopes[k] - slopes[k - 1])
            : throw row.Error("The piecewise-linear cost is not convex.", "Give points whose slopes never fall."));
        return new HourlyCost([points[0].Cost - (slopes[0] * points[0].Output), slopes[0]], [.. kinks]);
    }
}
