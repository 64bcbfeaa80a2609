using MathNet.Numerics.Integration;
using Mortality.Valuation;

namespace Mortality.Tests.Valuation;

/// <summary>One way in which the lives and the policy can end, with its chance and its present values.</summary>
internal readonly record struct PolicyPath(
    double Chance, Death First, Death Spouse, double Main, double Rider, double Expenses, double Premiums)
{
    public double Loss => Main + Rider + Expenses - Premiums;
}

/// <summary>
/// Lists every pair of deaths and every lapse of a <see cref="RandomPolicy"/>. It shares nothing with the engine.
/// </summary>
internal static class PathEnumeration
{
    public const int Year = 2025;

    private static readonly GaussLegendreRule Rule = new(0, 1, 6);
    private static readonly Death Never = new(double.PositiveInfinity, false);

    /// <summary>Rates that change sharply with age and year, so that a wrong cell shows.</summary>
    public static MortalityRates Rates(Sex sex) => MortalityRates.Create(
        AgeGrid.SingleYears(70, 105, open: true), new(Year, Year + 60), ["cancer", "other"], (age, year, cause) =>
            (sex == Sex.Male ? 1.4 : 1) * (0.5 + 0.5 * Math.Pow(0.8, year - Year))
            * (cause == "cancer" ? 0.03 + 0.01 * (age % 3) : 0.06 * Math.Exp(0.09 * (age - 80))));

    public static YieldCurve Interest { get; } = YieldCurve.FromSpotRates(
        [(1, 0.02), (3, 0.06)], ultimateForwardRate: 0.04);

    public static double Discount(double time) => time <= 1 ? Math.Pow(1.02, -time)
        : time <= 3 ? Math.Pow(1.02, (time - 3) / 2) * Math.Pow(1.06, -3 * (time - 1) / 2)
        : Math.Pow(1.06, -3) * Math.Pow(1.04, 3 - time);

    /// <summary>Whether what is paid changes smoothly with the time of a death, so that it takes an integral.</summary>
    public static bool IsSmooth(RandomPolicy terms) =>
        terms.Frequency == PaymentFrequency.Continuous || terms.PremiumFrequency == PaymentFrequency.Continuous
        || terms.DeathTiming == DeathBenefitTiming.AtOnce
        || (terms.LoanRate is not null && terms.Repayments == PaymentFrequency.Continuous);

    public static List<PolicyPath> Paths(RandomPolicy terms)
    {
        var payments = new PathPayments(terms, Discount);
        var first = new Lifetime(terms.First, terms);
        var spouse = new Lifetime(terms.Spouse, terms);
        double[] cuts =
            [.. payments.Dates().Concat(first.Birthdays).Concat(spouse.Birthdays).Where(t => t <= terms.End).Order()];
        (double From, double To)[] cells = [.. cuts.Zip(cuts.Skip(1)).Where(cell => cell.Second - cell.First > 1e-9)];
        (double Time, double Chance)[] lapses = [.. payments.Lapses()];

        List<PolicyPath> paths = [];
        void Add((Death Death, double Chance) one, (Death Death, double Chance) two)
        {
            foreach ((double lapse, double chance) in lapses)
            {
                (double main, double rider, double expenses, double premiums) = payments.Values(
                    one.Death, two.Death, lapse);
                paths.Add(new(one.Chance * two.Chance * chance, one.Death, two.Death, main, rider, expenses, premiums));
            }
        }

        List<(Death Death, double Chance)>[] Deaths(Lifetime life) =>
        [
            .. cells.Select(cell => life.Deaths(cell.From, cell.To, IsSmooth(terms))),
            [(Never, life.Survival(0, terms.End))],
        ];
        List<(Death Death, double Chance)>[] firstDeaths = Deaths(first);
        List<(Death Death, double Chance)>[] spouseDeaths = terms.HasSpouse
            ? Deaths(spouse)
            : [[(new Death(-1, false), 1)]];
        for (int i = 0; i < firstDeaths.Length; i++)
        {
            for (int j = 0; j < spouseDeaths.Length; j++)
            {
                if (i != j || i == cells.Length || !terms.HasSpouse)
                {
                    firstDeaths[i].ForEach(one => spouseDeaths[j].ForEach(two => Add(one, two)));
                    continue;
                }

                // Within one cell the order of the deaths matters, so the spouse dies before or after each node.
                foreach ((Death Death, double Chance) one in first.Deaths(cells[i].From, cells[i].To, smooth: true))
                {
                    spouse.Deaths(cells[i].From, one.Death.Time, IsSmooth(terms)).ForEach(two => Add(one, two));
                    spouse.Deaths(one.Death.Time, cells[i].To, IsSmooth(terms)).ForEach(two => Add(one, two));
                }
            }
        }

        return paths;
    }

