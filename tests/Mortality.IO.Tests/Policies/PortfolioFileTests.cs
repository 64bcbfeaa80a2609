using System.Text;
using Mortality.Valuation;

namespace Mortality.IO.Tests.Policies;

public sealed class PortfolioFileTests : IDisposable
{
    private const string ModelPoints = """
        id,sex,age,product,sum assured,annuity,remaining term,deferment,premium,rider,count
        A,F,40,Term assurance,100000.50,,20,,310.25,50000,3
        B,M,55,whole-life,20000,,,,400,,1
        C,M,70,Annuity in arrears,0,1200,life,,15000,,2.5
        D,F,60,deferred annuity,,900,10,5,700,,1

        """;

    private const string Dated = """
        Policy No,Date of Birth,Issue Date,Plan,Face Amount,Term,Annual Premium,Premium Term,Status,Exit Date,Smoker
        1,1984-10-20,2015-02-14,Endowment,50000,25,1500,20,Active,,no
        2,1970-05-01,2005-03-01,Term,80000,20,300,10,In force,,yes
        3,1960-01-15,2000-06-30,Term,10000,20,90,,Active,,no
        4,1975-07-07,2010-01-01,Whole life,30000,99,350,,Lapsed,2020-05-05,no
        5,1975-01-07,2010-01-01,Whole life,30000,99,350,,Death,2025-05-05,no
        6,1990-01-01,2025-02-01,Term,10000,10,50,,Active,,no
        7,1950-01-01,1990-01-01,Whole life,5000,,80,,Paid-up,,no
        Total,,,,215000,,,,,,

        """;

    private static readonly PortfolioReadOptions Options = new() { ValuationDate = new(2025, 1, 1), RiderCause = "external" };

