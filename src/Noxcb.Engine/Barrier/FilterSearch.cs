using System.Numerics.Tensors;
using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Barrier;

/// <summary>
/// The line search for nonlinear rows, with Wächter and Biegler's filter and constants. A step must lower either the
/// violation θ or the barrier function φ, and may not return to a pair (θ, φ) that an earlier point has bettered.
/// </summary>
/// <remarks>
/// Near an optimum a good step may raise both, because the rows curve away from it (the Maratos effect). So before a
/// whole step is shortened, it is bent back to the rows by second-order corrections on the same factor.
/// </remarks>
internal sealed class FilterSearch(
    BarrierForm form, WorkingObjective objective, INewtonSystem system, InteriorPoint point)
{
    /// <summary>The shares of θ by which θ, or else φ, must fall.</summary>
    private const double ViolationMargin = 1e-5, ValueMargin = 1e-8;

    /// <summary>
    /// A step whose promised fall in φ outweighs θ, in these powers, must keep this share of its promise.
    /// </summary>
    private const double SlopePower = 2.3, ViolationPower = 1.1, SufficientDecrease = 1e-8;

    /// <summary>That holds below this multiple of the first θ, and no point may pass the second.</summary>
    private const double SmallViolation = 1e-4, LargeViolation = 1e4;

    /// <summary>The search gives up at this share of the length below which its linear model accepts nothing.</summary>
    private const double ShortestShare = 0.05;

    private const double ShortestLength = 1e-14;

    /// <summary>φ may rise by at most this many times its size.</summary>
    private const double MostRise = 1e5;

    private const double ValueRounding = 1e-14;

    /// <summary>Corrections go on while each cuts θ to this share of the last.</summary>
    private const double CorrectionShare = 0.99;

    private const int MostCorrections = 4;

    private readonly List<Heights> entries = [];
    private readonly NewtonStep correction = new(form);
    private readonly double[] trial = form.NewVector();
    private readonly double[] forces = form.NewVector();
    private readonly double[] trialResidual = form.NewPrices();
    private readonly double[] correctedResidual = form.NewPrices();
    private double? firstViolation;
    private Heights here;
    private Setting setting;

    /// <summary>Whether the last search found no acceptable point.</summary>
    public bool IsBlocked { get; private set; }

    /// <summary>Forgets the earlier points, whose φ was under another μ.</summary>
    public void Clear() => entries.Clear();

    /// <summary>
    /// Moves the point along a step, or along a correction of it. Returns the length, which may be 0.
    /// </summary>
    public double Move(NewtonStep step, Setting stepSetting)
    {
        setting = stepSetting;
        here = new Heights(
            TensorPrimitives.SumOfMagnitudes<double>(point.PrimalResidual),
            (point.Value - (setting.Weight * (point.Lower.LogSum() + point.Upper.LogSum()))) / setting.Unit);
        firstViolation ??= Math.Max(1, here.Violation);
        IsBlocked = false;
        double whole = step.Reach.Scaled(setting.ToBoundary).Primal, shortest = ChooseShortest();
        for (double length = whole; length == whole || length >= shortest; length /= 2)
        {
            var there = Try(step, length);
            if (Accepts(there, length)) return Take(step, length);
            if (length == whole && there.Violation >= here.Violation && Correct(step, whole) is { } corrected)
            {
                return Take(correction, corrected);
            }

            if (length == 0) break;
        }

        IsBlocked = true;
        return 0;
    }

    private double Fall => -setting.Slope / setting.Unit;

    private double ChooseShortest()
    {
        double length = ViolationMargin;
        if (Fall > 0) length = Math.Min(length, ValueMargin * here.Violation / Fall);
        if (Fall > 0 && here.Violation <= SmallViolation * firstViolation)
        {
            length = Math.Min(length, Math.Pow(here.Violation, ViolationPower) / Math.Pow(Fall, SlopePower));
        }

        return Math.Max(ShortestLength, ShortestShare * length);
    }

    private Heights Try(NewtonStep step, double length)
    {
        TensorPrimitives.MultiplyAdd(step.Primal, length, point.Values, trial);
        double value = objective.Evaluate(trial, forces) - form.Tangents!.LatestDeparture;
        double logarithms = point.LogChange(step, length);
        form.ComputePrimalResidual(trial, form.RightSides, trialResidual);
        form.Tangents.CorrectResidual(trial, trialResidual);
        return new Heights(
            TensorPrimitives.SumOfMagnitudes<double>(trialResidual),
            here.Value + ((value - point.Value - (setting.Weight * logarithms)) / setting.Unit));
    }

    /// <summary>Adds the present point to the filter, unless the trial is accepted for its fall in φ alone.</summary>
    private bool Accepts(Heights there, double length)
    {
        double rise = there.Value - here.Value - (ValueRounding * Math.Abs(point.Value) / setting.Unit);
        bool isWithinReach = there.Violation <= LargeViolation * firstViolation
            && rise <= MostRise * Math.Max(1, Math.Abs(here.Value));
        if (!isWithinReach || entries.Exists(entry => there.Violation >= entry.Violation && there.Value >= entry.Value))
        {
            return false;
        }

        bool promisesFall = Fall > 0 && length * Math.Pow(Fall, SlopePower) > Math.Pow(here.Violation, ViolationPower);
        bool keepsPromise = promisesFall && rise <= -SufficientDecrease * length * Fall;
        if (promisesFall && here.Violation <= SmallViolation * firstViolation) return keepsPromise;
        var margin = new Heights((1 - ViolationMargin) * here.Violation, here.Value - (ValueMargin * here.Violation));
        if (there.Violation > margin.Violation && here.Value + rise > margin.Value) return false;
        if (!keepsPromise) entries.Add(margin);
        return true;
    }

    /// <summary>The length of an acceptable correction of the step last tried, or null.</summary>
    private double? Correct(NewtonStep step, double whole)
    {
        step.Lower.Targets.CopyTo(correction.Lower.Targets, 0);
        step.Upper.Targets.CopyTo(correction.Upper.Targets, 0);
        point.PrimalResidual.CopyTo(correctedResidual, 0);
        double length = whole, last = TensorPrimitives.SumOfMagnitudes<double>(trialResidual);
        for (int round = 0; round < MostCorrections && double.IsFinite(last); round++)
        {
            TensorPrimitives.MultiplyAdd(correctedResidual, length, trialResidual, correctedResidual);
            correction.Solve(point, system, forces, accuracy: 0, correctedResidual);
            if (!correction.IsFinite) break;
            length = correction.Reach.Scaled(setting.ToBoundary).Primal;
            var there = Try(correction, length);
            if (Accepts(there, whole)) return length;
            if (!(there.Violation <= CorrectionShare * last)) break;
            last = there.Violation;
        }

        return null;
    }

    /// <summary>The prices go as far as the flows, and the bounds' duals as far as they can.</summary>
    private double Take(NewtonStep step, double length)
    {
        var lengths = step.Reach.Scaled(setting.ToBoundary) with { Primal = length };
        Dense.AddScaled(step.Prices, length - lengths.Dual, point.Prices);
        point.Move(step, lengths);
        return length;
    }

    /// <param name="Weight">μ.</param>
    /// <param name="Unit">The objective's unit.</param>
    /// <param name="Slope">The slope of φ along the step.</param>
    /// <param name="ToBoundary">The share of the way to the nearest bound that a step may go.</param>
    public readonly record struct Setting(double Weight, double Unit, double Slope, double ToBoundary);

    /// <summary>θ, and φ in the objective's unit.</summary>
    private readonly record struct Heights(double Violation, double Value);
}
