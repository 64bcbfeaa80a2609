using MathNet.Numerics.Statistics;
using Mortality.Models;
using static Mortality.Models.LogitTerm;

namespace Mortality.Tests.Models.MultinomialLogit;

public sealed class PublishedLogitTests
{
    private static readonly AgeGrid Ages = AgeGrid.Abridged(95);
    private static readonly string[] Causes = ["circulatory", "digestive", "external", "neoplasms", "nervous", "other", "respiratory"];

    /// <summary>Valter (2019), Table 3.4.</summary>
    private static readonly LogitCoefficient[] Table =
    [
        new(Intercept, -8.1445),
        new(LogTime, -0.1268),
        .. Causes.Skip(1).Zip([-1.4798, -0.3450, -0.0351, -1.7560, -0.6160, -1.2851], (cause, value) => new LogitCoefficient(Cause, value, cause)),
        .. Ages.Skip(1).Zip(
            [
                -0.2669, -0.5816, -0.4435, 0.1241, 0.4835, 0.7410, 1.1149, 1.6046, 2.1307, 2.6564,
                3.1380, 3.5712, 3.9499, 4.3366, 4.7867, 5.3735, 6.1217, 7.1227, 9.0250, 9.1250,
            ],
            (group, value) => new LogitCoefficient(Age, value, age: group.Start)),
    ];

    private static readonly (Scenario Scenario, double Printed)[] Stresses =
    [
        (Scenario.SolvencyMortalityOnOdds, -1.04),
        (Scenario.SolvencyLongevityOnOdds, 1.57),
        (Scenario.Pandemic("circulatory"), -0.05),
        (Scenario.Explosion("external", "neoplasms"), -0.11),
        (Scenario.ClimateChange("circulatory", "respiratory"), -1.43),
        (Scenario.DrugResistance("respiratory", "other", "circulatory", "nervous", "digestive"), -1.76),
    ];

    [Fact]
    public void Scenarios_OnTable34_GiveTheChangesOfTables37And38()
    {
        // The thesis gives its last group a = 0.5 like the others, so its table stops at 100.
        var closed = AgeGrid.Closed(Ages.Select(group => group.Start), 100);
        MortalityRates rates = MultinomialLogitModel.Valter.FromCoefficients(closed, new(2003, 2017), Causes, Table).FittedRates;
        LifeTableConvention uniform = LifeTableConvention.UniformDeaths;
        LifeTable central = rates.PeriodTable(2017, uniform);
        foreach ((Scenario scenario, double printed) in Stresses)
        {
            double shocked = scenario.Apply(central).TemporaryLifeExpectancy(40, 100);
            (shocked - central.TemporaryLifeExpectancy(40, 100)).Should().BeApproximately(printed, 0.03, scenario.Name);
            scenario.Apply(rates, convention: uniform).PeriodTable(2017, uniform).TemporaryLifeExpectancy(40, 100).ShouldBeNear(shocked, 1e-10);
        }
    }

    [Fact]
    public void Scenarios_OnTable34WithAllDeadAt100_GiveTheChangesOfTables37And38()
    {
        MultinomialLogitFit fit = Thesis(Table);
        double Probability(int age, string cause) => fit.DeathProbability(age, 2017, cause) / (age < 95 ? 1 : 1 - fit.SurvivalProbability(age, 2017));
        LifeTable central = LifeTable.FromCauseProbabilities(
            AgeGrid.Closed(Ages.Select(group => group.Start), 100),
            Causes.Select(cause => (cause, (IReadOnlyList<double>)[.. Ages.Select(group => Probability(group.Start, cause))])),
            LifeTableConvention.UniformDeaths);
        central.TemporaryLifeExpectancy(0, 100).Should().BeApproximately(80.88, 0.005);
        foreach ((Scenario scenario, double printed) in Stresses)
        {
            (scenario.Apply(central).TemporaryLifeExpectancy(40, 100) - central.TemporaryLifeExpectancy(40, 100)).Should().BeApproximately(printed, 0.03, scenario.Name);
        }
    }

    [Fact]
    public void Scenarios_OnTable34WithAnOpenGroup_AlsoChangeTheYearsLivedInIt()
    {
        // Worked out apart from the library, with e95 = 1 / m and the shock on the odds of one year there.
        LifeTable central = Thesis(Table).FittedRates.PeriodTable(2017, LifeTableConvention.UniformDeaths);
        Stresses.Select(stress => stress.Scenario.Apply(central).LifeExpectancy(40) - central.LifeExpectancy(40))
            .Should().Equal([-1.0607, 1.6360, -0.0586, -0.1170, -1.4382, -1.7862], (found, expected) => Math.Abs(found - expected) < 1e-4);
    }

