using Mortality.Valuation;

namespace Mortality.Tests.Valuation;

/// <summary>
/// A life's time of death, infinity if it outlives the contract, and whether a rider's cause killed it.
/// </summary>
internal readonly record struct Death(double Time, bool OfCancer);

/// <summary>What a contract pays when the times of death and lapse are known, read straight from its wording.</summary>
internal sealed class PathPayments(RandomPolicy terms, Func<double, double> discount)
{
    private const double Moment = 1e-9;

    private readonly List<Instalment> annuity =
        Instalments(terms.Deferment, terms.End, terms.Frequency, terms.InArrears, terms.Kind == ContractKind.Annuity);

    private readonly List<Instalment> premiums =
        Instalments(terms.NextPremium, terms.PremiumYears, terms.PremiumFrequency, inArrears: false, any: true);

    /// <summary>
    /// The times at which a death changes what is paid by a jump, or changes how it depends on the time.
    /// </summary>
    public IEnumerable<double> Dates()
    {
        int steps = Math.Max(
            terms.DeathTiming == DeathBenefitTiming.EndOfMonth ? 12 : 1,
            terms.LoanRate is null ? 1 : RandomPolicy.PerYear(terms.Repayments));
        return
        [
            terms.Deferment, terms.Deferment + terms.Guarantee, terms.End, terms.NextPremium, terms.PremiumYears,
            .. annuity.Concat(premiums).Select(instalment => instalment.Time),
            .. Enumerable.Range(0, (int)(terms.End * steps) + 1).Select(step => (double)step / steps),
        ];
    }

    /// <summary>The chance of lapsing on each anniversary, and then that of never doing so.</summary>
    public IEnumerable<(double Time, double Chance)> Lapses()
    {
        double staying = 1;
        double last = terms.Kind == ContractKind.Annuity ? terms.Deferment : terms.End;
        for (int year = 1; terms.Lapses is not null && year < last; year++)
        {
            double rate = terms.Lapses[Math.Min(year, terms.Lapses.Length) - 1];
            yield return (year, staying * rate);
            staying *= 1 - rate;
        }

        yield return (double.PositiveInfinity, staying);
    }

    /// <summary>The present values of the main benefit, the rider, the expenses and the premiums.</summary>
    public (double Main, double Rider, double Expenses, double Premiums) Values(Death first, Death spouse, double lapse)
    {
        Death ending = terms.Lives switch
        {
            LivesCovered.JointLife => first.Time < spouse.Time ? first : spouse,
            LivesCovered.LastSurvivor => first.Time > spouse.Time ? first : spouse,
            _ => first,
        };
        double paying = terms.Lives == LivesCovered.Reversionary ? Math.Min(first.Time, spouse.Time) : ending.Time;
        double inForce = terms.RevertsInDeferment ? Math.Max(first.Time, spouse.Time) : paying;
        (double received, double commission) = Premiums(Math.Min(paying, lapse));
        double main = double.IsFinite(lapse)
            ? inForce > lapse ? RandomPolicy.SurrenderValues[Math.Min((int)lapse, 2) - 1] * discount(lapse) : 0
            : OnSurvival(first.Time, spouse.Time, ending.Time);
        double rider = 0, expenses = commission;

        if (ending.Time >= terms.Deferment && ending.Time < Math.Min(terms.End, lapse))
        {
            double time = ending.Time;
            double paid = discount(terms.DeathTiming switch
            {
                DeathBenefitTiming.EndOfYear => Math.Ceiling(time),
                DeathBenefitTiming.EndOfMonth => Math.Ceiling(12 * time) / 12,
                _ => time,
            });
            main += terms.Kind is ContractKind.Term or ContractKind.Endowment
                ? Benefit((int)time) * Balance(time) * paid
                : 0;
            rider = ending.OfCancer ? terms.Rider * paid : 0;
            expenses += RandomPolicy.Costs.PerDeath * Math.Pow(1 + RandomPolicy.Costs.Inflation, (int)time) * paid;
        }

        // A spouse who is to be paid keeps the policy on the books.
        bool passesOn = (terms.Reversion > 0 || terms.Lives == LivesCovered.Reversionary)
            && first.Time > terms.Deferment;
        for (int year = 0; year < terms.End && year < lapse; year++)
        {
            bool kept = inForce > year || (passesOn && spouse.Time > year);
            double cost = year == 0 ? 9 : 2 * Math.Pow(1 + RandomPolicy.Costs.Inflation, year);
            expenses += kept ? cost * discount(year) : 0;
        }

        return (main, rider, terms.HasExpenses ? expenses : 0, received);
    }

