namespace Maphli;

/// <summary>How a line's flow follows from its impedance.</summary>
public enum DcModel
{
    /// <summary>The susceptance is 1 / (x · tap), and phase shifts count.</summary>
    Matpower,

    /// <summary>The susceptance is x / (r² + x²), and taps and shifts are ignored.</summary>
    Pglib,
}
