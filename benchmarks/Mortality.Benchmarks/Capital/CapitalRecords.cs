using Mortality.IO;
using Mortality.Models;
using Mortality.Valuation;

namespace Mortality.Benchmarks.Capital;

/// <summary>
/// The backtests in docs/capital.md: whole nations as the book, each sex alone, ages 35 and over, 20-year fits.
/// </summary>
internal static class CapitalRecords
{
    /// <summary>The countries on which the additive model's constants were chosen.</summary>
    private static readonly string[] Tuned = ["austria", "denmark", "hungary", "lithuania", "poland", "spain"];

    private static readonly string[] LeftOut = ["chile", "germany", "ireland", "netherlands", "slovenia", "sweden"];

    private static readonly BacktestBook[] Books =
    [
        BacktestBook.OfPopulation("1-year terms, 50-54", LifeContract.Term(1), 50, 54),
        BacktestBook.OfPopulation("1-year terms, 65-69", LifeContract.Term(1), 65, 69),
        BacktestBook.OfPopulation("1-year terms, 35-79", LifeContract.Term(1), 35, 79),
        BacktestBook.OfPopulation("10-year terms, 35-64", LifeContract.Term(10), 35, 64),
        BacktestBook.OfPopulation("annuities, 65-69", LifeContract.Annuity(), 65, 69),
        BacktestBook.OfPopulation("annuities, 60-84", LifeContract.Annuity(), 60, 84),
    ];

    public delegate CapitalRecord Method(CapitalBacktest backtest, MortalityData data, Pandemic? pandemic);

    public static CapitalRecord Exact(CapitalBacktest backtest, MortalityData data, Pandemic? pandemic) =>
        backtest.OneYearLoss(Books, new AdditiveModel(), data, new() { Pandemic = pandemic });

    /// <summary>
    /// A fifth of the usual paths, for time. That adds sampling error to each year's capital, and so a few exceedances.
    /// </summary>
    public static CapitalRecord Simulated(CapitalBacktest backtest, MortalityData data, Pandemic? pandemic) =>
        backtest.OneYearCapital(Books, new EnsembleModel(), data, new() { Paths = 200, Pandemic = pandemic });

    /// <summary>The record of 2000-2019, for the countries left out and then for the others.</summary>
    /// <param name="method">The kind of capital.</param>
    /// <param name="suffix">Empty for deaths by cause in age groups, or "-all" for all causes at single ages.</param>
    public static void PrintUsualYears(Method method, string suffix)
    {
        foreach ((string name, string[] countries) in new[] { ("left out", LeftOut), ("tuned", Tuned) })
        {
            Print(
                $"2000-2019, {(suffix == "" ? "by cause" : "all causes")}, countries {name}",
                Pool(method, countries, suffix, new(2000, 2019), null));
        }
    }

    public static void PrintPandemicYears(Method method)
    {
        foreach (Pandemic? pandemic in new[] { null, new Pandemic() })
        {
            Print(
                $"2020-2023, all causes, {pandemic?.ToString() ?? "no pandemic"}",
                Pool(method, [.. LeftOut, .. Tuned], "-all", new(2020, 2023), pandemic));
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
            select method(backtest, data.SelectAges(35, data.Ages[^1].Start), pandemic));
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
    public string Name => "capital-record-exact";

    public void Run()
    {
        CapitalRecords.PrintUsualYears(CapitalRecords.Exact, "");
        CapitalRecords.PrintUsualYears(CapitalRecords.Exact, "-all");
        CapitalRecords.PrintPandemicYears(CapitalRecords.Exact);
    }
}

internal sealed class SimulatedCapitalRecord : IComparison
{
    public string Name => "capital-record-simulated";

    public void Run()
    {
        CapitalRecords.PrintUsualYears(CapitalRecords.Simulated, "");
        CapitalRecords.PrintUsualYears(CapitalRecords.Simulated, "-all");
        CapitalRecords.PrintPandemicYears(CapitalRecords.Simulated);
    }
}
