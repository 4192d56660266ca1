namespace Noxcb.Engine;

/// <summary>The words that files use for statuses and methods. Outside scripts match them.</summary>
public static class ResultWords
{
    /// <summary>The status as result.json spells it, such as <c>optimal</c>.</summary>
    public static string Word(this SolveStatus status) => status switch
    {
        SolveStatus.Optimal => "optimal",
        SolveStatus.Infeasible => "infeasible",
        SolveStatus.Unbounded => "unbounded",
        SolveStatus.Limit => "limit",
        SolveStatus.Cutoff => "cutoff",
        _ => "numerical",
    };

    /// <summary>The method as result.json spells it, such as <c>active-set</c>.</summary>
    public static string Word(this SolveMethod method) => method switch
    {
        SolveMethod.ActiveSet => "active-set",
        SolveMethod.Barrier => "barrier",
        _ => "auto",
    };

    /// <summary>The status that a word stands for, in any case, or null.</summary>
    public static SolveStatus? ToStatus(string word)
    {
        ArgumentNullException.ThrowIfNull(word);
        foreach (var status in Enum.GetValues<SolveStatus>())
        {
            if (status.Word().Equals(word, StringComparison.OrdinalIgnoreCase)) return status;
        }

        return null;
    }
}
