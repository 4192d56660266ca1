namespace Noxcb.Engine.Presolve;

/// <summary>
/// The values that a constraint's left side can take within its arcs' bounds, from which follow bounds on each arc.
/// </summary>
internal struct ActivityRange
{
    private Extreme least;
    private Extreme most;

    /// <param name="term">An arc's coefficient and bounds.</param>
    /// <param name="times">1 to put it in, or −1 to take it out again.</param>
    public void Include(Term term, int times = 1)
    {
        least = least.Plus(term.Least, times);
        most = most.Plus(term.Most, times);
    }

    /// <summary>
    /// The bounds that a term's arc cannot pass as long as the constraint and its other arcs keep theirs.
    /// </summary>
    public readonly Bounds Implies(Term term, double low, double high)
    {
        bool impliesLeast = double.IsInfinity(term.Least) || low - most.Without(term.Most) >= term.Least;
        bool impliesMost = double.IsInfinity(term.Most) || high - least.Without(term.Least) <= term.Most;
        var (impliesLower, impliesUpper) =
            term.Coefficient > 0 ? (impliesLeast, impliesMost) : (impliesMost, impliesLeast);
        return (impliesLower ? Bounds.Lower : Bounds.None) | (impliesUpper ? Bounds.Upper : Bounds.None);
    }

    public readonly record struct Term(double Coefficient, double Lower, double Upper)
    {
        public double Least => Coefficient * (Coefficient > 0 ? Lower : Upper);

        public double Most => Coefficient * (Coefficient > 0 ? Upper : Lower);
    }

    /// <summary>A sum of bounds that counts the infinite ones apart, so that one can be taken out again.</summary>
    private readonly record struct Extreme(double Finite, int Infinities)
    {
        public Extreme Plus(double bound, int times) => double.IsFinite(bound)
            ? new(Finite + (times * bound), Infinities)
            : new(Finite, Infinities + times);

        /// <summary>NaN, which implies nothing, if the rest is infinite.</summary>
        public double Without(double bound) => (double.IsFinite(bound), Infinities) switch
        {
            (true, 0) => Finite - bound,
            (false, 1) => Finite,
            _ => double.NaN,
        };
    }
}

[Flags]
internal enum Bounds
{
    None = 0,
    Lower = 1,
    Upper = 2,
    Both = Lower | Upper,
}
