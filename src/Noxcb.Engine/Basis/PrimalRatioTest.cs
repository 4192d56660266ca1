using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine.Basis;

/// <summary>
/// Harris's two-pass test: of the basic variables that block within the tolerance, the fastest one leaves.
/// </summary>
internal static class PrimalRatioTest
{
    /// <summary>
    /// Finds what stops the basic variables as they move by <paramref name="factor"/> × change per unit step.
    /// </summary>
    /// <param name="solution">The point.</param>
    /// <param name="change">A vector over the basic positions.</param>
    /// <param name="factor">1 or −1.</param>
    /// <param name="limit">The longest step of interest.</param>
    /// <param name="smallestRate">Slower variables are rounding, and block nothing.</param>
    public static Blocking? FindBlocking(
        BasicSolution solution, WorkVector change, double factor, double limit, double smallestRate)
    {
        var variables = solution.Basis.Variables;
        var rates = change.Values;
        var values = solution.Values;
        var lower = solution.Lower;
        var upper = solution.Upper;
        var tolerance = solution.Problem.PrimalTolerance / 2;
        double reach = limit;
        foreach (int position in change)
        {
            double rate = factor * rates.At(position), speed = Math.Abs(rate);
            if (speed <= smallestRate) continue;
            int variable = variables.At(position);
            double room = double.MaxNative(
                ((rate > 0 ? upper : lower).At(variable) - values.At(variable)) * double.CopySign(1, rate) + tolerance,
                0);
            if (room < reach * speed) reach = room / speed;
        }

        if (reach >= limit) return null;
        Blocking? best = null;
        double fastest = smallestRate;
        foreach (int position in change)
        {
            double rate = factor * rates.At(position);
            if (Math.Abs(rate) <= fastest) continue;
            int variable = variables.At(position);
            double step = ((rate > 0 ? upper : lower).At(variable) - values.At(variable)) / rate;
            if (step > reach) continue;
            fastest = Math.Abs(rate);
            best = new Blocking(variable, Math.Max(step, 0), rate > 0 ? VariableState.AtUpper : VariableState.AtLower);
        }

        return best;
    }
}

/// <summary>A variable that reaches a bound after a step.</summary>
internal readonly record struct Blocking(int Variable, double Step, VariableState Bound);
