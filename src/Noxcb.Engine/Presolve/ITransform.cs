using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Presolve;

/// <summary>A restatement of a model, with the way there for a start and the way back for an outcome.</summary>
internal interface ITransform
{
    /// <summary>The model as restated.</summary>
    Model Model { get; }

    Checkpoint Apply(Checkpoint point);

    Outcome Undo(Outcome outcome);
}
