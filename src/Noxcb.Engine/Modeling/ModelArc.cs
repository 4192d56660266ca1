namespace Noxcb.Engine;

/// <summary>An arc of a <see cref="Model"/>, which is also a variable: its flow.</summary>
public readonly struct ModelArc
{
    private readonly Model model;

    internal ModelArc(Model model, int index)
    {
        this.model = model;
        Index = index;
    }

    /// <summary>The arc's place in the model and in a result's vectors, from 0.</summary>
    public int Index { get; }

    /// <summary>The name in the model's file, or else the arc's number, from 1.</summary>
    public string Name => model.Source.NameOfArc(Index);

    /// <summary>The index of the node that the flow leaves.</summary>
    public int Tail => model.ArcAt(Index).Tail;

    /// <summary>The index of the node that the flow enters.</summary>
    public int Head => model.ArcAt(Index).Head;

    /// <summary>The least flow, which may be −∞.</summary>
    public double Lower => model.ArcAt(Index).Lower;

    /// <summary>The most flow, which may be ∞.</summary>
    public double Upper => model.ArcAt(Index).Upper;

    /// <summary>The cost per unit of flow, which enters the objective as <see cref="Model.CostKind"/> says.</summary>
    public double Cost => model.ArcAt(Index).Cost;

    /// <summary>What the head receives per unit of flow.</summary>
    public double Gain => model.GainOf(Index);

    /// <summary>The arc's coefficient in the denominator of a fractional cost; otherwise 0.</summary>
    public double DenominatorCoefficient => model.Denominator.Length > 0 ? model.Denominator[Index] : 0;
}
