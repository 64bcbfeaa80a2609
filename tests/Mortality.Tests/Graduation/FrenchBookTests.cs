using Mortality.Exposure;
using Mortality.Graduation;
using Mortality.IO;
using Mortality.Models;

namespace Mortality.Tests.Graduation;

/// <summary>
/// A real book, fitted to 1996-2003 and judged by the Poisson deviance of its deaths by age in 2004-2007.
/// </summary>
public class FrenchBookTests(ITestOutputHelper output)
{
    private static IReadOnlyDictionary<Sex, Experience> book;

    private static IReadOnlyDictionary<Sex, Experience> Book =>
        book ??= new ExposureStudy(new(1996, 1, 1), new(2008, 1, 1)).RunBy(
            PolicyFile.Read(RealData.File("policies/french-insurer.csv")),
            row => row.Life,
            row => row.Sex);

    [Theory]
    [InlineData(Sex.Female)]
    [InlineData(Sex.Male)]
    public void PositionedAndGraduatedRates_BeatTheCrudeRatesAndTheNationalTable(Sex sex)
    {
        var options = new ReadOptions { Sex = sex, ExposurePath = RealData.File("hmd/FRATNP.Exposures_1x1.txt") };
        MortalityData france = MortalityFile.Read(RealData.File("hmd/FRATNP.Mx_1x1.txt"), options).SelectAges(0, 104);
        MortalityData known = france.SelectYears(1974, 2003);
        LeeCarterFit nation = new LeeCarterModel().Fit(known);
        MortalityRates forecast = nation.Forecast(4);
        Experience past = Book[sex].SelectYears(1996, 2003);
        Experience later = Book[sex].SelectYears(2004, 2007);

        // Crude rates are 0 where nobody died, which would make their deviance infinite. Those ages are left out for
        // every method.
        int[] ages = [.. Enumerable.Range(30, 66).Where(age => past.Deaths(age) > 0 && later.CentralExposure(age) > 0)];
        double Score(string name, Func<int, int, double> rate)
        {
            double deviance = ages.Sum(age =>
                Likelihood.Deviance(
                    later.Deaths(age),
                    later.Data.Years.Sum(year => later.CentralExposure(age, year) * rate(age, year))));
            output.WriteLine(
                Invariant(
                    $"{sex}, {ages.Length} ages, {ages.Sum(age => later.Deaths(age))} deaths, {name}: {deviance:F1}"));
            return deviance;
        }

        double[] rivals =
        [
            Score("crude", (age, _) => past.Force(age).Value),
            Score("national table of 2003", (age, _) => known.Rates.Rate(age, 2003)),
            Score("national forecast", forecast.Rate),
            Score("national rates as they turned out", france.Rates.Rate),
        ];
        GraduatedRates smooth = new WhittakerHenderson().Fit(past);
        ExperienceBasis basis = past.ToBasis(known, forecast);
        output.WriteLine(Invariant($"{sex}: {basis.Position.Method}, level {basis.Level}"));
        foreach (PositioningMethod method in Enum.GetValues<PositioningMethod>())
        {
            Score(method.ToString(), past.ToBasis(known, forecast, new() { Method = method }).Rates.Rate);
        }

        double[] ours =
        [
            Score("graduated", (age, _) => smooth.Rate(age)),
            Score(
                "graduated and improved",
                smooth.ToTable().SplitByCause(nation.FittedRates.FollowedBy(forecast), baseYear: 2000).Rate),
            Score("positioned", basis.Rates.Rate),
        ];
        ours.Max().Should().BeLessThan(rivals.Min());
    }
}
