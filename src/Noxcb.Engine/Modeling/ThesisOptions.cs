namespace Noxcb.Engine;

// The variants of section 6.1.3 of the thesis. The first of each is the default, and model.tol uses their names.

/// <summary>How the working matrix Q, which holds the active side rows, is factorised and updated.</summary>
public enum WorkingMatrixForm
{
    /// <summary>A sparse LU with Forrest–Tomlin updates.</summary>
    Lu,

    /// <summary>The inverse as a product of eta matrices, on the order of the preassigned pivot procedure.</summary>
    ProductForm,
}

/// <summary>How products with the basis and the null space find the cycles of the arcs outside the tree.</summary>
public enum CycleForm
{
    /// <summary>By a pass over the tree.</summary>
    Implicit,

    /// <summary>From stored cycles.</summary>
    Explicit,

    /// <summary>Each time in the way that the thesis's estimate (4.41) favours.</summary>
    Adaptive,
}

/// <summary>How phase 1 reaches flows that meet the side rows.</summary>
public enum Phase1Rule
{
    /// <summary>By the dual simplex.</summary>
    Dual,

    /// <summary>By the primal simplex on the sum of infeasibilities.</summary>
    Infeasibilities,
}

/// <summary>Where phase 2's search directions come from.</summary>
public enum DirectionRule
{
    /// <summary>Chosen by the number of superbasics and <see cref="SolverOptions.QuasiNewtonLimit"/>.</summary>
    Auto,

    /// <summary>A quasi-Newton approximation of the reduced Hessian.</summary>
    QuasiNewton,

    /// <summary>Conjugate gradients on the reduced Newton system.</summary>
    TruncatedNewton,
}

/// <summary>What a step of phase 2 does at a bound.</summary>
public enum LineSearchRule
{
    /// <summary>It bends at each bound that it meets.</summary>
    Bent,

    /// <summary>It is projected on the bounds, or else stops at the first.</summary>
    Bertsekas,
}
