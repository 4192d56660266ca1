using Noxcb.Engine.Expressions;

namespace Noxcb.Engine;

/// <summary>The nonlinear parts of a <see cref="ModelBuilder"/>'s side rows.</summary>
internal sealed class RowFunctionBuilder(RowFunctions? origin)
{
    private readonly TermCollector terms = new();
    private readonly List<UserRows> users = [];
    private RowFunctions? built;

    public void Add(int row, Expression formula)
    {
        terms.Add(formula, row);
        built = null;
    }

    public void Add(UserRows functions)
    {
        users.Add(functions);
        built = null;
    }

    public RowFunctions? Build() => built ??= RowFunctions.Join(origin, terms, users);
}
