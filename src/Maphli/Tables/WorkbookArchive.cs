using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;
using Noxcb.Engine;

namespace Maphli.Tables;

/// <summary>
/// Looks in an .xlsx file for what the reading library passes over: its unpacked size, and cells that have no value.
/// The library would read an error, or a formula that was never calculated, as a blank or a zero.
/// </summary>
internal static class WorkbookArchive
{
    private const long MostUnpackedBytes = 256 << 20;

    private const string ErrorType = "e";

    /// <summary>The type of a formula that gives text, which may be empty.</summary>
    private const string TextType = "str";

    public static void Check(string path)
    {
        using var archive = ZipFile.OpenRead(path);
        if (archive.Entries.Sum(entry => entry.Length) > MostUnpackedBytes)
        {
            throw new InputException(path, 0, "The workbook unpacks to over 256 MB.", "Save its sheets as CSV files.");
        }

        // XlsxWriter stores 0 for every formula, and asks with this flag for the true values to be calculated.
        bool zerosAreStandIns = Elements(archive, "workbook.xml", "calcPr")
            .Any(settings => ValueOf(settings, "fullCalcOnLoad") is "1" or "true");
        foreach (var sheet in archive.Entries.Where(IsSheet))
        {
            var cell = Elements(sheet, "c").FirstOrDefault(each => LacksValue(each, zerosAreStandIns));
            if (cell is null) continue;
            string place = ValueOf(cell, "r") is { } address ? $"Cell {address}" : "A cell";
            var (cause, fix) = ValueOf(cell, "t") == ErrorType
                ? ($"holds the error {Child(cell, "v")?.Value}", "Correct it in a spreadsheet program")
                : ("has a formula that was never calculated", "Recalculate it in a spreadsheet program");
            throw new InputException(
                $"{path}[{NameOf(sheet, archive)}]", 0, $"{place} {cause}.", $"{fix}, and save the file.");
        }
    }

    private static bool IsSheet(ZipArchiveEntry entry) =>
        entry.FullName.Contains("worksheets/") && entry.Name.EndsWith(".xml", StringComparison.OrdinalIgnoreCase);

    private static bool LacksValue(XElement cell, bool zerosAreStandIns)
    {
        string? type = ValueOf(cell, "t");
        if (type == ErrorType) return true;
        if (Child(cell, "f") is null || Child(cell, "is") is not null) return false;
        return Child(cell, "v")?.Value switch
        {
            null => true,
            "" => type != TextType,
            "0" => zerosAreStandIns,
            _ => false,
        };
    }

    /// <summary>The name on the sheet's tab, which the workbook lists under a link to the sheet's file.</summary>
    private static string NameOf(ZipArchiveEntry sheet, ZipArchive archive)
    {
        string target = $"worksheets/{sheet.Name}";
        string? link = Elements(archive, "workbook.xml.rels", "Relationship")
            .Where(relation => ValueOf(relation, "Target")?.EndsWith(target, StringComparison.Ordinal) == true)
            .Select(relation => ValueOf(relation, "Id"))
            .FirstOrDefault();
        return Elements(archive, "workbook.xml", "sheet")
            .Where(listed => ValueOf(listed, "id") == link)
            .Select(listed => ValueOf(listed, "name"))
            .FirstOrDefault() ?? Path.GetFileNameWithoutExtension(sheet.Name);
    }

    private static IEnumerable<XElement> Elements(ZipArchive archive, string file, string name) =>
        archive.Entries.Where(entry => entry.Name == file).SelectMany(entry => Elements(entry, name));

    /// <summary>One at a time, since a sheet may be large. Prefixes differ by writer, and do not count.</summary>
    private static IEnumerable<XElement> Elements(ZipArchiveEntry entry, string name)
    {
        using var stream = entry.Open();
        using var reader = XmlReader.Create(stream);
        while (!reader.EOF)
        {
            if (reader.NodeType == XmlNodeType.Element && reader.LocalName == name)
            {
                yield return (XElement)XNode.ReadFrom(reader);
            }
            else
            {
                reader.Read();
            }
        }
    }

    private static XElement? Child(XElement parent, string name) =>
        parent.Elements().FirstOrDefault(child => child.Name.LocalName == name);

    private static string? ValueOf(XElement element, string attribute) =>
        element.Attributes().FirstOrDefault(found => found.Name.LocalName == attribute)?.Value;
}
