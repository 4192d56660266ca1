using Maphli.Cases;

namespace Maphli.Networks;

/// <summary>The subnetworks of a case, which this adds to a draft.</summary>
internal sealed class NetworkParts
{
    public NetworkParts(CaseData hydroCase, GridStudy study, Draft draft)
    {
        Ledger = new Ledger(hydroCase);
        Water = new WaterNetwork(hydroCase, draft);
        Grid = study.UsesFactors
            ? new FactorGrid(hydroCase, study, draft)
            : new CycleGrid(hydroCase, study.Model, draft);
        Thermal = new ThermalNetwork(hydroCase, Grid, Ledger, draft);
        System = new SystemNetwork(hydroCase, Grid, Ledger, draft);
        Planes = new PlanePlants(hydroCase, Water, Grid, Ledger, draft);
        Coupling = new HydroCoupling(hydroCase, Water, Grid, Ledger, draft);
        Coupling.AddHydroMax(Planes.Outputs);
        Ledger.AddGroupLimits(draft);
        NamedRows = draft.NamedRows;
    }

    public List<(string Name, int Interval, int Row)> NamedRows { get; }

    public Ledger Ledger { get; }

    public WaterNetwork Water { get; }

    public GridNetwork Grid { get; }

    public ThermalNetwork Thermal { get; }

    public SystemNetwork System { get; }

    public PlanePlants Planes { get; }

    public HydroCoupling Coupling { get; }
}
