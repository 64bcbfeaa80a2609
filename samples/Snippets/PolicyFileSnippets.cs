using Mortality;
using Mortality.Exposure;
using Mortality.IO;
using Mortality.Valuation;

namespace Snippets;

internal static class PolicyFileSnippets
{
    [Snippet("read-policy-history")]
    public static void History()
    {
        File.WriteAllText("history.csv", """
            Policy No,Sex,Issue Date,Issue Age,Duration,Status,Sum Assured
            1001,F,2000-01-01,50,5.5,Death,20000
            1002,M,2001-01-01,60,3,Surrender,35000
            1003,F,2003-07-01,44,6.5,In force,50000
            """);
        PolicyFile policies = PolicyFile.Read("history.csv");
        Console.WriteLine(policies);

        var study = new ExposureStudy(new(2000, 1, 1), new(2010, 1, 1));
        var bySex = study.RunBy(policies, life: row => row.Life, key: row => row.Sex);
        Console.WriteLine(bySex[Sex.Female].Data.Deaths(age: 56, year: 2005));
    }

    [Snippet("read-pensions")]
    public static void Pensions()
    {
        File.WriteAllText("pensions.csv", """
            Id,Sex,Date of Birth,Product,Amount,Frequency,Escalation,Guarantee,Reversion,Spouse DOB,Spouse Sex
            A,M,1961-10-01,Pension,1000,Monthly,2.5%,5,50%,1965-07-01,F
            B,F,1950-04-01,Pension,2100,Quarterly,,,,,
            """);
        Portfolio book = PortfolioFile.Read("pensions.csv", new PortfolioReadOptions
        {
            ValuationDate = new DateOnly(2025, 1, 1),
            AmountsAre = AmountPeriod.PerPayment,
            ExactAges = true,
        });
        Console.WriteLine(book.Policies[0]);
    }

    [Snippet("read-yield-curve")]
    public static void Curve()
    {
        File.WriteAllText("curve.csv", "Maturity,Spot rate\n1Y,2.1%\n5Y,2.4%\n20Y,2.9%\n");
        YieldCurve curve = YieldCurveFile.Read("curve.csv", new YieldCurveReadOptions { UltimateForwardRate = 0.033 });
        Console.WriteLine(curve);
    }

    [Snippet("write-standard-table")]
    public static void WriteTable()
    {
        var own = new UltimateTable("Invented", firstAge: 100, [0.3, 0.4, 1]);
        StandardTableFile.Write("own.xml", own);
        CsvFile.Write("own.csv", own);
        Console.WriteLine(StandardTableFile.ReadUltimate("own.csv").DeathProbability(101));   // 0.4
    }
}
