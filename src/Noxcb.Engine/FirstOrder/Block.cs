using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Noxcb.Engine.LinearAlgebra;

namespace Noxcb.Engine.FirstOrder;

/// <summary>
/// The flows of a working set, or the prices of its constraints, packed for vector loops. Each is a change from the
/// point at which the block was loaded, so single precision loses only a share of that change.
/// </summary>
internal sealed unsafe class Block
{
    private const int Width = SlicedMatrix.Width;

    /// <summary>The pace of a member that stands still, and the move past which a pace grows no more.</summary>
    private const float LeastPace = 0.3f, MostMove = 30;

    /// <summary>The share of the way to its new value that a pace goes at once.</summary>
    private const float PaceShift = 0.3f;

    private float[] values = [], anchors = [], projected = [], reflected = [];
    private float[] steps = [], lower = [], upper = [], targets = [], curvatures = [];

    /// <summary>The arc or the constraint at each place.</summary>
    public int[] Members { get; private set; } = [];

    /// <summary>A line for each member, over the places of the other block.</summary>
    public SlicedMatrix Matrix { get; } = new();

    public float[] Values => values;

    /// <summary>Where the last step led, before it was reflected. Only this lies within the bounds.</summary>
    public float[] Projected => projected;

    public float[] Reflected => reflected;

    /// <summary>Each member's length of step, before the primal weight.</summary>
    public float[] Steps => steps;

    /// <summary>The bounds of a flow, or of a constraint's activity.</summary>
    public float[] Lower => lower;

    public float[] Upper => upper;

    /// <summary>A flow's reduced cost, or the change that takes a price to zero.</summary>
    public float[] Targets => targets;

    /// <summary>A flow's entry in the Hessian's diagonal.</summary>
    public float[] Curvatures => curvatures;

    /// <summary>Takes new members. All but their iterate and anchor is left for the caller to fill.</summary>
    public void Load(int[] members, FullVector whole)
    {
        Members = members;
        int length = SlicedMatrix.Padded(members.Length);
        Renew(ref values);
        Renew(ref anchors);
        Renew(ref projected);
        Renew(ref reflected);
        Renew(ref steps);
        Renew(ref lower);
        Renew(ref upper);
        Renew(ref targets);
        Renew(ref curvatures);
        steps.AsSpan(members.Length..length).Fill(1);
        for (int place = 0; place < members.Length; place++)
        {
            int member = members[place];
            values[place] = whole.ToValue[member];
            anchors[place] = whole.ToAnchor[member];
        }

        void Renew(ref float[] array)
        {
            Buffers.Renew(ref array, length);
            Array.Clear(array, 0, length);
        }
    }

    /// <summary>Records a member's iterate and anchor, as seen from its projected point.</summary>
    public void SaveOffsets(int place, FullVector whole)
    {
        whole.ToValue[Members[place]] = values[place] - projected[place];
        whole.ToAnchor[Members[place]] = anchors[place] - projected[place];
    }

    /// <summary>Brings each member's pace nearer to its move since the block was loaded, over the mean move.</summary>
    public void SavePaces(FullVector whole)
    {
        double total = 0;
        for (int place = 0; place < Members.Length; place++) total += Math.Abs(projected[place]);
        float scale = (float)(Members.Length / total);
        for (int place = 0; place < Members.Length && float.IsFinite(scale); place++)
        {
            float move = float.MinNative(MostMove, scale * Math.Abs(projected[place]));
            ref float pace = ref whole.Paces[Members[place]];
            pace += PaceShift * (LeastPace + ((1 - LeastPace) * move) - pace);
        }
    }

    /// <summary>Makes the projected point the anchor, and goes on from there.</summary>
    public void Restart()
    {
        Array.Copy(projected, values, Members.Length);
        Array.Copy(projected, anchors, Members.Length);
    }

    /// <summary>Moves each flow against its reduced cost, within its bounds.</summary>
    public void StepFlows(float* prices, float length, float weight)
    {
        for (int k = 0, count = Members.Length; k < count; k += Width)
        {
            var next = Load(values, k) - (Load(steps, k) * length * (Load(targets, k) - Matrix.Dot(k, prices)));
            Move(k, Clamp(next, Load(lower, k), Load(upper, k)), weight);
        }
    }

    /// <summary>The same under curvature, which the step takes implicitly, so that it cannot overshoot.</summary>
    public void StepCurvedFlows(float* prices, float length, float weight)
    {
        for (int k = 0, count = Members.Length; k < count; k += Width)
        {
            var step = Load(steps, k) * length;
            var next = (Load(values, k) - (step * (Load(targets, k) - Matrix.Dot(k, prices))))
                / (Vector256<float>.One + (step * Load(curvatures, k)));
            Move(k, Clamp(next, Load(lower, k), Load(upper, k)), weight);
        }
    }

    /// <summary>Moves each price by what its constraint lacks. One that has room falls towards zero.</summary>
    public void StepPrices(float* flows, float length, float weight)
    {
        for (int k = 0, count = Members.Length; k < count; k += Width)
        {
            Vector256<float> activities = Matrix.Dot(k, flows), step = Load(steps, k) * length;
            var least = Load(values, k) + (step * (Load(lower, k) - activities));
            var most = Load(values, k) + (step * (Load(upper, k) - activities));
            Move(k, Clamp(Load(targets, k), least, most), weight);
        }
    }

    /// <summary>The square of the last step's length, in the norm of the steps.</summary>
    public double MeasureStep() => MeasureFrom(reflected);

    /// <summary>The same for the way from the anchor.</summary>
    public double MeasureMove() => MeasureFrom(anchors);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Load(float[] array, int index) => Vector256.LoadUnsafe(ref array.At(index));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Clamp(Vector256<float> value, Vector256<float> least, Vector256<float> most) =>
        Vector256.MinNative(Vector256.MaxNative(value, least), most);

    /// <summary>Halpern's step: the reflection in the next point, pulled towards the anchor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Move(int k, Vector256<float> next, float weight)
    {
        Vector256<float> mirrored = next + next - Load(values, k), anchor = Load(anchors, k);
        next.StoreUnsafe(ref projected.At(k));
        mirrored.StoreUnsafe(ref reflected.At(k));
        (anchor + (weight * (mirrored - anchor))).StoreUnsafe(ref values.At(k));
    }

    private double MeasureFrom(float[] other)
    {
        double sum = 0;
        for (int k = 0; k < Members.Length; k += Width)
        {
            var difference = Load(projected, k) - Load(other, k);
            sum += Vector256.Sum(difference * difference / Load(steps, k));
        }

        return sum;
    }
}
