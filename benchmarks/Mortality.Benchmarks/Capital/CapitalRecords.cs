using Mortality.Benchmarks.Forecasts;
using Mortality.IO;
using Mortality.Models;
using Mortality.Valuation;
using Population = Mortality.Benchmarks.Forecasts.Population;

namespace Mortality.Benchmarks.Capital;

/// <summary>
/// The backtests in docs/capital.md: whole nations as the book, each sex alone, ages 35 and over, 20-year fits.
/// </summary>
internal static class CapitalRecords
{
    public static readonly BacktestBook[] Books =
    [
        BacktestBook.OfPopulation("1-year terms, 50-54", LifeContract.Term(1), 50, 54),
        BacktestBook.OfPopulation("1-year terms, 65-69", LifeContract.Term(1), 65, 69),
        BacktestBook.OfPopulation("1-year terms, 35-79", LifeContract.Term(1), 35, 79),
        BacktestBook.OfPopulation("10-year terms, 35-64", LifeContract.Term(10), 35, 64),
        BacktestBook.OfPopulation("annuities, 65-69", LifeContract.Annuity(), 65, 69),
        BacktestBook.OfPopulation("annuities, 60-84", LifeContract.Annuity(), 60, 84),
    ];

    /// <summary>One kind of capital, backtested on one sex of a country.</summary>
    public delegate CapitalRecord Method(
        CapitalBacktest backtest, string country, MortalityData data, Pandemic? pandemic);

    /// <summary>The records of 2000-2019, by cause in age groups and for all causes at single ages.</summary>
    public static void PrintUsualYears(Method method, string name, string[] countries)
    {
        Print($"2000-2019, by cause, {name}", Pool(method, countries, "", new(2000, 2019), null));
        Print($"2000-2019, all causes, {name}", Pool(method, countries, "-all", new(2000, 2019), null));
    }

    public static void PrintPandemicYears(Method method)
    {
        foreach (Pandemic? pandemic in new[] { null, new Pandemic() })
        {
            Print(
                $"2020-2023, all causes, {pandemic?.ToString() ?? "no pandemic"}",
                Pool(method, Population.Countries, "-all", new(2020, 2023), pandemic));
        }
    }

    private static CapitalRecord Pool(
        Method method, string[] countries, string suffix, YearRange years, Pandemic? pandemic)
    {
        var backtest = new CapitalBacktest { Years = years };
        return CapitalRecord.Pool(
            from country in countries
            from sex in new[] { Sex.Female, Sex.Male }
            let data = MortalityFile.Read(
                Peer.DataFile($"countries/{country}{suffix}.csv"), new ReadOptions { Sex = sex })
            where data.Years.Last >= years.First
            select method(backtest, country, data.SelectAges(35, data.Ages[^1].Start), pandemic));
    }

    /// <summary>The table without its notes, and the mean capital of each book.</summary>
    private static void Print(string title, CapitalRecord record)
    {
        Console.WriteLine($"\n{title}");
        Console.WriteLine(string.Join('\n', record.ToString().Split('\n').Skip(1).Take(Books.Length + 2)));
        IEnumerable<double> sizes = record.Years.GroupBy(
            year => year.Book, (_, years) => years.Average(year => year.Capital / year.Provisions));
        Console.WriteLine(
            $"mean capital over provisions: {string.Join(", ", sizes.Select(size => Invariant($"{100 * size:F1}%")))}");
    }
}

internal sealed class ExactCapitalRecord : IComparison
{
    /// <summary>The countries on which the additive model's constants were chosen.</summary>
    private static readonly string[] Tuned = ["austria", "denmark", "hungary", "lithuania", "poland", "spain"];

    public string Name => "capital-record-exact";

    public void Run()
    {
        CapitalRecords.PrintUsualYears(Record, "countries left out", [.. Population.Countries.Except(Tuned)]);
        CapitalRecords.PrintUsualYears(Record, "countries tuned on", Tuned);
        CapitalRecords.PrintPandemicYears(Record);
    }

    private static CapitalRecord Record(
        CapitalBacktest backtest, string country, MortalityData data, Pandemic? pandemic) =>
        backtest.OneYearLoss(CapitalRecords.Books, new AdditiveModel(), data, new() { Pandemic = pandemic });
}

internal sealed class SimulatedCapitalRecord : IComparison
{
    /// <summary>A fifth of the usual paths, for time. That adds sampling error to each year's capital.</summary>
    private const int Paths = 200;

    public string Name => "capital-record-simulated";

    public void Run()
    {
        CapitalRecords.PrintUsualYears(Record, "each country left out in turn", Population.Countries);
        CapitalRecords.PrintPandemicYears(Record);
    }

    private static CapitalRecord Record(
        CapitalBacktest backtest, string country, MortalityData data, Pandemic? pandemic)
    {
        var options = new CapitalOptions { Paths = Paths, Pandemic = pandemic };
        return backtest.OneYearCapital(CapitalRecords.Books, LeftOutEnsembles.Without(country), data, options);
    }
}
