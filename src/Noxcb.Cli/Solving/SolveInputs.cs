using Noxcb.Cli.Settings;
using Noxcb.Engine;

namespace Noxcb.Cli.Solving;

/// <summary>What a solve has read, and from where.</summary>
internal sealed record SolveInputs(
    string ModelPath,
    Model Model,
    string? TolPath,
    RunSettings Settings,
    string? WarmStartPath,
    Checkpoint? WarmStart,
    double ReadSeconds);
