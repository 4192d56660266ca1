using System.Text;

namespace Noxcb.Cli.Tests;

/// <summary>A feasible model that needs hundreds of iterations, so that it can be stopped on the way.</summary>
internal static class RingModel
{
    private const int Nodes = 300;
    private const int Chords = 1200;
    private const int Rows = 40;

    public static string Text { get; } = Create();

    private static string Create()
    {
        var random = new Random(5);
        var text = new StringBuilder($"p min {Nodes} {Nodes + Chords}\n");
        for (int node = 1; node <= Nodes; node++)
        {
            text.AppendLine(null, $"n {node} {(node <= Nodes / 2 ? 20 : -20)}");
            text.AppendLine(null, $"a {node} {node % Nodes + 1} 0 inf 100");
        }

        for (int chord = 0; chord < Chords; chord++)
        {
            text.AppendLine(null, $"a {random.Next(Nodes) + 1} {random.Next(Nodes) + 1} 0 9 {random.Next(1, 99)}");
            text.AppendLine(null, $"t {chord % Rows + 1} {Nodes + chord + 1} {random.Next(1, 5)}");
        }

        for (int row = 1; row <= Rows; row++) text.AppendLine(null, $"r {row} 0 100");
        return text.ToString();
    }
}
