using Noxcb.Engine.LinearAlgebra;
using Noxcb.Engine.Objectives;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.ActiveSet;

/// <summary>
/// The linear program that finds a ray along which the objective is linear and falls: the steepest r with H·r = 0 and
/// entries within ±1 that meets no bound. A search direction that runs away is never that exact.
/// </summary>
internal static class RecessionCone
{
    /// <summary>Null if the objective has no derivatives at the ray's origin.</summary>
    public static Model? Of(Model model, WorkingObjective objective, double[] origin)
    {
        if (!objective.HasHessian) return null;
        var gradient = new double[model.ArcCount];
        var hessian = objective.CreateHessian();
        if (double.IsNaN(objective.Evaluate(origin, gradient))) return null;
        objective.EvaluateHessian(hessian);

        var cone = new ModelBuilder();
        for (int node = 0; node < model.NodeCount; node++) cone.AddNode();
        for (int arc = 0; arc < model.ArcCount; arc++)
        {
            cone.AddArc(
                model.Tails[arc], model.Heads[arc], Math.Max(Recede(model.Lower[arc]), -1),
                Math.Min(Recede(model.Upper[arc]), 1), gradient[arc]);
            cone.SetGain(arc, model.GainOf(arc));
        }

        AddSideRows(cone, model);
        AddFlatness(cone, hessian);
        return cone.Build();
    }

    private static double Recede(double bound) => double.IsFinite(bound) ? 0 : bound;

    private static void AddSideRows(ModelBuilder cone, Model model)
    {
        SparseMatrix rows = model.SideRows;
        for (int row = 0; row < model.RowCount; row++)
        {
            cone.AddRow(Recede(model.RowLower[row]), Recede(model.RowUpper[row]));
            for (int k = rows.Starts[row]; k < rows.Starts[row + 1]; k++)
            {
                cone.AddTerm(row, rows.Indices[k], rows.Values[k]);
            }
        }
    }

    private static void AddFlatness(ModelBuilder cone, Hessian hessian)
    {
        int first = cone.AddRow(0, 0);
        for (int arc = 0; arc < hessian.RankOneVector.Length; arc++)
        {
            cone.AddTerm(first, arc, hessian.RankOneVector[arc]);
        }

        for (int arc = 0; arc < hessian.Diagonal.Length; arc++)
        {
            cone.AddTerm(cone.AddRow(0, 0), arc, hessian.Diagonal[arc]);
        }

        foreach (var ((one, other), coupling) in hessian.Pairs.Zip(hessian.Couplings))
        {
            cone.AddTerm(first + 1 + one, other, coupling);
            cone.AddTerm(first + 1 + other, one, coupling);
        }
    }
}
