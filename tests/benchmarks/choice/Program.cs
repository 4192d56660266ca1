using Choice;
using Noxcb.Engine;
using Noxcb.Engine.Solving;

// Fits the weights of MethodChoice's forecasts on some families of models, and tests the choices on the others.
// The arguments are model files, to add to the generated problems.
string[] testFamilies = ["gge", "pds", "cre"];
string[] generated =
[
    "20rmfa3241", "20rmfb3211", "20rmfb3311", "10rmfa2111", "10rmfb3311", "10rmfb5111", "22rmfa3241", "22rmfb3132",
    "20gotd1121", "20gotd3121", "21gotd2121", "20ggeb3121", "20ggeb4321", "20gged4141", "13ggeb4141", "21ggeb3121",
    "22ggeb4321", "22gged3121", "22gged4141",
];
(string Name, int Scale)[] scaled =
[
    ("20rmfa3241", 10), ("10rmfa2111", 10), ("22rmfa3241", 10), ("20rmfb3211", 4), ("20rmfb3211", 10),
    ("22rmfb3132", 4), ("20ggeb3121", 10),
];

Trial[] trials =
[
    .. generated.Select(name => Trial.Run(name, EioUpcProblems.Generate(name, seed: 1))),
    .. scaled.Select(problem => Trial.Run(
        $"{problem.Name} x{problem.Scale}", EioUpcProblems.Generate(problem.Name, seed: 1, scale: problem.Scale))),
    .. args.Select(path => Trial.Run(Path.GetFileName(path), ModelFile.Read(path))),
];
var training = Array.FindAll(trials, trial => !IsTest(trial));
double[] barrier = Fit([.. MethodChoice.BarrierWeights], training.Select(trial => trial.Barrier));
double[] activeSet = Fit([.. MethodChoice.ActiveSetWeights], training.Select(trial => trial.ActiveSet));

Console.WriteLine("| Model | Use | Active set s | Forecast | Barrier s | Forecast | Loss |");
Console.WriteLine("|---|---|---|---|---|---|---|");
foreach (var trial in trials)
{
    Console.WriteLine(
        $"| {trial.Name} | {(IsTest(trial) ? "test" : "fit")} | {trial.ActiveSet.Seconds:g2} "
        + $"| {trial.ActiveSet.Forecast(activeSet):g2} | {trial.Barrier.Seconds:g2} "
        + $"| {trial.Barrier.Forecast(barrier):g2} | {LossOf(trial):f2} |");
}

Console.WriteLine($"\nBarrierWeights: {Show(barrier)}\nActiveSetWeights: {Show(activeSet)}");
foreach (var group in trials.GroupBy(IsTest))
{
    double mean = Math.Exp(group.Average(trial => Math.Log(LossOf(trial))));
    Console.WriteLine($"{(group.Key ? "Test" : "Fit")}: a mean loss of {mean:f2}, and {group.Max(LossOf):f2} at worst");
}

bool IsTest(Trial trial) => Array.Exists(testFamilies, family => trial.Name.Contains(family, StringComparison.Ordinal));

// The time of the method that the forecasts choose, over that of the faster one.
double LossOf(Trial trial) =>
    (trial.Barrier.Forecast(barrier) < trial.ActiveSet.Forecast(activeSet) ? trial.Barrier : trial.ActiveSet).Seconds
    / Math.Min(trial.Barrier.Seconds, trial.ActiveSet.Seconds);

static string Show(double[] weights) => string.Join(", ", weights.Select(weight => $"{weight:g2}"));

// Least squares of the logarithms, by a search along each weight in turn, which keeps the weights positive.
static double[] Fit(double[] weights, IEnumerable<Timing> timings)
{
    const double FirstFactor = 2, LastFactor = 1.01;
    const int Rounds = 10;
    var finished = timings.Where(timing => timing.IsAlone && timing.Terms.Any(term => term > 0));
    for (double factor = FirstFactor; factor > LastFactor; factor = Math.Sqrt(factor))
    {
        for (int move = 0; move < 2 * Rounds * weights.Length; move++)
        {
            double[] moved = [.. weights];
            moved[move / 2 % weights.Length] *= move % 2 == 0 ? factor : 1 / factor;
            if (ErrorOf(moved) < ErrorOf(weights)) weights = moved;
        }
    }

    return weights;

    double ErrorOf(double[] candidate) =>
        finished.Sum(timing => Math.Pow(Math.Log(timing.Forecast(candidate) / timing.Seconds), 2));
}
