using Noxcb.Engine.Formats;
using Noxcb.Engine.Text;

namespace Noxcb.Engine;

/// <summary>Checkpoints as files: <c>model.ph0</c> and <c>model.p2n</c>, which share one text format.</summary>
public static class CheckpointFile
{
    /// <summary>Reads a checkpoint, exactly as it was written.</summary>
    /// <exception cref="InputException">The file cannot be read, is damaged, or has a newer format.</exception>
    public static Checkpoint Read(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return InputFile.Read(path, stream => new CheckpointReader(new Tokenizer(stream, path)).Read());
    }

    /// <summary>Reads a checkpoint, and refuses one that was saved for a model of other sizes.</summary>
    /// <exception cref="InputException">The file cannot be read, or is no checkpoint for this model.</exception>
    public static Checkpoint Read(string path, Model model)
    {
        ArgumentNullException.ThrowIfNull(model);
        var saved = Read(path);
        if (saved.Fits(model)) return saved;
        throw new InputException(
            path,
            0,
            $"The checkpoint has {saved.NodeStates.Length} nodes, {saved.Flows.Length} arcs and " +
            $"{saved.RowStates.Length} rows, and the model has {model.NodeCount}, {model.ArcCount} and " +
            $"{model.RowCount}.",
            "Use a checkpoint of this model, or solve without one.");
    }

    /// <summary>Reads a checkpoint from a stream, which stays open. The name appears in errors.</summary>
    /// <exception cref="InputException">The stream cannot be read, is damaged, or has a newer format.</exception>
    public static Checkpoint Read(Stream stream, string name)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(name);
        return InputFile.Read(stream, name, text => new CheckpointReader(new Tokenizer(text, name)).Read());
    }

    /// <summary>Writes a checkpoint. An earlier file is replaced in one step, so a crash leaves it whole.</summary>
    public static void Write(string path, Checkpoint checkpoint)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        ArgumentNullException.ThrowIfNull(checkpoint);
        AtomicFile.Write(path, stream => CheckpointWriter.Write(checkpoint, stream));
    }

    /// <summary>Writes a checkpoint to a stream, which stays open.</summary>
    public static void Write(Stream stream, Checkpoint checkpoint)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(checkpoint);
        CheckpointWriter.Write(checkpoint, stream);
    }
}
