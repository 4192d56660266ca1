using Noxcb.Engine.Presolve;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Solving;

/// <summary>
/// Chooses the transforms above presolve: far bounds, units and the network. While the coefficients stay the same it
/// keeps its choice, so that the factors of the last solve still fit.
/// </summary>
internal sealed class Restatement
{
    private Model? last;
    private FarBoundRelaxation? relaxation;
    private UnitScaling? scaling;
    private NetworkEmbedding? embedding;
    private bool keepsFarBounds;

    /// <summary>Whether the latest call numbered the variables otherwise than the one before.</summary>
    public bool HasRenumbered { get; private set; }

    public SolveContext Push(SolveContext context)
    {
        bool isKnown = last?.HasSameMatrixAs(context.Model) == true;
        last = context.Model;
        relaxation = keepsFarBounds ? null : FarBoundRelaxation.Of(context.Model);
        if (relaxation is not null) context = context.Push(relaxation);

        scaling = !context.ScalesUnits ? null
            : isKnown ? scaling?.Revise(context.Model)
            : UnitScaling.Of(context.Model, keepsFarBounds);
        if (scaling is not null) context = context.Push(scaling);

        var earlier = embedding;
        bool mayHaveNetwork = context.Options.FindNetwork && !(isKnown && earlier is null);
        embedding = mayHaveNetwork ? earlier?.Revise(context.Model) ?? NetworkEmbedding.Find(context.Model) : null;
        HasRenumbered = embedding?.Model.Tails != earlier?.Model.Tails;
        if (embedding is null) return context;
        context.Notes.Network = embedding.Summary;
        return context.Push(embedding);
    }

    /// <summary>Makes the next call choose afresh.</summary>
    public void Forget() => last = null;

    /// <summary>Returns whether the far bounds mattered after all. They are then kept from here on.</summary>
    public bool RestoreFarBoundsIfNeeded(Outcome outcome)
    {
        if (relaxation is null || relaxation.CarriesOver(outcome)) return false;
        keepsFarBounds = true;
        Forget();
        return true;
    }
}
