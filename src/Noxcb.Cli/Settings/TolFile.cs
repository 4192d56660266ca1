using System.Text;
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

    public static RunSettings Read(string path) => InputFile.Read(path, stream => Read(new Tokenizer(stream, path)));

    public static void Write(RunSettings settings, TextWriter writer)
    {
        writer.WriteLine("# Options for noxcb. Save this as model.tol beside model.dat.");
        foreach (var key in SettingKeys.All)
        {
            writer.WriteLine();
            writer.WriteLine($"# {key.Meaning}");
            writer.WriteLine($"# Takes {key.Values}.");
            writer.WriteLine($"{key.Name} = {key.Show(settings)}");
        }
    }

    private static RunSettings Read(Tokenizer tokens)
    {
        var settings = RunSettings.Defaults;
        var lines = new Dictionary<string, long>();
        while (tokens.NextLine())
        {
            string text = Encoding.UTF8.GetString(tokens.Rest).Split('#', ';')[0].Trim();
            if (text.Length == 0) continue;
            try
            {
                var (key, value) = SettingKeys.ParseAssignment(text);
                if (!lines.TryAdd(key.Name, tokens.Line))
                {
                    throw tokens.Error($"{key.Name} is already set on line {lines[key.Name]}.", "Keep one of the two.");
                }

                settings = key.Apply(settings, value);
            }
            catch (UsageException error)
            {
                throw tokens.Error(error.Cause, error.Fix);
            }
        }

        return settings;
    }
}
