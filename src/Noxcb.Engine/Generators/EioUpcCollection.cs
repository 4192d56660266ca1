namespace Noxcb.Engine.Generators;

/// <summary>The EIO/UPC test problems of section 6.2 of Heredia's thesis, from the tables in data/eio-upc.</summary>
internal static class EioUpcCollection
{
    /// <summary>Every model with every objective.</summary>
    public static IReadOnlyList<ProblemRecipe> Combinations { get; } = [.. ReadCombinations()];

    /// <summary>The 98 problems of the thesis's tables A2.1 to A2.11.</summary>
    public static IReadOnlyList<ProblemRecipe> Problems { get; } = [.. Combinations.Where(recipe => recipe.InThesis)];

    /// <summary>The combination of that name, which may end in .dat, or null.</summary>
    public static ProblemRecipe? Find(string name) =>
        Combinations.FirstOrDefault(recipe => recipe.Name == name || recipe.FileName == name);

    private static IEnumerable<ProblemRecipe> ReadCombinations()
    {
        var networks = RecipeLine.ReadTable("networks.csv").ToDictionary(line => line.Text("network"));
        var models = RecipeLine.ReadTable("recipes.csv");
        return
            from objective in RecipeLine.ReadTable("objectives.csv")
            from model in models
            let network = networks[model.Text("network")]
            select new ProblemRecipe
            {
                Name = objective.Text("objective") + model.Text("model"),
                InThesis = model.Text("objectives").Split(' ').Contains(objective.Text("objective")),
                Network = ReadNetwork(network),
                NetworkSeed = (ulong)network.Whole("seed"),
                Rows = ReadRows(model),
                Objective = ReadObjective(objective),
            };
    }

    private static INetworkGenerator ReadNetwork(RecipeLine line)
    {
        var width = line.Whole("width");
        var flow = line.Whole("flow");
        var capacity = line.Whole("max_capacity");
        var cost = line.Whole("max_cost");
        return line.Text("generator") switch
        {
            "rmfgen" => new Rmfgen(width, line.Whole("frames"), flow, capacity, cost),
            "gridgen" => new Gridgen(
                width, line.Whole("height"), line.Whole("degree"), line.Whole("sources"), flow, capacity, cost),
            "grid-on-torus" => new GridOnTorus(width, line.Whole("height"), flow, capacity, cost),
            var other => throw new InvalidDataException($"networks.csv names the unknown generator '{other}'."),
        };
    }

    private static Di2no ReadRows(RecipeLine line) => new()
    {
        RowPercent = line.Real("row_percent"),
        DensityPercent = line.Real("density_percent"),
        EqualityPercent = line.Whole("equality_percent"),
        MinCoefficient = line.Real("min_coefficient"),
        MaxCoefficient = line.Real("max_coefficient"),
        EqualityFactor = line.Real("equality_factor"),
        InequalityFactor = line.Real("inequality_factor"),
    };

    private static CostFamily ReadObjective(RecipeLine line)
    {
        var kind = Enum.Parse<CostFamilyKind>(line.Text("function"), ignoreCase: true);
        if (kind == CostFamilyKind.Linear) return default;
        return new CostFamily(kind, line.Real("first"), line.Real("second"), line.Real("third"));
    }
}
