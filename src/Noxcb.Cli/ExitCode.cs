using Noxcb.Engine;

namespace Noxcb.Cli;

/// <summary>The exit codes. Outside scripts rely on these numbers.</summary>
internal static class ExitCode
{
    public const int Success = 0;
    public const int DoesNotHold = 1;
    public const int BadInput = 2;
    public const int Infeasible = 3;
    public const int Unbounded = 4;
    public const int Stopped = 5;
    public const int Failure = 6;

    public static int Of(SolveStatus status) => status switch
    {
        SolveStatus.Optimal => Success,
        SolveStatus.Infeasible => Infeasible,
        SolveStatus.Unbounded => Unbounded,
        SolveStatus.Limit => Stopped,
        _ => Failure,
    };
}
