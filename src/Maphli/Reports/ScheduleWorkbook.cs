using Maphli.Cases;
using Maphli.Scheduling;
using SpreadCheetah;

namespace Maphli.Reports;

/// <summary>A schedule's tables as the sheets of a workbook. Names are cells of text, so none is a formula.</summary>
internal static class ScheduleWorkbook
{
    /// <summary>A sheet holds 1,048,576 rows. A longer table goes on in another.</summary>
    private const int MostRows = 1_000_000;

    public static async Task WriteAsync(CaseData hydroCase, Replay replay, Stream stream)
    {
        using var book = await Spreadsheet.CreateNewAsync(stream).ConfigureAwait(false);
        foreach (var table in ScheduleTables.All)
        {
            string name = Path.GetFileNameWithoutExtension(table.FileName);
            var rows =
                from interval in hydroCase.Intervals.Index()
                from row in table.List(hydroCase, replay, interval.Index)
                select ToCells([interval.Item.Label, .. row.Texts], row.Numbers);
            foreach (var (index, part) in rows.Chunk(MostRows).DefaultIfEmpty([]).Index())
            {
                await book.StartWorksheetAsync(index == 0 ? name : $"{name} {index + 1}").ConfigureAwait(false);
                await book.AddRowAsync(ToCells(["interval", .. table.Columns], [])).ConfigureAwait(false);
                foreach (var cells in part) await book.AddRowAsync(cells).ConfigureAwait(false);
            }
        }

        await book.FinishAsync().ConfigureAwait(false);
    }

    private static DataCell[] ToCells(string[] texts, double[] numbers) =>
    [
        .. texts.Select(text => new DataCell(text)),
        .. numbers.Select(number => new DataCell(ScheduleTables.Round(number))),
    ];
}
