using System.Text;
using Maphli.Generators;
using Noxcb.Engine;

namespace Maphli;

/// <summary>
/// The hydrothermal problems of the EIO/UPC collection, which complete <see cref="EioUpcProblems"/>. Each is one
/// network model, made from a generated case.
/// </summary>
public static class HydroProblems
{
    /// <summary>The names of the 12 problems, such as <c>12xa48</c>.</summary>
    public static IReadOnlyList<string> Names { get; } = [.. HydroProblem.All.Select(problem => problem.Name)];

    /// <summary>Writes a problem as model.dat, and returns its size. The stream stays open.</summary>
    /// <param name="stream">Where to write it.</param>
    /// <param name="name">One of <see cref="Names"/>.</param>
    /// <param name="seed">0 for the collection's own problem, or another number for another of the same kind.</param>
    public static (int Nodes, int Arcs, int Rows) Write(Stream stream, string name, ulong seed = 0)
    {
        ArgumentNullException.ThrowIfNull(stream);
        var problem = HydroProblem.All.FirstOrDefault(problem => problem.Name == name)
            ?? throw new ArgumentException($"There is no problem '{name}'.", nameof(name));
        var (model, expressions) = problem.Generate(seed);
        ModelFile.Write(stream, model, ModelFormat.Dat);
        foreach (string line in expressions) stream.Write(Encoding.UTF8.GetBytes(line + "\n"));
        return (model.NodeCount, model.ArcCount, model.RowCount);
    }
}
