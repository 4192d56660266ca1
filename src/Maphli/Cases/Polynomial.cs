using System.Runtime.CompilerServices;

namespace Maphli.Cases;

/// <summary>
/// A polynomial of a flow or a volume. The degree is at most 7, which penstock losses give an output.
/// </summary>
internal struct Polynomial
{
    private const int MostTerms = 8, CubicTerms = 4;

    /// <summary>Beyond a cubic, a peak is bracketed among this many samples and then found by halving.</summary>
    private const int Samples = 16, Halvings = 50;

    private Terms terms;
    private int count;

    /// <param name="coefficients">The lowest power's first.</param>
    public Polynomial(params ReadOnlySpan<double> coefficients)
    {
        coefficients.CopyTo(terms);
        count = coefficients.LastIndexOfAnyExcept(0) + 1;
    }

    public readonly bool IsZero => count == 0;

    public readonly bool IsConstant => count <= 1;

    public readonly double this[int power] => terms[power];

    public static Polynomial operator *(double factor, Polynomial polynomial)
    {
        for (int power = 0; power < polynomial.count; power++) polynomial.terms[power] *= factor;
        return polynomial;
    }

    public static Polynomial operator +(Polynomial left, in Polynomial right)
    {
        for (int power = 0; power < right.count; power++) left.terms[power] += right.terms[power];
        left.count = Math.Max(left.count, right.count);
        return left;
    }

    public static Polynomial operator *(in Polynomial left, in Polynomial right)
    {
        var product = new Polynomial { count = left.IsZero || right.IsZero ? 0 : left.count + right.count - 1 };
        for (int i = 0; i < left.count; i++)
        {
            for (int j = 0; j < right.count; j++) product.terms[i + j] += left.terms[i] * right.terms[j];
        }

        return product;
    }

    public readonly double At(double x)
    {
        double value = 0;
        for (int power = count - 1; power >= 0; power--) value = terms[power] + (x * value);
        return value;
    }

    public readonly double SlopeAt(double x)
    {
        double slope = 0;
        for (int power = count - 1; power >= 1; power--) slope = (power * terms[power]) + (x * slope);
        return slope;
    }

    public readonly double CurvatureAt(double x)
    {
        double curvature = 0;
        for (int power = count - 1; power >= 2; power--)
        {
            curvature = (power * (power - 1) * terms[power]) + (x * curvature);
        }

        return curvature;
    }

    /// <summary>The flow from 0 to the limit at which the value is largest.</summary>
    public readonly double Peak(double limit) => Peak(0, limit);

    /// <summary>Where the steepest chord from the least flow touches: the point of best efficiency.</summary>
    public readonly double BestChordEnd(double least, double most)
    {
        // Dividing by (x − least) leaves the chord's slope.
        var slope = new Polynomial { count = Math.Max(0, count - 1) };
        for (int power = count - 1; power >= 1; power--)
        {
            slope.terms[power - 1] = terms[power] + (least * slope.terms[power]);
        }

        double end = slope.Peak(least, most);
        return slope.At(end) > slope.At(least) ? end : least;
    }

    public readonly double Peak(double least, double most)
    {
        double summit = count <= CubicTerms ? SummitOfCubic() : SearchSummit(least, most);
        double end = At(most) >= At(least) ? most : least;
        return summit > least && summit < most && At(summit) > At(end) ? summit : end;
    }

    /// <summary>The root of the slope with negative curvature, in whichever form does not cancel.</summary>
    private readonly double SummitOfCubic()
    {
        double linear = terms[1], square = terms[2], cube = terms[3];
        double root = Math.Sqrt((square * square) - (3 * cube * linear));
        return square <= 0 ? linear / (root - square) : -(square + root) / (3 * cube);
    }

    private readonly double SearchSummit(double least, double most)
    {
        double width = (most - least) / Samples, best = least;
        for (int sample = 1; sample <= Samples; sample++)
        {
            if (At(least + (sample * width)) > At(best)) best = least + (sample * width);
        }

        double below = Math.Max(least, best - width), above = Math.Min(most, best + width);
        if (!(SlopeAt(below) > 0 && SlopeAt(above) < 0)) return best;
        for (int halving = 0; halving < Halvings; halving++)
        {
            double middle = (below + above) / 2;
            if (SlopeAt(middle) > 0) below = middle;
            else above = middle;
        }

        return below;
    }

    [InlineArray(MostTerms)]
    private struct Terms
    {
        private double first;
    }
}
