using System.Numerics.Tensors;

namespace Noxcb.Engine.Expressions;

/// <summary>A function of one number. All but abs are smooth.</summary>
/// <param name="Name">Its name in a formula.</param>
/// <param name="Of">Its value at a number.</param>
/// <param name="Map">Its values at many.</param>
/// <param name="Slope">Puts its derivative on a tape, given the steps that hold its argument and its value.</param>
internal sealed record ElementaryFunction(
    string Name,
    Func<double, double> Of,
    Action<ReadOnlySpan<double>, Span<double>> Map,
    Func<Tape, int, int, int> Slope)
{
    public static IReadOnlyList<ElementaryFunction> All { get; } =
    [
        new("exp", Math.Exp, TensorPrimitives.Exp, (_, _, y) => y),
        new("log", Math.Log, TensorPrimitives.Log, (tape, x, _) => tape.Over(1, x)),
        new("sqrt", Math.Sqrt, TensorPrimitives.Sqrt, (tape, _, y) => tape.Over(0.5, y)),
        Plain("log10", Math.Log10, (tape, x, _) => tape.Over(1 / Math.Log(10), x)),
        Plain("sin", Math.Sin, (tape, x, _) => tape.Call("cos", x)),
        Plain("cos", Math.Cos, (tape, x, _) => tape.Negate(tape.Call("sin", x))),
        Plain("tan", Math.Tan, (tape, _, y) => tape.Parabola(1, 1, y)),
        Plain("sinh", Math.Sinh, (tape, x, _) => tape.Call("cosh", x)),
        Plain("cosh", Math.Cosh, (tape, x, _) => tape.Call("sinh", x)),
        Plain("tanh", Math.Tanh, (tape, _, y) => tape.Parabola(1, -1, y)),
        Plain("asin", Math.Asin, (tape, x, _) => tape.Over(1, tape.Call("sqrt", tape.Parabola(1, -1, x)))),
        Plain("acos", Math.Acos, (tape, x, _) => tape.Over(-1, tape.Call("sqrt", tape.Parabola(1, -1, x)))),
        Plain("atan", Math.Atan, (tape, x, _) => tape.Over(1, tape.Parabola(1, 1, x))),
        Plain("asinh", Math.Asinh, (tape, x, _) => tape.Over(1, tape.Call("sqrt", tape.Parabola(1, 1, x)))),
        Plain("acosh", Math.Acosh, (tape, x, _) => tape.Over(1, tape.Call("sqrt", tape.Parabola(-1, 1, x)))),
        Plain("atanh", Math.Atanh, (tape, x, _) => tape.Over(1, tape.Parabola(1, -1, x))),
        new("abs", Math.Abs, TensorPrimitives.Abs, (tape, x, _) => tape.Sign(x)),
    ];

    /// <summary>The function's place in <see cref="All"/>, or −1.</summary>
    public static int IndexOf(string name)
    {
        for (int index = 0; index < All.Count; index++)
        {
            if (All[index].Name.Equals(name, StringComparison.OrdinalIgnoreCase)) return index;
        }

        return -1;
    }

    private static ElementaryFunction Plain(string name, Func<double, double> of, Func<Tape, int, int, int> slope)
    {
        return new(name, of, Map, slope);

        void Map(ReadOnlySpan<double> arguments, Span<double> values)
        {
            for (int k = 0; k < arguments.Length; k++) values[k] = of(arguments[k]);
        }
    }
}
