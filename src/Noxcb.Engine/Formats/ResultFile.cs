using Noxcb.Engine.Formats;
using Noxcb.Engine.Text;

namespace Noxcb.Engine;

/// <summary>Results as files: result.json, and forms for people and other programs. Streams stay open.</summary>
public static class ResultFile
{
    /// <summary>
    /// Reads result.json: the status, with the objective, flows and prices of an optimum or else the certificate. They
    /// are only a claim about the model until <see cref="Verifier.Check"/> has passed them.
    /// </summary>
    /// <exception cref="InputException">The file cannot be read, or is not a result.</exception>
    public static SolveResult Read(string path, Model model)
    {
        ArgumentNullException.ThrowIfNull(path);
        ArgumentNullException.ThrowIfNull(model);
        return InputFile.Read(path, new ResultJsonReader(path, model).Read);
    }

    /// <summary>The same from a stream, whose name appears in errors.</summary>
    /// <exception cref="InputException">The stream cannot be read, or is not a result.</exception>
    public static SolveResult Read(Stream stream, string name, Model model)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(model);
        return InputFile.Read(stream, name, new ResultJsonReader(name, model).Read);
    }

    /// <summary>Writes result.json. An earlier file is replaced in one step, so a crash leaves it whole.</summary>
    public static void Write(string path, SolveResult result)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        ArgumentNullException.ThrowIfNull(result);
        AtomicFile.Write(path, stream => Write(stream, result));
    }

    /// <summary>Writes result.json, with the time that the model took to read if the caller knows it.</summary>
    public static void Write(Stream stream, SolveResult result, double readSeconds = 0)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(result);
        Require.Finite(readSeconds);
        ResultJsonWriter.Write(result, readSeconds, stream);
    }

    /// <summary>Writes tables for people: each arc, node and side row with its price, or the certificate.</summary>
    public static void WriteListing(Stream stream, SolveResult result)
    {
        RequireFit(stream, result);
        SolutionListing.Write(result, stream);
    }

    /// <summary>Writes an optimum as a DIMACS solution: the objective, then each arc's ends and flow.</summary>
    /// <exception cref="ArgumentException">The result is no optimum, or its model states no network.</exception>
    public static void WriteDimacs(Stream stream, SolveResult result)
    {
        RequireOptimum(stream, result);
        if (result.Model.IsGeneral) throw new ArgumentException("The model states no network.", nameof(result));
        FlowFiles.WriteDimacs(result, stream);
    }

    /// <summary>Writes each link's total flow at an optimum and its cost per unit there, as a TNTP flow file.</summary>
    /// <exception cref="ArgumentException">The result is no optimum, or its model has no commodities.</exception>
    public static void WriteLinkFlows(Stream stream, SolveResult result)
    {
        RequireOptimum(stream, result);
        if (result.Model.LinkCount == 0) throw new ArgumentException("The model has no commodities.", nameof(result));
        FlowFiles.WriteLinks(result, stream);
    }

    /// <summary>Writes the .sol file that answers a .nl file, with the lines that AMPL shows its user.</summary>
    public static void WriteAmplSolution(Stream stream, SolveResult result, IEnumerable<string> message)
    {
        RequireFit(stream, result);
        ArgumentNullException.ThrowIfNull(message);
        SolWriter.Write(result, message, stream);
    }

    private static void RequireOptimum(Stream stream, SolveResult result)
    {
        RequireFit(stream, result);
        if (result.Status == SolveStatus.Optimal && double.IsFinite(result.Objective)) return;
        throw new ArgumentException("The result is not an optimum.", nameof(result));
    }

    private static void RequireFit(Stream stream, SolveResult result)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(result);
        if (result.IsUnverified && !FitsModel(result))
        {
            throw new ArgumentException("The result is of a model of other sizes.", nameof(result));
        }
    }

    private static bool FitsModel(SolveResult result)
    {
        var model = result.Model;
        return (result.Status, result.Certificate) switch
        {
            (SolveStatus.Optimal, _) =>
                result.Flows.Length == model.ArcCount && model.FitsPrices(result.NodePrices, result.RowPrices),
            (SolveStatus.Infeasible, { } proof) => model.FitsPrices(proof.NodePrices, proof.RowPrices),
            (SolveStatus.Unbounded, { } proof) => proof.Ray.Length == model.ArcCount,
            _ => true,
        };
    }
}