    private static readonly Policy[] Points =
    [
        new(40, LifeContract.Term(20, 100_000.5).WithPremium(310.25).WithRider("external", 50_000)) { Id = "A", Sex = Sex.Female, Count = 3 },
        new(55, LifeContract.WholeLife(20_000).WithPremium(400)) { Id = "B", Sex = Sex.Male },
        new(70, LifeContract.Annuity(1200, timing: AnnuityTiming.Immediate)) { Id = "C", Sex = Sex.Male, Count = 2.5 },
        new(60, LifeContract.Annuity(900, years: 10, deferment: 5).WithPremium(700)) { Id = "D", Sex = Sex.Female },
    ];

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(2019, true)]
    [InlineData(2025, false)]
    public void Value_OnRatesOfAnotherYearThanTheFile_HasANote(int year, bool noted)
    {
        var rates = MortalityRates.Create(AgeGrid.Open([0]), new YearRange(year, year), ["all"], (_, _, _) => 0.02);
        Read(Dated).Value(new(rates, YieldCurve.Flat(0.02)) { HoldLastYear = true }).Notes
            .Any(note => note.Contains("Set Year = 2025", StringComparison.Ordinal)).Should().Be(noted);
    }

    [Fact]
    public void Read_ModelPoints_GiveTheirContracts() => Read(ModelPoints).Policies.Should().Equal(Points);

    [Fact]
    public void Read_TotalsThatAddUpTheAges_AreLeftOut() =>
        Read(ModelPoints + "Total,,225,,120000.50,2100,30,5,16410.25,50000,7.5").Policies.Should().Equal(Points);

    [Fact]
    public void Read_AsASpreadsheetSavesIt_GivesTheSame()
    {
        string text = "Bestand März\r\n\r\n" + ModelPoints.Replace(',', ';').Replace('.', ',').Replace("100000,50", "100.000,50 €", StringComparison.Ordinal)
            .Replace("product", "PRODUCT", StringComparison.Ordinal)
                .Replace(";F;", ";women;", StringComparison.Ordinal).ReplaceLineEndings("\r\n") + "\r\nSource: head office\r\n";
        File.WriteAllText(folder.PathOf("p.csv"), text, Encoding.Unicode);
        PortfolioFile.Read(folder.PathOf("p.csv"), Options).Policies.Should().Equal(Points);
    }

    [Fact]
    public void Read_Dates_GiveWhatRemainsOnTheValuationDate()
    {
        Portfolio book = Read(Dated);
        book.Policies.Should().Equal(
            new Policy(40, LifeContract.Endowment(15, 50_000).WithPremium(1500, years: 10)) { Id = "1" },
            new Policy(55, LifeContract.Term(1, 80_000)) { Id = "2" },
            new Policy(50, LifeContract.WholeLife(30_000).WithPremium(350)) { Id = "5" },
            new Policy(75, LifeContract.WholeLife(5000)) { Id = "7" });
        book.Notes.Where(note => note.Text.EndsWith("left out.", StringComparison.Ordinal)).Select(note => note.Count).Should().Equal(1, 1, 1, 1);
        book.Notes.Should().Contain(new DataNote("These columns were not used: \"Smoker\".", 1));
        Read(Dated, Options with { Where = new Dictionary<string, string> { ["smoker"] = "YES" } }).Policies.Select(policy => policy.Id).Should().Equal("2");
    }

    [Theory]
    [InlineData("issue age,duration,term,deferment,amount\n50,12,20,10,5")]
    [InlineData("age,issue age,term,deferment,amount\n62,50,20,10,5")]
    [InlineData("age at issue,issue date,expiry date,amount\n50,2013-03-01,2043-03-01,5")]
    public void Read_EachWayToGiveTheTime_GivesTheSameAnnuity(string text) =>
        Read(text, Options with { Kind = ContractKind.Annuity }).Policies.Should().Equal(new Policy(62, LifeContract.Annuity(5, years: 18)) { Id = "line 2" });

    [Fact]
    public void Read_OwnNamesAndCodes_AreMapped()
    {
        var options = new PortfolioReadOptions
        {
            Columns = new() { Age = "x", Product = "tarif", Amount = "vs", RemainingTerm = "n" },
            Products = new Dictionary<string, ContractKind> { ["T1"] = ContractKind.PureEndowment },
        };
        Read("x,tarif,vs,n\n30,t1,100,5", options).Policies.Single().Contract.Should().Be(LifeContract.PureEndowment(5, 100));
    }

    [Theory]
    [InlineData("age,product,amount\n40,decreasing term,5", "p.csv, line 2, column 2*PortfolioReadOptions.Products*")]
    [InlineData("age,product,amount\n40,term,5", "*line 2*needs a term*")]
    [InlineData("age,product,amount\n40,annuity,-5", "*column 3*cannot be negative*")]
    [InlineData("age,product,amount\n400,annuity,5", "*column 1*from 0 to 130*")]
    [InlineData("age,product,amount\n40,annuity,", "*needs a sum assured*")]
    [InlineData("age,product,amount\n40,deferred annuity,5", "*PortfolioColumns.Deferment*")]
    [InlineData("age,amount\n40,5", "*Columns.Product, or Kind*")]
    [InlineData("age,issue date,product,amount\n40,2010-01-01,annuity,5", "*age at issue or the age now*")]
    [InlineData("dob,product,amount\n1950-01-01,annuity,5", "*ValuationDate*")]
    [InlineData("age,product,amount,term\n40,whole life,5,20", "*has no term*")]
    [InlineData("age,product,sum assured,benefit\n40,whole life,5,6", "*another amount*")]
    [InlineData("age,product,amount,premium,frequency\n40,whole life,500,6,monthly", "*one instalment*")]
    [InlineData("age,product,amount,adb\n40,whole life,5,5", "*RiderCause*")]
    [InlineData("age,product,amount,status\n40,whole life,5,X", "*Statuses*")]
    [InlineData("age,product,amount,status\n40,whole life,5,lapsed", "*no policy in force*")]
    [InlineData("age,product,amount,term,remaining term\n70,annuity,5,10,0", "*no policy in force*run out*")]
    public void Read_WhatIsWrongOrAmbiguous_IsRefused(string text, string message) =>
        FluentActions.Invoking(() => Read(text, new())).Should().Throw<MortalityFileException>().WithMessage(message);

    [Theory]
    [InlineData(ModelPoints)]
    [InlineData(Dated)]
    public void Read_MutatedFiles_GivePoliciesOrAClearError(string text) =>
        Mutations.ShouldReadOrRefuse(text, folder.PathOf("p.csv"), path => PortfolioFile.Read(path, Options), cases: 200);

    [Fact]
    public void Read_Annuities_KeepThoseInForce()
    {
        string path = RealData.File("policies/annuities.csv");
        Portfolio book = PortfolioFile.Read(path, new()
        {
            ValuationDate = new(2015, 1, 1),
            Kind = ContractKind.Annuity,
            Columns = new() { IssueAge = "age", Amount = "premium" },
        });
        static bool IsPast(string date) => string.CompareOrdinal(date, "2015-01-01") <= 0;
        book.Policies.Select(policy => policy.Id).Should().Equal(
            File.ReadLines(path)
                .Skip(1).Select(line => line.Split(',')).Where(row => IsPast(row[2]) && (row[10] == "" || !IsPast(row[10]))).Select(row => row[0]));
    }

    private Portfolio Read(string text, PortfolioReadOptions options = null) => PortfolioFile.Read(folder.Write("p.csv", text), options ?? Options);
}
