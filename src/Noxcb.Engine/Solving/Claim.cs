using Noxcb.Engine.Objectives;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Solving;

/// <summary>A candidate in the user's signs, with the verifier's verdict on it.</summary>
internal sealed class Claim
{
    private readonly Model model;
    private readonly Candidate candidate;
    private readonly double[] nodePrices;
    private readonly double[] rowPrices;
    private readonly double objective;
    private readonly Verdict verdict;

    public Claim(Model model, Candidate candidate)
    {
        this.model = model;
        this.candidate = candidate;
        var flows = candidate.Point.Flows;
        double sense = candidate.Status == SolveStatus.Infeasible ? 0 : model.Maximizes ? -1 : 1;

        // Adding zero turns −0 into 0, which reads better in every output.
        nodePrices = Array.ConvertAll(candidate.NodePrices, price => (sense * price) + 0);
        rowPrices = Array.ConvertAll(candidate.RowPrices, price => (sense * price) + 0);
        objective = IsWithinBounds(model, flows)
            ? new ModelObjective(model).Evaluate(flows, new double[flows.Length])
            : double.NaN;
        verdict = candidate.Status switch
        {
            SolveStatus.Optimal => Verifier.CheckOptimum(model, flows, nodePrices, rowPrices, objective),
            SolveStatus.Infeasible => Verifier.CheckInfeasible(model, candidate.NodePrices, candidate.RowPrices),
            SolveStatus.Unbounded => Verifier.CheckUnbounded(model, candidate.Ray, flows),
            SolveStatus.Limit => new Verdict(true, ""),
            _ when candidate.Reason is not null => new Verdict(true, ""),
            _ =>
                Verdict.Fails(
                    double.IsFinite(objective)
                    ? "the method could make no more progress"
                    : "the objective is not a finite number"),
        };
    }

    public bool Fails => !verdict.Holds;

    public Checkpoint Point => candidate.Point;

    public SolveResult ToResult(SolveControl control, SolveMethod method, Checkpoint? networkPoint)
    {
        var status = Fails ? SolveStatus.Numerical : candidate.Status;
        return new SolveResult
        {
            Status = status,
            Reason = Fails ? verdict.Message
                : status == SolveStatus.Limit ? control.StopReason ?? ""
                : candidate.Reason ?? "",
            Objective = objective,
            Method = method,
            Flows = Point.Flows,
            NodePrices = nodePrices,
            RowPrices = rowPrices,
            Certificate = status switch
            {
                SolveStatus.Infeasible =>
                    new Certificate { NodePrices = candidate.NodePrices, RowPrices = candidate.RowPrices },
                SolveStatus.Unbounded => new Certificate { Ray = candidate.Ray },
                _ => null,
            },
            Iterations = control.Iterations,
            Seconds = control.Seconds,
            Checkpoint = Point,
            NetworkCheckpoint = networkPoint,
            IsIllPosed = candidate.IsIllPosed,
            Tally = control.Tally,
            Network = control.Network,
            Model = model,
        };
    }

    private static bool IsWithinBounds(Model model, double[] flows)
    {
        for (int arc = 0; arc < flows.Length; arc++)
        {
            if (!(flows[arc] >= model.Lower[arc] && flows[arc] <= model.Upper[arc])) return false;
        }

        return true;
    }
}