    [Fact]
    public void Scenario_OnFittedRates_IsEquation31()
    {
        MultinomialLogitFit fit = Thesis(Table);
        LifeTable shocked = Scenario.ClimateChange("circulatory", "respiratory").Apply(fit.FittedRates.PeriodTable(2017, fit.Model.Convention));
        double[] odds = [.. Causes.Zip([1.6, 1, 1, 1, 1, 1, 1.75], (cause, factor) => factor * Math.Exp(fit.LogOdds(90, 2017, cause)))];
        Causes.Select(cause => shocked.DeathProbability(90, 95, cause)).ShouldBeNear(odds.Select(value => value / (1 + odds.Sum())), 1e-12);
    }

    [Fact]
    public void Forecast_PublishedCoefficients_PutsTheYearIntoTheEquation()
    {
        MultinomialLogitFit fit = Thesis(Table.Reverse());
        fit.LogOdds(42, 2017, "nervous").ShouldBeNear(-8.1445 - 1.7560 - 0.1268 * Math.Log(15) + 2.1307, 1e-14);
        fit.Forecast(5).PeriodTable(2022, fit.Model.Convention).DeathProbability(40, 45, "circulatory").ShouldBeNear(
            1 / (Math.Exp(8.1445 + 0.1268 * Math.Log(20) - 2.1307) + 1 + Table.Where(row => row.Term == Cause).Sum(row => Math.Exp(row.Estimate.Value))), 1e-12);
        fit.ToString().Should().Contain("given coefficients").And.MatchRegex(@"age\[95\+\] +9.125");
        fit.Invoking(f => f.Statistics).Should().Throw<InvalidOperationException>().WithMessage("*no data*");
    }

    [Fact]
    public void FromCoefficients_OfAnEstimatedFit_GivesItsRates()
    {
        MultinomialLogitModel model = Invented.Likelihood with { Terms = [Cause * Age, Time, Cause * Age * Time] };
        MultinomialLogitFit fit = model.Fit(Invented.Data);
        fit.Coefficients.Should().ContainSingle(row => row.Status == LogitCoefficientStatus.Aliased);
        model.FromCoefficients(Invented.Ages, Invented.Data.Years, Invented.Causes, fit.Coefficients).Forecast(7).RateCells.ShouldBeNear(fit.Forecast(7).RateCells, 1e-13);
    }

    [Fact]
    public void Simulate_PublishedCoefficients_NeedsAndUsesAVolatility()
    {
        Thesis(Table).Invoking(fit => fit.Simulate(1, 1, 1)).Should().Throw<InvalidOperationException>().WithMessage("*volatility*");
        Thesis(Table, 0).Simulate(3, 1, 1).Single().RateCells.ShouldBeNear(Thesis(Table).Forecast(3).RateCells, 1e-14);
        Thesis(Table, 0.02).Simulate(5, 1000, 1).Select(path => Math.Log(path.Rate(20, 2022, "external"))).StandardDeviation()
            .ShouldBeNear(0.02 * Math.Sqrt(5 + 25 / 10.0), 0.07);
    }

    [Fact]
    public void FromCoefficients_ExtremeScores_DoNotOverflow()
    {
        MultinomialLogitFit fit = new MultinomialLogitModel { Terms = [Cause] }.FromCoefficients(
            AgeGrid.Closed([0], 1), new(2000, 2000), ["a", "b"], [new(Intercept, 1000), new(Cause, 1, "b")]);
        new[] { fit.SurvivalProbability(0, 2000), fit.DeathProbability(0, 2000, "a"), fit.DeathProbability(0, 2000, "b") }.ShouldBeNear([0, 0.268941421, 0.731058579], 1e-8);
        fit.FittedRates.Rate(0, 2000).ShouldBeNear(1000 + Math.Log(1 + Math.E), 1e-14);
    }

    [Fact]
    public void FromCoefficients_WrongList_IsRefusedByName()
    {
        static void Refuses(Func<IEnumerable<LogitCoefficient>> list, string message) =>
            FluentActions.Invoking(() => Thesis(list())).Should().Throw<ArgumentException>().WithMessage(message);

        Refuses(() => Table.SkipLast(1), "1 of the model's 28*age[95+]*");
        Refuses(() => [.. Table, new(Age, 1, age: 42)], "*age[40-44] is given twice*");
        Refuses(() => [.. Table, new(Cause, 1, "circulatory")], "*no coefficient cause[circulatory]*reference*");
        Refuses(() => [.. Table, new(Time, 1)], "*no coefficient t.*");
        Refuses(() => [new(Cause, 1)], "*takes a cause and no age*");
        Refuses(() => [new(Intercept, double.NaN)], "*NaN*");
    }

    private static MultinomialLogitFit Thesis(IEnumerable<LogitCoefficient> coefficients, double? volatility = null) =>
        MultinomialLogitModel.Valter.FromCoefficients(Ages, new(2003, 2017), Causes, coefficients, volatility);
}
