using Noxcb.Engine.Formats;

namespace Noxcb.Engine;

/// <summary>Models as files: <c>model.dat</c>, a superset of the DIMACS minimum-cost-flow format.</summary>
public static class ModelFile
{
    /// <summary>Reads a model. The file may be in UTF-8 or UTF-16, and compressed with gzip.</summary>
    /// <exception cref="InputException">The file cannot be read, or is not a valid model.</exception>
    public static Model Read(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return InputFile.Read(path, stream => new DatReader(new Tokenizer(stream, path)).Read());
    }

    /// <summary>Writes a model so that it reads back exactly. The stream stays open.</summary>
    internal static void Write(Model model, Stream stream) => DatWriter.Write(model, stream);
}
