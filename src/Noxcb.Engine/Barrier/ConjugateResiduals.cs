using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine.Barrier;

/// <summary>
/// Makes a step meet the constraints where iterative refinement cannot. That is so along the few directions in which
/// they are weaker than the factor's regularisation, as those of a finely discretised differential equation are. Each
/// of the generalised conjugate residuals (Eisenstat, Elman and Schultz) removes about one.
/// </summary>
internal static class ConjugateResiduals
{
    private const int MostDirections = 60;

    /// <summary>The share of the residual that a step may leave.</summary>
    private const double Accuracy = 1e-6;

    /// <summary>
    /// Failing that, it must leave no more than this. Otherwise the constraints conflict, and it stays as it was.
    /// </summary>
    private const double LeastAccuracy = 1e-2;

    /// <summary>A residual below this share of the step is rounding.</summary>
    private const double Rounding = 1e-12;

    public static void Finish(BarrierForm form, AugmentedSystem system, double[] wanted, NewtonStep step, Brake brake)
    {
        double[] residual = form.NewPrices();
        form.ComputePrimalResidual(step.Primal, wanted, residual);
        double size = NormOf(wanted), first = NormOf(residual);
        double goal = Math.Max(Accuracy * size, Rounding * (form.Problem.FlowScale + NormOf(step.Primal)));
        if (!(first > goal)) return;

        double[] noForces = form.NewVector(), primal = [.. step.Primal], prices = [.. step.Prices];
        var directions = new List<Direction>();
        while (directions.Count < MostDirections && NormOf(residual) > goal)
        {
            var next = new Direction(form.NewVector(), form.NewPrices(), form.NewPrices());
            system.SolveRegularised(noForces, residual, next.Primal, next.Prices);
            form.ComputePrimalResidual(next.Primal, [], next.Change);
            double own = NormOf(next.Change);
            foreach (var earlier in directions) next.Add(earlier, -earlier.ShareOf(next.Change));
            if (!(NormOf(next.Change) > Rounding * own)) break;
            new Direction(primal, prices, residual).Add(next, -next.ShareOf(residual));
            directions.Add(next);
            brake.Charge(directions.Count * (primal.Length + (2.0 * prices.Length)));
        }

        form.ComputePrimalResidual(primal, wanted, residual);
        if (!(NormOf(residual) <= LeastAccuracy * first)) return;
        primal.CopyTo(step.Primal, 0);
        prices.CopyTo(step.Prices, 0);
    }

    private static double NormOf(double[] vector) => Math.Sqrt(Dense.Dot(vector, vector));

    /// <summary>A move that leaves the forces in balance, with its change in the primal residual.</summary>
    private sealed record Direction(double[] Primal, double[] Prices, double[] Change)
    {
        public double ShareOf(double[] residual) => Dense.Dot(Change, residual) / Dense.Dot(Change, Change);

        public void Add(Direction other, double factor)
        {
            Dense.AddScaled(other.Primal, factor, Primal);
            Dense.AddScaled(other.Prices, factor, Prices);
            Dense.AddScaled(other.Change, factor, Change);
        }
    }
}
