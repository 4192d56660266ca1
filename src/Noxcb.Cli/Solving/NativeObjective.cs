using System.Runtime.InteropServices;
using Noxcb.Engine;

namespace Noxcb.Cli.Solving;

/// <summary>
/// The thesis's vfug: a C or Fortran routine that gives a value and a gradient. Only a flag loads one.
/// </summary>
internal sealed class NativeObjective(NativeObjective.Routine routine) : IObjective
{
    /// <summary>Fortran compilers add an underscore, or use capitals.</summary>
    private static readonly string[] Symbols = ["vfug", "vfug_", "VFUG"];

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    public delegate void Routine(ref int count, ref double flows, ref double value, ref double gradient);

    private double[] copy = [];

    /// <summary>
    /// The path is made absolute, so that the system never searches for another library of that name.
    /// </summary>
    public static NativeObjective Load(string path)
    {
        if (!File.Exists(path)) throw new InputException(path, 0, "There is no such file.", "Check the path.");
        try
        {
            nint library = NativeLibrary.Load(Path.GetFullPath(path));
            foreach (string symbol in Symbols)
            {
                if (NativeLibrary.TryGetExport(library, symbol, out nint address))
                {
                    return new(Marshal.GetDelegateForFunctionPointer<Routine>(address));
                }
            }

            throw new InputException(
                path, 0, "The library has no routine vfug.", "Export it under that name, with C linkage.");
        }
        catch (Exception error) when (error is DllNotFoundException or BadImageFormatException)
        {
            string detail = error.Message.Trim().Split('\n')[^1];
            throw new InputException(
                path, 0, $"The library cannot be loaded ({detail}).", "Build it with -shared -fPIC.");
        }
    }

    /// <summary>The routine gets a copy of the flows, since Fortran may write to any argument.</summary>
    public double Evaluate(ReadOnlySpan<double> flows, Span<double> gradient)
    {
        if (copy.Length != flows.Length) copy = new double[flows.Length];
        flows.CopyTo(copy);
        var count = flows.Length;
        var value = 0.0;
        routine(
            ref count, ref MemoryMarshal.GetArrayDataReference(copy), ref value,
            ref MemoryMarshal.GetReference(gradient));
        return value;
    }
}
