using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine.Barrier;

/// <summary>
/// The lower or the upper bounds of all variables: each one's gap and dual, whose product the method drives to zero.
/// A missing bound has sign 0, gap 1 and dual 0, so the loops need no tests.
/// </summary>
internal sealed class BoundSide
{
    public BoundSide(BarrierForm form, double[] bounds, int sign)
    {
        Signs = form.NewVector();
        Gaps = Buffers.Filled(form.Length, 1.0);
        Duals = form.NewVector();
        for (int variable = 0; variable < form.Problem.FirstRoot; variable++)
        {
            if (!double.IsFinite(bounds[variable]) || form.Problem.IsFixed(variable)) continue;
            Signs[variable] = sign;
            Count++;
        }
    }

    public int Count { get; }

    /// <summary>The change in each gap per unit of its variable.</summary>
    public double[] Signs { get; }

    /// <summary>Kept apart from the values, whose rounding would swamp a small gap to a large bound.</summary>
    public double[] Gaps { get; }

    public double[] Duals { get; }

    /// <summary>Adds the barrier's curvature, dual / gap, and takes the duals off the reduced costs.</summary>
    public void AddTo(double[] curvatures, double[] residuals)
    {
        for (int k = 0; k < Signs.Length; k += Lanes.Width)
        {
            curvatures.Store(k, curvatures.Load(k) + (Duals.Load(k) / Gaps.Load(k)));
            residuals.Store(k, residuals.Load(k) - (Signs.Load(k) * Duals.Load(k)));
        }
    }

    /// <summary>Adds the force with which the bounds push towards these targets for gap × dual.</summary>
    public void AddPush(SideStep step, double[] forces)
    {
        for (int k = 0; k < Signs.Length; k += Lanes.Width)
        {
            forces.Store(k, forces.Load(k) + (Signs.Load(k) * step.Targets.Load(k) / Gaps.Load(k)));
        }
    }

    /// <summary>
    /// Finds the duals' steps, and the largest share of any gap and any dual that a whole step uses up.
    /// </summary>
    public (double Primal, double Dual) Complete(SideStep step, double[] primal)
    {
        Vector256<double> primalUse = default, dualUse = default, tiny = Vector256.Create(1e-300);
        for (int k = 0; k < Signs.Length; k += Lanes.Width)
        {
            var inverse = Vector256<double>.One / Gaps.Load(k);
            var dual = Duals.Load(k);
            var growth = Signs.Load(k) * primal.Load(k) * inverse;
            var change = (step.Targets.Load(k) * inverse) - (dual * growth) - dual;
            step.Duals.Store(k, change);
            primalUse = Vector256.MaxNative(primalUse, -growth);
            dualUse = Vector256.MaxNative(dualUse, -change / (dual + tiny));
        }

        return (Lanes.Largest(primalUse), Lanes.Largest(dualUse));
    }

    /// <summary>The sum of gap × dual after a step.</summary>
    public double SumProducts(SideStep step, double[] primal, StepLengths lengths)
    {
        var total = Vector256<double>.Zero;
        for (int k = 0; k < Signs.Length; k += Lanes.Width) total += ProductAfter(k, step, primal, lengths);
        return Vector256.Sum(total);
    }

    public double LargestProduct()
    {
        double largest = 0;
        for (int k = 0; k < Signs.Length; k++) largest = Math.Max(largest, Gaps[k] * Duals[k]);
        return largest;
    }

    public double LogSum() => Gaps.Sum(Math.Log);

    /// <summary>The slope of Σ log(gap) along a step.</summary>
    public double LogSlope(double[] primal)
    {
        double slope = 0;
        for (int k = 0; k < Signs.Length; k++) slope += Signs[k] * primal[k] / Gaps[k];
        return slope;
    }

    /// <summary>The change in Σ log(gap) over a share of a step.</summary>
    public double LogChange(double[] primal, double length)
    {
        double change = 0;
        for (int k = 0; k < Signs.Length; k++)
        {
            if (Signs[k] != 0) change += Math.Log(1 + (length * Signs[k] * primal[k] / Gaps[k]));
        }

        return change;
    }

    /// <summary>Returns whether any dual had to move.</summary>
    public bool KeepDualsNear(double weight)
    {
        const double spread = 1e10;
        bool hasMoved = false;
        for (int k = 0; k < Signs.Length; k++)
        {
            if (Signs[k] == 0) continue;
            double dual = Math.Clamp(Duals[k], weight / (spread * Gaps[k]), spread * weight / Gaps[k]);
            hasMoved |= dual != Duals[k];
            Duals[k] = dual;
        }

        return hasMoved;
    }

    /// <summary>The same target for every bound.</summary>
    public void AimAt(double target, SideStep step)
    {
        for (int k = 0; k < Signs.Length; k++) step.Targets[k] = target * Math.Abs(Signs[k]);
    }

    /// <summary>Mehrotra's targets, which cancel the second-order term that the predictor left out.</summary>
    public void AimAt(double target, double weight, SideStep predictor, double[] primal, SideStep corrector)
    {
        for (int k = 0; k < Signs.Length; k += Lanes.Width)
        {
            var sign = Signs.Load(k);
            corrector.Targets.Store(k, sign * ((sign * target) - (primal.Load(k) * predictor.Duals.Load(k) * weight)));
        }
    }

    /// <summary>
    /// Gondzio's targets, which pull back the products that a longer step would leave far from the rest.
    /// </summary>
    public void Recentre(double target, SideStep step, double[] primal, StepLengths lengths, SideStep corrector)
    {
        var least = Vector256.Create(0.1 * target);
        var most = Vector256.Create(10 * target);
        for (int k = 0; k < Signs.Length; k += Lanes.Width)
        {
            var product = ProductAfter(k, step, primal, lengths);
            var change = Vector256.MaxNative(Vector256.ClampNative(product, least, most) - product, -most);
            corrector.Targets.Store(k, step.Targets.Load(k) + (change * Vector256.Abs(Signs.Load(k))));
        }
    }

    public void Move(SideStep step, double[] primal, StepLengths lengths)
    {
        for (int k = 0; k < Signs.Length; k += Lanes.Width)
        {
            Gaps.Store(k, Gaps.Load(k) + (Signs.Load(k) * primal.Load(k) * lengths.Primal));
            Duals.Store(k, Duals.Load(k) + (step.Duals.Load(k) * lengths.Dual));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<double> ProductAfter(int k, SideStep step, double[] primal, StepLengths lengths) =>
        (Gaps.Load(k) + (Signs.Load(k) * primal.Load(k) * lengths.Primal))
        * (Duals.Load(k) + (step.Duals.Load(k) * lengths.Dual));
}
