using System.Collections.Immutable;
using Noxcb.Engine.Problems;

namespace Noxcb.Engine.Presolve;

/// <summary>The transforms between a model and what a method is given. Pushing one makes a new stack.</summary>
internal sealed class TransformStack
{
    private readonly ImmutableArray<ITransform> transforms;

    public TransformStack(Model origin)
        : this(origin, [])
    {
    }

    private TransformStack(Model origin, ImmutableArray<ITransform> transforms)
    {
        Origin = origin;
        this.transforms = transforms;
    }

    public Model Origin { get; }

    /// <summary>The model after every transform.</summary>
    public Model Model => transforms.IsEmpty ? Origin : transforms[^1].Model;

    public TransformStack Push(ITransform transform) => new(Origin, transforms.Add(transform));

    /// <summary>Takes a point of <see cref="Origin"/> to <see cref="Model"/>.</summary>
    public Checkpoint Apply(Checkpoint point)
    {
        foreach (var transform in transforms) point = transform.Apply(point);
        return point;
    }

    /// <summary>Takes an outcome on <see cref="Model"/> back to <see cref="Origin"/>.</summary>
    public Outcome Undo(Outcome outcome)
    {
        bool hasBasis = outcome.HasBasis;
        for (int level = transforms.Length - 1; level >= 0; level--) outcome = transforms[level].Undo(outcome);
        return outcome with { HasBasis = hasBasis };
    }
}
