using Noxcb.Engine.Formats;

namespace Noxcb.Engine;

/// <summary>Models as files: <c>model.dat</c>, a superset of the DIMACS minimum-cost-flow format.</summary>
public static class ModelFile
{
    /// <summary>
    /// Reads a model in the format that its extension implies, or else as model.dat. The file may be in UTF-8 or
    /// UTF-16, and compressed with gzip.
    /// </summary>
    /// <exception cref="InputException">The file cannot be read, or is not a valid model.</exception>
    public static Model Read(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return (ModelFormat.Of(path) ?? ModelFormat.All[0]).Read(path, new ReadOptions());
    }

    /// <summary>Writes a model so that it reads back exactly. The stream stays open.</summary>
    internal static void Write(Model model, Stream stream) => DatWriter.Write(model, stream);
}
