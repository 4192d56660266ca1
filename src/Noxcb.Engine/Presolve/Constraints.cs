using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine.Presolve;

/// <summary>A model's nodes and then its side rows, as one list of linear constraints.</summary>
internal sealed class Constraints(Model model)
{
    private readonly SparseMatrix incidence = model.ToIncidence();

    public Model Model => model;

    public SparseMatrix SideColumns { get; } = model.SideRows.Transpose();

    public int Count => model.ConstraintCount;

    public bool IsNode(int constraint) => constraint < model.NodeCount;

    public ReadOnlySpan<int> ArcsOf(int constraint) =>
        IsNode(constraint) ? incidence.IndicesOf(constraint) : model.SideRows.IndicesOf(constraint - model.NodeCount);

    public ReadOnlySpan<double> CoefficientsOf(int constraint) =>
        IsNode(constraint) ? incidence.ValuesOf(constraint) : model.SideRows.ValuesOf(constraint - model.NodeCount);
}
