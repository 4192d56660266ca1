namespace Noxcb.Engine;

/// <summary>How the arcs' costs c enter the objective.</summary>
public enum CostFamilyKind
{
    /// <summary>c·x.</summary>
    Linear,

    /// <summary>The EIO1 function, (6.2) in Heredia's thesis, with the parameters k1, k2 and k3.</summary>
    Eio1,

    /// <summary>The Namur function, (6.1) in Heredia's thesis, with the parameters c1, c2 and c3.</summary>
    Namur,

    /// <summary>(c·x + beta) / (d·x + gamma), with the parameters beta and gamma.</summary>
    Fractional,
}
