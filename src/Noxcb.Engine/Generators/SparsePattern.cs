namespace Noxcb.Engine.Generators;

/// <summary>
/// Picks each of many places with one small probability, at a cost that follows the number picked. The gaps between
/// picks are geometric. They come from a table of products and not from a logarithm, because only the product is
/// rounded alike on every platform.
/// </summary>
internal sealed class SparsePattern
{
    /// <summary>Entry k is the chance that k + 1 places in a row are passed over.</summary>
    private readonly double[] gapChances;

    public SparsePattern(int places, double probability)
    {
        gapChances = new double[places];
        double chance = 1;
        for (int gap = 0; gap < places; gap++) gapChances[gap] = chance *= 1 - probability;
    }

    /// <summary>A new pick of places, in ascending order.</summary>
    public List<int> Draw(RandomStream random)
    {
        List<int> picked = [];
        for (int place = DrawGap(random); place < gapChances.Length; place += 1 + DrawGap(random)) picked.Add(place);
        return picked;
    }

    private int DrawGap(RandomStream random)
    {
        double fraction = random.NextFraction();
        var least = 0;
        var most = gapChances.Length;
        while (least < most)
        {
            int middle = (least + most) / 2;
            if (fraction < gapChances[middle]) least = middle + 1;
            else most = middle;
        }

        return least;
    }
}
