using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.LinearAlgebra.Cholesky;

namespace Noxcb.Engine.Barrier;

/// <summary>
/// Solves A·Θ·Aᵀ·y = b by the whole Cholesky factor, or by an <see cref="IterativeSolver"/> while that is less counted
/// work.
/// </summary>
internal sealed class NormalSolver
{
    /// <summary>
    /// Conjugate gradients are tried if a whole factor costs this many times the least that they can.
    /// </summary>
    private const double LeastPromise = 1.5;

    /// <summary>Over all steps so far, they may cost this many whole factors more than those would have.</summary>
    private const double Credit = 0.5;

    /// <summary>
    /// A dissection may cut a factor's work to this share, so it is tried once the gradients cost that.
    /// </summary>
    private const double DissectedShare = 0.5;

    /// <summary>The weights spread as a run goes on, so the gradients are tried again after this many steps.</summary>
    private const int FirstPause = 5;

    private readonly BarrierForm form;
    private readonly Brake brake;
    private IterativeSolver? iterative;
    private NormalCholesky? whole;
    private double[] weights = [];
    private Supernodes? dissected;

    /// <summary>The steps of the latest trial of conjugate gradients, and those to wait until the next.</summary>
    private int steps, stepsBeforeTrial;

    private int pause = FirstPause;

    /// <param name="form">The matrix.</param>
    /// <param name="needsExactSolves">Whether the solves will precondition other conjugate gradients.</param>
    /// <param name="brake">Stops the work.</param>
    public NormalSolver(BarrierForm form, bool needsExactSolves, Brake brake)
    {
        this.form = form;
        this.brake = brake;
        stepsBeforeTrial = form.Supernodes is null || (!needsExactSolves && IsWorthIterating(form)) ? 0 : int.MaxValue;
    }

    public bool IsIterative => iterative is not null;

    public static bool IsWorthIterating(BarrierForm form) =>
        form.StepWork > LeastPromise * IterativeSolver.LeastStepWork(form.Rows);

    public void Factor(double[] diagonal)
    {
        weights = diagonal;
        if (iterative is null && stepsBeforeTrial-- == 0)
        {
            iterative = new IterativeSolver(form, brake);
            steps = 0;
        }

        steps++;
        if (iterative is null) FactorWhole();
        else iterative.Factor(weights);
    }

    /// <summary>Solves in place.</summary>
    public void Solve(double[] vector, IterativeSolver.Goal goal)
    {
        if (iterative is not null)
        {
            if (iterative.TrySolve(vector, goal, MayIterate)) return;
            iterative = null;
            stepsBeforeTrial = pause;
            pause *= 2;
            FactorWhole();
        }

        whole!.Solve(vector, brake);
    }

    private bool MayIterate(double workSoFar)
    {
        double workPerStep = workSoFar / (steps + Credit);
        return workPerStep <= DissectedShare * form.StepWork
            || workPerStep <= BarrierForm.StepWorkOf(dissected ??= form.Dissect(brake));
    }

    private void FactorWhole()
    {
        whole ??= new NormalCholesky(form.Rows, dissected ?? form.Dissect(brake), form.Threads);
        if (form.Tangents is not null) whole.RenewRows();
        whole.Factor(weights, brake);
    }
}
