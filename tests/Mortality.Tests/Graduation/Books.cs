using System.Text.Json.Nodes;
using Mortality.Exposure;
using Mortality.IO;
using Mortality.Numerics;

namespace Mortality.Tests.Graduation;

/// <summary>The data of the references, and simulated books with a known truth.</summary>
internal static class Books
{
    private static MortalityData australia;

    public static MortalityData AustralianMen =>
        australia ??= MortalityFile.Read(
            RealData.File("hmd/AUS.Deaths_1x1.txt"),
            new ReadOptions
            {
                Sex = Sex.Male,
                ExposurePath = RealData.File("hmd/AUS.Exposures_1x1.txt"),
                AllowDeathsWithoutExposure = true,
            });

    /// <summary>
    /// The invented portfolio of credibility.json: 89 deaths at ages 70 to 89, with no exposure at 79.
    /// </summary>
    public static MortalityData Small
    {
        get
        {
            JsonNode small = Reference.Load("credibility")["small"];
            return ByAge(70, small["deaths"].Numbers(), small["exposure"].Numbers());
        }
    }

    /// <summary>The force 0.00022 + 2.7e-6 × 1.124^x, integrated over each year of age.</summary>
    public static UltimateTable Standard { get; } =
        new("Makeham", 20, Enumerable.Range(20, 91).Select(age => 1 - Math.Exp(-StandardRate(age))));

    public static double StandardRate(int age) => 0.00022 + 2.7e-6 * Math.Pow(1.124, age) * 0.124 / Math.Log(1.124);

    public static MortalityData ByAge(int firstAge, double[] deaths, double[] exposure) => MortalityData.Create(
        AgeGrid.SingleYears(firstAge, firstAge + deaths.Length - 1, open: false),
        new(2020, 2020),
        ["all"],
        (age, _, _) => deaths[age - firstAge],
        (age, _) => exposure[age - firstAge]);

    /// <summary>Ages 40 to 95, with most exposure near 62. A null seed gives the expected deaths themselves.</summary>
    public static MortalityData Simulated(Func<int, int, double> rate, double peakExposure, int? seed, int years = 1)
    {
        var random = new RandomStream(seed ?? 0);
        double Exposure(int age) => peakExposure * Math.Exp(-Math.Pow((age - 62) / 18.0, 2));
        return MortalityData.Create(
            AgeGrid.SingleYears(40, 95, open: false),
            new(2020, 2019 + years),
            ["all"],
            (age, year, _) =>
                seed is null ? Exposure(age) * rate(age, year) : random.NextPoisson(Exposure(age) * rate(age, year)),
            (age, _) => Exposure(age));
    }

    /// <summary>A year of lives aged 50 to 89, one in five with nine times the amount of the others.</summary>
    public static Experience ByAmounts(Func<int, double> rate, int lives, int seed)
    {
        var random = new RandomStream(seed);
        var study = new ExposureStudy(new(2021, 1, 1), new(2022, 1, 1)) { WeightByAmount = true };
        LifeRecord Draw(int i)
        {
            int age = 50 + i / 5 % 40;
            double time = -Math.Log(random.NextDouble()) / rate(age);
            DateOnly? death = time < 1 ? study.Start.AddDays((int)(365 * time)) : null;
            return new(
                new(2021 - age, 1, 1),
                study.Start,
                death,
                death is null ? null : "all",
                amount: i % 5 == 0 ? 9000 : 1000);
        }

        return study.Run(Enumerable.Range(0, lives).Select(Draw));
    }

    public static bool Holds(this RateEstimate estimate, double truth) =>
        estimate.Lower <= truth && truth <= estimate.Upper;

    public static int[] Whole(this JsonNode array) => [.. array.Numbers().Select(value => (int)value)];
}