    /// <summary>One life on the Lexis diagram: each age in each calendar year is a life table of one row.</summary>
    private sealed class Lifetime(Life life, RandomPolicy terms)
    {
        private readonly double age = life.Age + life.AgeRating;
        private readonly MortalityRates rates = Rates(life.Sex!.Value);
        private readonly Dictionary<(int Age, int Year), LifeTable> rows = [];

        public IEnumerable<double> Birthdays => Enumerable.Range(1, 8).Select(k => k - age % 1);

        public double Survival(double from, double to)
        {
            double survival = 1;
            for (double start = from, end; start < to - 1e-13; start = end)
            {
                (int whole, int year) = Cell(start);
                end = Math.Min(to, Math.Min(year + 1, whole + 1 - age));
                survival *= Row(whole, year).Survival(Math.Max(age + start, whole), Math.Min(age + end, whole + 1));
            }

            return survival;
        }

        /// <summary>
        /// The deaths between two times that no birthday or anniversary divides, by cause if there is a rider.
        /// </summary>
        public List<(Death Death, double Chance)> Deaths(double from, double to, bool smooth)
        {
            (int whole, int year) = Cell(from);
            double cancer = rates.Rate(whole, Year + year, "cancer") / rates.Rate(whole, Year + year);
            double alive = Survival(0, from), all = alive * (1 - Survival(from, to));
            (double Time, double Chance)[] times = [((from + to) / 2, all)];
            if (smooth)
            {
                // Within a cell the density is an exponential, so the fall over a short step is in proportion to it.
                double step = (to - from) / 50;
                double Fall(double time) => Survival(from, time - step) - Survival(from, time + step);
                times = [.. Rule.Abscissas.Select(node => from + node * (to - from))
                    .Zip(Rule.Weights, (time, weight) => (time, weight * Fall(time)))];
                double total = times.Sum(node => node.Chance);
                times = Array.ConvertAll(times, node => (node.Time, all * node.Chance / total));
            }

            return terms.Rider == 0
                ? [.. times.Select(node => (new Death(node.Time, false), node.Chance))]
                : [.. times.SelectMany(node => new[]
                {
                    (new Death(node.Time, true), node.Chance * cancer),
                    (new Death(node.Time, false), node.Chance * (1 - cancer)),
                })];
        }

        private (int Age, int Year) Cell(double time) => ((int)(age + time + 1e-12), (int)(time + 1e-12));

        private LifeTable Row(int whole, int year)
        {
            if (!rows.TryGetValue((whole, year), out LifeTable? row))
            {
                var ages = AgeGrid.SingleYears(whole, whole, open: false);
                double survival = LifeTable.FromRates(ages, [rates.Rate(whole, Year + year)], terms.Convention)
                    .Survival(whole, whole + 1);
                rows[(whole, year)] = row = LifeTable.FromProbabilities(
                    ages, [1 - Math.Pow(survival, 1 + life.Loading)], terms.Convention);
            }

            return row;
        }
    }
}
