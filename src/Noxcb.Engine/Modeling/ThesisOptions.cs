namespace Noxcb.Engine;

// The variants of section 6.1.3 of the thesis. The first of each is the default, and model.tol uses their names.

internal enum WorkingMatrixForm
{
    Lu,
    ProductForm,
}

internal enum CycleForm
{
    Implicit,
    Explicit,
    Adaptive,
}

internal enum Phase1Rule
{
    Dual,
    Infeasibilities,
}

internal enum DirectionRule
{
    Auto,
    QuasiNewton,
    TruncatedNewton,
}

internal enum LineSearchRule
{
    Bent,
    Bertsekas,
}
