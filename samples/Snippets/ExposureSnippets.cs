using Mortality;
using Mortality.Exposure;
using Mortality.IO;

namespace Snippets;

internal static class ExposureSnippets
{
    [Snippet("exposure")]
    public static void DatedLives()
    {
        var study = new ExposureStudy(start: new DateOnly(2015, 1, 1), end: new DateOnly(2020, 1, 1));
        LifeRecord[] lives =
        [
            new(birth: new(1950, 3, 1), entry: new(2010, 1, 1), exit: new(2017, 6, 9), cause: "neoplasms"),
            new(birth: new(1951, 7, 4), entry: new(2016, 5, 1), exit: null, cause: null),
        ];
        MortalityData data = study.Tabulate(lives);
        Console.WriteLine($"{data.Exposure(age: 67, year: 2017):F4}");   // 100 / 365

        Experience experience = study.Run(lives);
        Console.WriteLine(experience.InitialExposure(age: 67));
        Console.WriteLine(experience.Force(age: 67));
        Console.WriteLine(experience.Against(new UltimateTable("Invented", firstAge: 64, [0.010, 0.011, 0.012, 0.014, 0.015])));
    }

    [Snippet("census")]
    public static void CensusMethod()
    {
        var census = new Census(AgeGrid.SingleYears(70, 72, open: false), [(new(2022, 12, 31), [900, 840, 800]), (new(2023, 12, 31), [940, 880, 820])])
        {
            AgeDefinition = AgeDefinition.NearestBirthday,
            CountedAtEndOfDay = true,
        };
        MortalityData data = census.Tabulate(
            AgeGrid.SingleYears(70, 71, open: false), AgeDefinition.LastBirthday, new YearRange(2023, 2023), [MortalityData.AllCauses],
            deaths: (age, year, cause) => age == 70 ? 14 : 17);
        Console.WriteLine(data.Exposure(age: 70, year: 2023));   // 890
        Console.WriteLine(new Experience(data));
    }

    [Snippet("estimators")]
    public static void Estimates()
    {
        Console.WriteLine(Estimators.Binomial(deaths: 3, lives: 10));
        Console.WriteLine(Estimators.Poisson(deaths: 3, exposure: 8).ToProbability());

        MultiStateEstimate sickness = Estimators.MultiState(
            waitingTimes: [("healthy", 500), ("sick", 10)],
            transitions: [("healthy", "sick", 50), ("healthy", "dead", 25), ("sick", "healthy", 8), ("sick", "dead", 3)]);
        Console.WriteLine(sickness);
        Console.WriteLine(sickness.Intensities.Probability(from: "healthy", to: "dead", years: 7));
    }

    [Snippet("standard-table")]
    public static void StandardTables()
    {
        File.WriteAllText("table.xml", """
            <XTbML>
              <ContentClassification><ContentType>Annuitant Mortality</ContentType><TableName>Invented</TableName></ContentClassification>
              <Table>
                <MetaData><AxisDef id="Age"/></MetaData>
                <Values><Axis><Y t="100">0.3</Y><Y t="101">0.4</Y><Y t="102">0.5</Y><Y t="103">1</Y></Axis></Values>
              </Table>
            </XTbML>
            """);
        UltimateTable table = StandardTableFile.ReadUltimate("table.xml");
        Console.WriteLine($"{table.ToLifeTable().Survival(from: 100, to: 102):F4}");   // 0.7 * 0.6

        var scale = new ImprovementScale("One per cent", firstAge: 100, [0.01, 0.01, 0.01, 0]);
        MortalityRates rates = table.ToRates(new YearRange(2025, 2030), scale, baseYear: 2012);
        Console.WriteLine($"{rates.CohortTable(age: 100, year: 2025).LifeExpectancy(100):F4}");

        var select = new SelectTable("Invented", firstIssueAge: 99, lastIssueAge: 100, selectPeriod: 1, (age, policyYear) => 0.2, table);
        Console.WriteLine(select.ForIssueAge(100));
    }
}
