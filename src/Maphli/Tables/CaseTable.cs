namespace Maphli.Tables;

/// <summary>Which table of a case a file holds, such as <c>load</c>, and where its warnings go.</summary>
internal sealed record CaseTable(string Name, List<string> Warnings);
