using Noxcb.Engine;
using Noxcb.Engine.Text;

namespace Noxcb.Cli.Settings;

/// <summary>model.tol: a <c>key = value</c> on each line, and comments from <c>#</c> or <c>;</c> on.</summary>
internal static class TolFile
{
    /// <summary>The options file that lies beside a model, if there is one.</summary>
    public static string? Beside(string modelPath)
    {
        string path = ModelFormats.Companion(modelPath, ".tol");
        return path != modelPath && File.Exists(path) ? path : null;
    }

    public static RunSettings Read(string path)
    {
        var settings = RunSettings.Defaults;
        var lineOfKey = new Dictionary<string, long>();
        TextFile.ForEachLine(path, (number, line) =>
        {
            string text = line.Split('#', ';')[0].Trim();
            if (text.Length == 0) return;
            try
            {
                var (key, value) = SettingKeys.ParseAssignment(text);
                if (!lineOfKey.TryAdd(key.Name, number))
                {
                    throw new UsageException(
                        $"{key.Name} is already set on line {lineOfKey[key.Name]}.", "Keep one of the two.");
                }

                settings = key.Apply(settings, value);
            }
            catch (UsageException error)
            {
                throw new InputException(path, number, error.Cause, error.Fix);
            }
        });
        return settings;
    }

    public static void WriteDefaults(TextWriter writer)
    {
        writer.WriteLine("# Options for noxcb. Save this as model.tol beside model.dat.");
        foreach (var key in SettingKeys.All)
        {
            writer.WriteLine();
            writer.WriteLine($"# {key.Meaning}");
            writer.WriteLine($"# Takes {key.Values}.");
            writer.WriteLine($"{key.Name} = {key.Show(RunSettings.Defaults)}");
        }
    }
}
