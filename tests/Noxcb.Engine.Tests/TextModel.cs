using System.Text;

namespace Noxcb.Engine.Tests;

/// <summary>Files that a test states in place.</summary>
internal static class TextModel
{
    public static Model Read(string text) => ModelFile.Read(Open(text), "model.dat");

    public static MemoryStream Open(string text) => new(Encoding.UTF8.GetBytes(text));

    public static string AsDat(Model model) => Written(stream => ModelFile.Write(stream, model, ModelFormat.Dat));

    public static string Written(Action<Stream> write)
    {
        using var stream = new MemoryStream();
        write(stream);
        return Encoding.UTF8.GetString(stream.ToArray());
    }
}
