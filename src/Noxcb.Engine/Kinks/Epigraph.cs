using Noxcb.Engine.Expressions;

namespace Noxcb.Engine.Kinks;

/// <summary>
/// The largest of some affine pieces as a loop t, with a row t ≥ piece for each that is not a constant. The objective
/// presses t down on to the largest. With the side −1 it is the least piece, and every inequality turns round.
/// </summary>
internal sealed class Epigraph : ISplitKink
{
    /// <summary>A loop within this share of a piece or a bound rests on it.</summary>
    private const double Tightness = 1e-9;

    /// <summary>
    /// A bound further below zero proves no sign, and flows that started on it would drown in rounding.
    /// </summary>
    private const double FarBound = 1e6;

    private readonly AffineForm[] pieces;
    private readonly int side;
    private readonly int loop;
    private readonly int[] rows;

    /// <summary>The piece that gives the loop its bound on the side where it is pressed, and that bound.</summary>
    private readonly (AffineForm Piece, double Value) floor;

    /// <param name="extension">Receives the loop and the rows.</param>
    /// <param name="pieces">The arguments.</param>
    /// <param name="side">1 for the largest, −1 for the least.</param>
    /// <param name="isCapped">Whether the loop must also stay within the kink's range on the other side.</param>
    public Epigraph(ModelExtension extension, AffineForm[] pieces, int side, bool isCapped)
    {
        this.pieces = pieces;
        this.side = side;
        var ranges = Array.ConvertAll(pieces, extension.RangeOf);
        double[] nearEnds = Array.ConvertAll(ranges, range => side > 0 ? range.Least : -range.Most);
        int highest = Array.LastIndexOf(nearEnds, nearEnds.Max());
        bool isNeeded = isCapped || nearEnds[highest] >= -FarBound || Array.Exists(pieces, IsConstant);
        double near = isNeeded ? nearEnds[highest] : double.NegativeInfinity;
        double far = isCapped ? ranges.Max(range => side > 0 ? range.Most : -range.Least) : double.PositiveInfinity;
        floor = (pieces[highest], side * near);
        loop = side > 0 ? extension.AddLoop(near, far) : extension.AddLoop(-far, -near);
        var (least, most) = side > 0 ? (0, double.PositiveInfinity) : (double.NegativeInfinity, 0.0);
        rows = Array.ConvertAll(pieces, piece => IsConstant(piece) ? -1 : extension.AddRow([loop], piece, least, most));
    }

    public Expression Formula => Expression.Flow(loop);

    private VariableState Pressed => side > 0 ? VariableState.AtLower : VariableState.AtUpper;

    public void Lift(double[] flows) =>
        flows[loop] = side * Math.Max(side * floor.Value, side * PieceInForce(flows).ValueAt(flows));

    public void LiftRay(double[] ray) => ray[loop] = side * pieces.Max(piece => side * piece.ChangeAlong(ray));

    public void SetStates(Checkpoint point)
    {
        double value = point.Flows[loop];
        point.ArcStates[loop] = value == floor.Value ? Pressed : VariableState.Basic;
        foreach (var (piece, row) in pieces.Zip(rows).Where(pair => pair.Second >= 0))
        {
            point.RowStates[row] = AreLevel(value, piece.ValueAt(point.Flows)) ? Pressed : VariableState.Basic;
        }
    }

    public void ReturnSlopes(double[] flows, double[] slopes) =>
        (AreLevel(flows[loop], floor.Value) ? floor.Piece : PieceInForce(flows)).AddTo(slopes, slopes[loop]);

    private static bool IsConstant(AffineForm piece) => piece.Arcs.Length == 0;

    private static bool AreLevel(double flow, double other) =>
        Math.Abs(flow - other) <= Tightness * Math.Max(1, Math.Abs(flow));

    private AffineForm PieceInForce(double[] flows) => pieces.MaxBy(piece => side * piece.ValueAt(flows))!;
}
