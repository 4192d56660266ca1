using System.Text.Json;

namespace Noxcb.Cli.Batches;

/// <summary>
/// The rows of an unfinished batch, one line of JSON each, on disk as soon as they are known. The same command then
/// resumes after any crash. A line that the crash cut short is passed over.
/// </summary>
internal sealed partial class BatchJournal : IDisposable
{
    private readonly string path;
    private readonly Dictionary<string, BatchRow> rows = [];
    private readonly Lock gate = new();
    private readonly TextWriter warnings;
    private FileStream? file;

    /// <summary>The file stays locked, so that two batches cannot write one table.</summary>
    public BatchJournal(string tablePath, TextWriter warnings)
    {
        path = tablePath + ".journal";
        this.warnings = warnings;
        if (Path.GetFullPath(tablePath).Split('/') is ["", "dev" or "proc", not "shm", ..]) return;
        OutputFile.Guard(path, () =>
        {
            file = new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
            using var reader = new StreamReader(file, leaveOpen: true);
            while (reader.ReadLine() is { } line) Recall(line);
        });
    }

    public BatchRow? Find(string fingerprint) => rows.GetValueOrDefault(fingerprint);

    /// <summary>The disk may have room again by the end, so a failure here only loses the means to resume.</summary>
    public void Add(BatchRow row)
    {
        byte[] line = [(byte)'\n', .. JsonSerializer.SerializeToUtf8Bytes(row, Json.Default.BatchRow)];
        lock (gate)
        {
            try
            {
                OutputFile.Guard(path, () =>
                {
                    file?.Write(line);
                    file?.Flush(flushToDisk: row.SolveSeconds > 0.1);
                });
            }
            catch (UsageException error)
            {
                warnings.WriteLine($"noxcb: {error.Cause} A crash will lose the rows from here on.");
                Dispose();
            }
        }
    }

    public void Delete()
    {
        Dispose();
        if (File.Exists(path)) File.Delete(path);
    }

    public void Dispose()
    {
        file?.Dispose();
        file = null;
    }

    private void Recall(string line)
    {
        try
        {
            if (JsonSerializer.Deserialize(line, Json.Default.BatchRow) is { Fingerprint: not null } row)
            {
                rows[row.Fingerprint] = row;
            }
        }
        catch (JsonException)
        {
            // Its model is solved again.
        }
    }

    [System.Text.Json.Serialization.JsonSerializable(typeof(BatchRow))]
    private sealed partial class Json : System.Text.Json.Serialization.JsonSerializerContext;
}
