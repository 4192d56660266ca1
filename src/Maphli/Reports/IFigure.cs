namespace Maphli.Reports;

/// <summary>A figure of the report.</summary>
internal interface IFigure
{
    /// <summary>Empty if there is nothing to show.</summary>
    string ToHtml();
}
