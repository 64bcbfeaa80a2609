namespace Mortality.Valuation;

/// <summary>Writes next year's loss on a group as a constant plus a sum at risk for each death.</summary>
/// <remarks>
/// A life's sum at risk is the contract's value given that it dies in the year, less the value given that it survives.
/// The time of death, the other life and lapses are averaged over. The constant keeps the mean exact.
/// </remarks>
internal static class FirstYear
{
    /// <summary>One year for each life of the group that the engine has taken up.</summary>
    /// <param name="projector">The engine.</param>
    /// <param name="group">The group.</param>
    /// <param name="opening">The provisions that the loss is measured from; null for the engine's own.</param>
    public static GroupYear[] Of(Projector projector, PolicyGroup group, PortfolioValue? opening)
    {
        CauseList causes = projector.First.Stretches[0].Cohort.Table!.CauseList;
        double[] firstDeaths = projector.First.FirstYearDeaths(causes.Count);
        double[]? spouseDeaths = projector.Spouse?.FirstYearDeaths(causes.Count);
        if (spouseDeaths is not null && !projector.Spouse!.Stretches[0].Cohort.Table!.Causes.SequenceEqual(causes))
        {
            throw new ArgumentException(
                "The two sexes' rates differ in their causes. Give both the same, in the same order.");
        }

        double q1 = firstDeaths.Sum(), q2 = spouseDeaths?.Sum() ?? 0;
        Outcome neither = Given(projector, firstDies: false, spouseDies: false);
        Outcome first = Given(projector, firstDies: true, spouseDies: false);
        Outcome spouse = spouseDeaths is null ? neither : Given(projector, firstDies: false, spouseDies: true);
        Outcome both = spouseDeaths is null ? first : Given(projector, firstDies: true, spouseDies: true);

        // If both die, a rider on one life is the first life's, and a rider on two is as likely to be either's.
        double firstLifesPart = group.Plan.Lives is LivesCovered.OneLife or LivesCovered.Reversionary ? 1 : 0.5;
        int parts = group.PartCount;
        double[] ifAlive = new double[parts], firstAtRisk = new double[parts], spouseAtRisk = new double[parts];
        double[] firstRiders = new double[parts], spouseRiders = new double[parts];
        for (int part = 0; part < parts; part++)
        {
            double onFirst = first.Value[part] - neither.Value[part];
            double onSpouse = spouse.Value[part] - neither.Value[part];
            double interaction = both.Value[part] - spouse.Value[part] - onFirst;
            firstAtRisk[part] = onFirst + q2 * interaction;
            spouseAtRisk[part] = onSpouse + q1 * interaction;
            firstRiders[part] = (1 - q2) * first.Riders[part] + q2 * firstLifesPart * both.Riders[part];
            spouseRiders[part] = (1 - q1) * spouse.Riders[part] + q1 * (1 - firstLifesPart) * both.Riders[part];

            double constant = neither.Value[part] - q1 * q2 * interaction;
            double mean = constant + q1 * (firstAtRisk[part] + firstRiders[part])
                + q2 * (spouseAtRisk[part] + spouseRiders[part]);
            ifAlive[part] = constant - (opening is null ? mean : opening.UnitsOf(group)[part]);
        }

        GroupYear firstLife = Year(group.First.Life, ifAlive, firstAtRisk, firstRiders, firstDeaths);
        return spouseDeaths is null
            ? [firstLife]
            : [firstLife, Year(group.Spouse!, new double[parts], spouseAtRisk, spouseRiders, spouseDeaths)];

        GroupYear Year(Life life, double[] constant, double[] atRisk, double[] riders, double[] deaths)
        {
            double[][] byCause = new double[causes.Count][];
            Array.Fill(byCause, atRisk);
            foreach (Flow flow in group.Plan.Flows)
            {
                if (flow.Cause is string cause && causes.IndexOf(cause) is int c && deaths[c] > 0)
                {
                    // The rider's value given a death from any cause all comes from the deaths from its own.
                    byCause[c] = [.. byCause[c]];
                    byCause[c][flow.Part] += riders[flow.Part] * deaths.Sum() / deaths[c];
                }
            }

            return new(group, constant, byCause, deaths, deaths) { Life = life, AtRiskWithoutRiders = atRisk };
        }
    }

    /// <summary>What a one-year loss on these outcomes leaves out for this book.</summary>
    public static IEnumerable<string> Approximations(Portfolio portfolio)
    {
        if (Array.Exists(portfolio.Groups, group => group.Plan.UsesPartYears))
        {
            yield return "Each death costs its average over the times in the year at which it can fall.";
        }

        if (Array.Exists(portfolio.Groups, group => group.Plan.HasSpouse))
        {
            yield return "On two lives, each death costs its average over the other life's survival. "
                + "The mean is exact, but the further spread from both dying in one year is left out. "
                + "That understates the risk of a last-survivor insurance.";
        }

        if (Array.Exists(portfolio.Groups, group => group.Plan.HasLapses))
        {
            yield return "Lapses are taken at their expected number.";
        }
    }

    private static Outcome Given(Projector projector, bool firstDies, bool spouseDies)
    {
        static Fate FateOf(bool dies) => dies ? Fate.DiesInFirstYear : Fate.SurvivesFirstYear;
        projector.Restart(new(0, FateOf(firstDies), FateOf(spouseDies)));
        var outcome = new Outcome(new double[projector.Plan.PartCount], new double[projector.Plan.PartCount]);
        projector.AddValues(outcome.Value);
        foreach (Flow flow in projector.Plan.Flows)
        {
            if (flow.Cause is not null && (firstDies || spouseDies))
            {
                var byYear = new double[projector.Years];
                projector.Value(flow, byYear);
                outcome.Riders[flow.Part] = byYear[0];
                outcome.Value[flow.Part] -= byYear[0];
            }
        }

        return outcome;
    }

    /// <param name="Value">The value of each part, without riders that are paid in the year.</param>
    /// <param name="Riders">The value of those riders.</param>
    private sealed record Outcome(double[] Value, double[] Riders);
}