    private static List<Instalment> Instalments(
        double from, double to, PaymentFrequency frequency, bool inArrears, bool any)
    {
        List<Instalment> all = [];
        double period = 1.0 / RandomPolicy.PerYear(frequency);
        for (int j = 0; any && double.IsFinite(period) && from + j * period < to - Moment; j++)
        {
            double start = from + j * period, end = Math.Min(start + period, to);
            all.Add(inArrears
                ? new(end, end - start, (int)Math.Ceiling(end - Moment) - 1)
                : new(start, end - start, (int)(start + Moment)));
        }

        return all;
    }

    private double OnSurvival(double first, double spouse, double ending)
    {
        if (terms.Kind != ContractKind.Annuity)
        {
            bool matures = terms.Kind != ContractKind.Term && ending > terms.End;
            return matures ? Benefit((int)Math.Ceiling(terms.End) - 1) * discount(terms.End) : 0;
        }

        bool begun = ending > terms.Deferment;
        double guaranteeEnd = terms.Deferment + terms.Guarantee;
        double Share(double time, bool guaranteed) => terms.Lives == LivesCovered.Reversionary
            ? begun && first < time && spouse > time ? 1 : 0
            : (begun && guaranteed) || ending > time ? 1
            : spouse > time && (begun || terms.RevertsInDeferment) ? terms.Reversion
            : 0;

        if (terms.Frequency == PaymentFrequency.Continuous)
        {
            return Stream(
                terms.Deferment,
                terms.End,
                [first, spouse, guaranteeEnd],
                t => Share(t, t < guaranteeEnd) * Benefit((int)t));
        }

        double value = 0;
        foreach ((double time, double size, int year) in annuity)
        {
            bool guaranteed = time < guaranteeEnd + (terms.InArrears ? Moment : -Moment);
            value += Share(time, guaranteed) * size * Benefit(year) * discount(time);
        }

        return value;
    }

    private (double Received, double Commission) Premiums(double until)
    {
        double Premium(int year) => RandomPolicy.Premium * Math.Pow(1 + terms.PremiumGrowth, year);
        static double Commission(int year) => year == 0 ? 0.4 : 0.05;
        if (terms.PremiumFrequency == PaymentFrequency.Continuous)
        {
            double stop = Math.Min(until, terms.PremiumYears);
            return (
                Stream(terms.NextPremium, stop, [], t => Premium((int)t)),
                Stream(terms.NextPremium, stop, [], t => Premium((int)t) * Commission((int)t)));
        }

        double received = 0, commission = 0;
        foreach ((double time, double size, int year) in premiums)
        {
            double value = time < until - Moment / 1000 ? size * Premium(year) * discount(time) : 0;
            received += value;
            commission += value * Commission(year);
        }

        return (received, commission);
    }

    /// <summary>The value of a stream whose rate changes only on anniversaries and at the breaks.</summary>
    private double Stream(double from, double to, double[] breaks, Func<double, double> rate)
    {
        double value = 0;
        for (double start = from, end; start < to; start = end)
        {
            end = Math.Min(Math.Floor(start) + 1, to);
            foreach (double time in breaks)
            {
                end = time > start ? Math.Min(end, time) : end;
            }

            double force = Math.Log(discount(Math.Floor(start)) / discount(Math.Floor(start) + 1));
            value += rate((start + end) / 2) * (discount(start) - discount(end)) / force;
        }

        return value;
    }

    private double Benefit(int year) => terms.Schedule is double[] multiples
        ? RandomPolicy.Amount * multiples[Math.Min(year, multiples.Length - 1)]
        : RandomPolicy.Amount * Math.Pow(1 + terms.Escalation, year) + terms.Increase * year;

    /// <summary>The loan rolled up with interest, less the repayments rolled up.</summary>
    private double Balance(double time)
    {
        if (terms.LoanRate is not double rate)
        {
            return 1;
        }

        int perYear = RandomPolicy.PerYear(terms.Repayments);
        double repaid = perYear == 0 ? time : Math.Floor(time * perYear) / perYear;
        double grown = Math.Pow(1 + rate, repaid);
        return rate == 0 ? 1 - repaid / terms.End : grown - (grown - 1) / (1 - Math.Pow(1 + rate, -terms.End));
    }

    private readonly record struct Instalment(double Time, double Size, int Year);
}
