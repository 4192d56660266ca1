using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine.Barrier;

/// <summary>
/// Makes an interior point meet the constraints to rounding, so that it can stand without a crossover. The barrier
/// widens the bounds a little, and its last factor is too ill-conditioned to take that back.
/// </summary>
internal static class Polish
{
    private const int Rounds = 2;

    /// <summary>
    /// Each flow takes a share of the residual by its distance from its bounds, and so stays within them.
    /// </summary>
    public static void Run(InteriorPoint point, BarrierForm form, INewtonSystem system)
    {
        var problem = form.Problem;
        var values = point.Values;
        if (!Enumerable.Range(0, problem.FirstRoot).Any(IsOutside)) return;
        double[] rooms = form.NewVector(), change = form.NewVector(), noForces = form.NewVector();
        double[] prices = form.NewPrices();
        Clamp();
        for (int k = 0; k < problem.FirstRoot; k++)
        {
            double room = Math.Min(values[k] - problem.Lower[k], problem.Upper[k] - values[k]);
            rooms[k] = Math.Min(room, point.Scales.Flow);
        }

        double error = point.PrimalError;
        double[] before = [.. values];
        system.Factor(rooms);
        for (int round = 0; round < Rounds; round++)
        {
            system.Project(noForces, point.PrimalResidual, change, prices);
            Dense.AddScaled(change, 1, values);
            Clamp();
        }

        if (point.PrimalError <= error) return;
        before.CopyTo(values, 0);
        point.Evaluate();

        bool IsOutside(int k) => values[k] < problem.Lower[k] || values[k] > problem.Upper[k];

        void Clamp()
        {
            for (int k = 0; k < problem.FirstRoot; k++)
            {
                values[k] = Math.Clamp(values[k], problem.Lower[k], problem.Upper[k]);
            }

            point.Evaluate();
        }
    }
}
