using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.NonlinearRows;
using Noxcb.Engine.Objectives;

namespace Noxcb.Engine.Verification;

/// <summary>
/// The second derivatives, at a point, of the Lagrangian to be minimised. Where its functions give none, they come from
/// differences of its gradient within the bounds.
/// </summary>
internal sealed class LocalCurvature
{
    /// <summary>The step of a difference, as a share of the flows' reach.</summary>
    private const double DifferenceShare = 1e-6;

    /// <summary>The least stiffness, as a share of the median one.</summary>
    private const double LeastStiffness = 1e-4;

    private readonly OptimumCheck check;
    private readonly CriticalFace face;
    private readonly Model model;
    private readonly ModelObjective lagrangian;
    private readonly Hessian? hessian;
    private readonly double sense;

    /// <summary>For each variable, the sum of its couplings' sizes to the others that can move.</summary>
    private readonly double[] couplingSums;

    public LocalCurvature(OptimumCheck check, CriticalFace face)
    {
        this.check = check;
        this.face = face;
        model = check.Point.Model;
        sense = model.Maximizes ? -1 : 1;
        couplingSums = new double[face.Length];
        lagrangian = LagrangianOf(check);
        if (!lagrangian.HasHessian) return;

        hessian = lagrangian.CreateHessian();
        lagrangian.EvaluateHessian(check.Point.Flows.Span, hessian);
        hessian.ClearNonFinite();
        for (int pair = 0; pair < hessian.Pairs.Length; pair++)
        {
            var (first, second) = hessian.Pairs[pair];
            if (!face.IsUnknown(first) || !face.IsUnknown(second)) continue;
            couplingSums[first] += Math.Abs(hessian.Couplings[pair]);
            couplingSums[second] += Math.Abs(hessian.Couplings[pair]);
        }
    }

    public bool HasHessian => hessian is not null;

    /// <summary>Gershgorin's proof that no move of the face has negative curvature.</summary>
    public bool IsDiagonallyDominant => hessian is not null
        && sense * hessian.RankOneWeight >= 0
        && Enumerable.Range(0, model.ArcCount)
            .All(arc => !face.IsUnknown(arc) || sense * hessian.Diagonal[arc] >= couplingSums[arc]);

    /// <summary>A positive diagonal of the Hessian's own size, which is the same in any units.</summary>
    public double[] MeasureStiffness()
    {
        double[] stiffness = [.. couplingSums];
        for (int arc = 0; hessian is not null && arc < model.ArcCount; arc++)
        {
            stiffness[arc] += Math.Abs(hessian.Diagonal[arc]);
        }

        double[] overReach = [.. Enumerable.Range(0, face.Length)
            .Where(variable => face.IsUnknown(variable) && stiffness[variable] > 0)
            .Select(variable => stiffness[variable] * Math.Pow(face.ReachOf(variable), 2))
            .Order()];
        double least = overReach.Length > 0 ? LeastStiffness * overReach[overReach.Length / 2] : 0;
        least = Math.Max(Math.Max(least, check.Scales.AllowedGap), 1e-100);
        return [.. stiffness.Select((entry, variable) => Math.Max(entry, least / Math.Pow(face.ReachOf(variable), 2)))];
    }

    public void Multiply(double[] move, double[] product)
    {
        Array.Clear(product);
        if (hessian is null) Difference(move, product);
        else hessian.Multiply(move, product);
        for (int k = 0; k < model.ArcCount; k++) product[k] = double.IsFinite(product[k]) ? sense * product[k] : 0;
    }

    /// <summary>The objective with the side rows' curvature. Their linear parts have none, and are left out.</summary>
    private static ModelObjective LagrangianOf(OptimumCheck check)
    {
        if (check.Point.Rows is not { } rows) return check.Objective;
        var departure = Departure.Of(rows, hasPenalty: false);
        departure.MoveAnchor(check.Point.Flows.Span);
        Dense.AddScaled(check.RowPrices, rows.Model.Maximizes ? -1 : 1, departure.Prices);
        return new ModelObjective(departure.AddTo(rows.Model));
    }

    /// <summary>An arc with no room ahead steps back at the other end of the difference.</summary>
    private void Difference(double[] move, double[] product)
    {
        double largest = Enumerable.Range(0, model.ArcCount).Max(arc => Math.Abs(move[arc]) / face.ReachOf(arc));
        if (largest == 0) return;
        double step = DifferenceShare / largest;
        double[] ahead = check.Point.Flows.ToArray(), behind = [.. ahead], slopes = new double[ahead.Length];
        for (int arc = 0; arc < ahead.Length; arc++)
        {
            double moved = ahead[arc] + (step * move[arc]);
            if (moved >= model.Lower[arc] && moved <= model.Upper[arc]) ahead[arc] = moved;
            else behind[arc] = Math.Clamp(behind[arc] - (step * move[arc]), model.Lower[arc], model.Upper[arc]);
        }

        lagrangian.Evaluate(ahead, product.AsSpan(0, ahead.Length));
        lagrangian.Evaluate(behind, slopes);
        for (int arc = 0; arc < slopes.Length; arc++) product[arc] = (product[arc] - slopes[arc]) / step;
    }
}
