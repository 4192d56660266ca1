namespace Noxcb.Engine.Text;

/// <summary>Finds the word that a user probably meant.</summary>
public static class Spelling
{
    private const int LongestWord = 64;

    /// <summary>A question that names the nearest choice and ends in a space, or nothing if none is near.</summary>
    public static string Suggest(string word, IEnumerable<string> choices)
    {
        string? nearest = Nearest(word, choices);
        bool near = nearest is not null && 2 * Distance(Shorten(word), nearest) <= nearest.TrimStart('-').Length;
        return near ? $"Did you mean '{nearest}'? " : "";
    }

    /// <summary>Whether a word is the choice but for about one letter.</summary>
    public static bool IsSlipOf(string word, string choice) =>
        Math.Abs(word.Length - choice.Length) <= 1 && Distance(Shorten(word), choice) <= (choice.Length > 5 ? 1.3 : 1);

    /// <summary>The choice with the fewest edits. Leaving letters out counts least, as people abbreviate.</summary>
    public static string? Nearest(string word, IEnumerable<string> choices) =>
        choices.MinBy(choice => Distance(Shorten(word), choice));

    private static string Shorten(string word) => word[..Math.Min(word.Length, LongestWord)].ToLowerInvariant();

    private static double Distance(string typed, string choice)
    {
        const double omission = 0.3;
        double[] costs = [.. Enumerable.Range(0, choice.Length + 1).Select(count => omission * count)];
        foreach (char letter in typed)
        {
            double diagonal = costs[0]++;
            for (int place = 1; place < costs.Length; place++)
            {
                double replacing = diagonal + (letter == char.ToLowerInvariant(choice[place - 1]) ? 0 : 1);
                diagonal = costs[place];
                costs[place] = Math.Min(replacing, Math.Min(costs[place] + 1, costs[place - 1] + omission));
            }
        }

        return costs[^1];
    }
}
