using Noxcb.Engine.Expressions;

namespace Noxcb.Engine.Kinks;

/// <summary>
/// A convex function of one sum u as a loop for each of its pieces, held between that piece's ends, and one row that
/// makes their lengths add up to u. Convexity fills the pieces from left to right.
/// </summary>
internal sealed class Segments : ISplitKink
{
    private readonly Piecewise function;
    private readonly int[] loops;
    private readonly int row;

    public Segments(ModelExtension extension, Piecewise function)
    {
        this.function = function;
        var pieces = function.Pieces;
        loops = [.. pieces.Select(piece => extension.AddLoop(piece.From, piece.To))];
        double breakpoints = pieces.Skip(1).Sum(piece => piece.From);
        row = extension.AddRow(loops, function.Axis, breakpoints, breakpoints);
        var terms = pieces.Select((piece, k) => piece.Formula.Substitute(_ => Expression.Flow(loops[k])));
        double countedTwice = pieces.Skip(1).Sum(piece => Piecewise.Evaluate(piece.Formula, piece.From).Value);
        Formula = Expression.Apply(Operation.Sum, [.. terms, Expression.Constant(-countedTwice)]);
    }

    public Expression Formula { get; }

    public void Lift(double[] flows)
    {
        double sum = function.Axis.ValueAt(flows);
        foreach (var (loop, piece) in loops.Zip(function.Pieces)) flows[loop] = Math.Clamp(sum, piece.From, piece.To);
    }

    public void LiftRay(double[] ray)
    {
        double change = function.Axis.ChangeAlong(ray);
        ray[change < 0 ? loops[0] : loops[^1]] = change;
    }

    public void SetStates(Checkpoint point)
    {
        point.RowStates[row] = VariableState.AtLower;
        foreach (var (loop, piece) in loops.Zip(function.Pieces))
        {
            point.ArcStates[loop] = point.Flows[loop] == piece.From ? VariableState.AtLower
                : point.Flows[loop] == piece.To ? VariableState.AtUpper
                : VariableState.Basic;
        }
    }

    public void ReturnSlopes(double[] flows, double[] slopes)
    {
        if (flows[loops[0]] == function.Pieces[0].From) function.Axis.AddTo(slopes, slopes[loops[0]]);
        if (flows[loops[^1]] == function.Pieces[^1].To) function.Axis.AddTo(slopes, slopes[loops[^1]]);
    }
}
