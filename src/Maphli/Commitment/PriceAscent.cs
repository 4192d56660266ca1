using Maphli.Cases;

namespace Maphli.Commitment;

/// <summary>
/// Raises a Lagrangian bound by subgradient steps. Each price moves by its own shortfall, smoothed and then scaled by
/// its recent size (Kingma and Ba, 2015), since a night hour responds far more than a peak. The steps shrink
/// geometrically, but a price that keeps going one way gathers speed.
/// </summary>
internal sealed class PriceAscent
{
    private const int Steps = 250;

    /// <summary>The states of this many steps, the last ones, show which are in doubt.</summary>
    private const int CountedSteps = 70;

    /// <summary>The first and the last step, as shares of a typical price.</summary>
    private const double FirstLength = 0.05, LastLength = 0.001;

    /// <summary>No speed makes a step longer than this share.</summary>
    private const double GreatestLength = 0.2;

    private readonly CaseData hydroCase;
    private readonly LagrangianDual dual;
    private readonly Prices prices;
    private readonly double typical;

    /// <summary>The energy's prices, then each reserve's.</summary>
    private readonly double[][] rows;

    private readonly Trend[][] trends;

    public PriceAscent(CaseData hydroCase, LagrangianDual dual)
    {
        this.hydroCase = hydroCase;
        this.dual = dual;
        int count = hydroCase.Intervals.Length;
        prices = new Prices(dual.PriceByMeritOrder(), Series.Zeros(hydroCase.Reserves.Length, count));
        typical = prices.Energy.Average(Math.Abs) is > 0 and double mean ? mean : hydroCase.FindTypicalPrice();
        rows = [prices.Energy, .. prices.Reserves];
        trends = Series.Of(rows.Length, count, (_, _) => new Trend());
    }

    /// <summary>Returns the share of the last steps in which each unit is on in each interval.</summary>
    public double[][] Run(SearchState search)
    {
        double[][] shares = Series.Zeros(hydroCase.Units.Length, hydroCase.Intervals.Length);
        for (int step = 0; step < Steps && !search.IsStopped; step++)
        {
            var response = dual.Evaluate(prices);
            search.Bound = response.Bound;
            search.ReportIfDue();
            if (step >= Steps - CountedSteps) AddStates(response, 1.0 / CountedSteps, shares);
            Move([response.LoadLeft, .. response.ReservesLeft], FirstLength * Math.Pow(
                LastLength / FirstLength, (double)step / Steps));
        }

        return shares;
    }

    /// <summary>
    /// Mixes into some shares the states that higher and lower prices give, which puts more of them in doubt.
    /// </summary>
    public double[][] Widen(double[][] shares, double change)
    {
        double[][] wider = Series.Map(shares, share => share / 3);
        foreach (double shift in (double[])[change, -change])
        {
            var energy = Array.ConvertAll(prices.Energy, price => price + (shift * Math.Max(typical, Math.Abs(price))));
            var reserves =
                Series.Map(prices.Reserves, price => Math.Max(0, price + (shift * Math.Max(typical, price))));
            AddStates(dual.Evaluate(new Prices(energy, reserves)), 1.0 / 3, wider);
        }

        return wider;
    }

    private static void AddStates(Response response, double weight, double[][] shares)
    {
        foreach (var (states, own) in response.IsOn.Zip(shares))
        {
            for (int t = 0; t < own.Length; t++) own[t] += states[t] ? weight : 0;
        }
    }

    private void Move(double[][] shortfalls, double length)
    {
        foreach (var (t, span) in hydroCase.Intervals.Index())
        {
            for (int row = 0; row < rows.Length; row++)
            {
                double price = rows[row][t], floor = row == 0 ? -span.Hours * span.SurplusPrice : 0;
                double shortfall = price <= floor ? Math.Max(0, shortfalls[row][t]) : shortfalls[row][t];
                double move = length * Math.Max(typical, Math.Abs(price)) * trends[row][t].Follow(
                    shortfall, GreatestLength / length);
                rows[row][t] = Math.Max(floor, price + move);
            }
        }
    }

    /// <summary>A shortfall's moving mean, that of its square, and the speed that its price has gathered.</summary>
    private sealed class Trend
    {
        /// <summary>The weight of the latest shortfall in each mean.</summary>
        private const double MeanWeight = 0.5, SquareWeight = 0.15;

        /// <summary>After this many shortfalls of one sign the speed grows, and it falls when the sign turns.</summary>
        private const int Persistence = 4;

        private const double Growth = 1.2, Decay = 0.5;

        private double mean;
        private double square;
        private double speed = 1;
        private int streak;

        /// <summary>
        /// Returns the next step, in lengths. It is about the speed while the shortfall keeps its sign.
        /// </summary>
        public double Follow(double shortfall, double topSpeed)
        {
            streak = shortfall * mean > 0 ? streak + 1 : 0;
            speed = Math.Clamp(speed * (streak == 0 ? Decay : streak >= Persistence ? Growth : 1), 1, topSpeed);
            mean += MeanWeight * (shortfall - mean);
            square += SquareWeight * ((shortfall * shortfall) - square);
            return square > 0 ? speed * mean / Math.Sqrt(square) : 0;
        }
    }
}
