namespace Noxcb.Engine.Formats;

/// <summary>The words that files use for statuses and methods. Outside scripts match them.</summary>
internal static class ResultWords
{
    public static string Word(this SolveStatus status) => status switch
    {
        SolveStatus.Optimal => "optimal",
        SolveStatus.Infeasible => "infeasible",
        SolveStatus.Unbounded => "unbounded",
        SolveStatus.Limit => "limit",
        _ => "numerical",
    };

    public static string Word(this SolveMethod method) => method switch
    {
        SolveMethod.ActiveSet => "active-set",
        SolveMethod.Barrier => "barrier",
        _ => "auto",
    };

    public static SolveStatus? ToStatus(string word) => Find<SolveStatus>(word, Word);

    private static T? Find<T>(string word, Func<T, string> wordOf)
        where T : struct, Enum
    {
        foreach (var value in Enum.GetValues<T>())
        {
            if (wordOf(value).Equals(word, StringComparison.OrdinalIgnoreCase)) return value;
        }

        return null;
    }
}
