namespace Mortality.IO.Tests;

/// <summary>Further layouts of the providers, with invented numbers.</summary>
public sealed class ProviderTests : FileTest
{
    private static readonly ReadOptions Women = new() { Sex = Sex.Female };

    [Theory]
    [InlineData("DATAFLOW,LAST UPDATE,freq,unit,sex,age,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG / "
        + "ESTAT:DEMO_MAGEC(1.0),01/02/24,A:Annual,NR:Number,F:Females,Y99:99 years,XX:Northland,2019,11, / "
        + "ESTAT:DEMO_MAGEC(1.0),01/02/24,A:Annual,NR:Number,F:Females,Y_OPEN:Open-ended age "
        + "class,XX:Northland,2019,12,p")]
    [InlineData("STRUCTURE,STRUCTURE_ID,STRUCTURE_NAME,unit,Unit of measure,sex,Sex,age,Age class,geo,Geopolitical "
        + "entity (reporting),TIME_PERIOD,Time,OBS_VALUE,Observation value / "
        + "dataflow,ESTAT:DEMO_MAGEC(1.0),Deaths,NR,Number,F,Females,Y99,99 years,XX,Northland,2019,,11, / "
        + "dataflow,ESTAT:DEMO_MAGEC(1.0),Deaths,NR,Number,F,Females,Y_OPEN,Open-ended age "
        + "class,XX,Northland,2019,,12,")]
    [InlineData("Data extracted on 01/02/2024 from [ESTAT] / Dataset:,Deaths by age and sex [demo_magec] / Time "
        + "frequency,,Annual / Unit of measure,,Number / Sex,,Females / TIME,2019, / AGE (Labels),, / Total,23, "
        + "/ 99 years,11,p / Open-ended age class,12, / Special value / :,not available")]
    [InlineData(
        "Statistik_Code;Statistik_Label;Zeit_Code;Zeit_Label;Zeit;1_Merkmal_Code;1_Merkmal_Label;"
        + "1_Auspraegung_Code;1_Auspraegung_Label;2_Merkmal_Code;2_Merkmal_Label;2_Auspraegung_Code;"
        + "2_Auspraegung_Label;BEV002__Gestorbene__Anzahl / "
        + "12613;Sterbefälle;JAHR;Jahr;2019;GES;Geschlecht;GESW;weiblich;ALT013;Altersjahre;ALT099;99-Jährige;11 / "
        + "12613;Sterbefälle;JAHR;Jahr;2019;GES;Geschlecht;GESW;weiblich;ALT013;Altersjahre;ALT100UM;100 Jahre und mehr;12")]
    [InlineData(
        "LocID,Location,VarID,Variant,Time,MidPeriod,AgeGrp,AgeGrpStart,AgeGrpSpan,DeathMale,DeathFemale,DeathTotal / "
        + "1,Northland,2,Medium,2019,2019.5,99,99,1,0.009,0.011,0.02 / "
        + "1,Northland,2,Medium,2019,2019.5,100+,100,-1,0.009,0.012,0.021")]
    [InlineData("DATAFLOW,MEASURE: Measure,SEX: Sex,AGE: Age,TIME_PERIOD: Time Period,OBS_VALUE / X:D(1.0),4: "
        + "Deaths,2: Females,99: 99,2019,11 / X:D(1.0),4: Deaths,2: Females,A100: "
        + "100 and over,2019,12 / X:D(1.0),12: Age-specific death rate,2: Females,99: 99,2019,0.4")]
    [InlineData("STRUCTURE,STRUCTURE_ID,STRUCTURE_NAME,ACTION,UNIT_MEASURE,Unit of measure,AGE,Age,TIME_PERIOD,Time "
        + "period,OBS_VALUE,Observation value,MEASURE,Measure / DATAFLOW,X,Y,I,N,Number,A,99 "
        + "years,2019,,11,,D,Deaths / DATAFLOW,X,Y,I,N,Number,B,100 years or over,2019,,12,,D,Deaths / "
        + "DATAFLOW,X,Y,I,R,Deaths per 100 000 inhabitants,A,99 years,2019,,40000,,D,Deaths")]
    [InlineData("World Population Prospects / File MORT/01: Female deaths by single age (thousands) / Variant,Parent "
        + "code,Year,99,100+ / Estimates,900,2019,0.011,0.012")]
    public void Read_GivesTheSameDeaths(string text)
    {
        MortalityData data = Read(text, Women);
        Cells(data).Should().Be("99 100+; 2019; all: 11 12; ? ?");
        data.Warnings.Should().BeEmpty();
    }

    [Theory]
    [InlineData(
        "freq,indic_de,sex,age,geo\\TIME_PERIOD\t2019 / A,PROBDEATH,F,Y_LT1,XX\t0.004 / A,PROBDEATH,F,Y1,XX\t0.0003 / "
        + "A,LIFEXP,F,Y_LT1,XX\t83.0 / A,LIFEXP,F,Y1,XX\t82.3 / A,PROBSURV,F,Y_LT1,XX\t0.996 / "
        + "A,TOTPYLIVED,F,Y1,XX\t8200000")]
    [InlineData("Life table for females: Northland, 2019 / Age (years),Probability of dying between ages x and x + "
        + "1,Number surviving to age x,Number dying between ages x and x + 1 / ,qx,lx,dx / 0–1,0.004,100000,400 / "
        + "1–2,0.0003,99600,30 / 2 and over,1,99570,99570 / SOURCE: invented")]
    [InlineData("Country,Year1,Year2,TypeLT,Sex,Age,AgeInt,m(x),q(x),l(x),d(x),L(x),T(x),e(x) / "
        + "XXX,2018,2020,1,2,0,1,0.00401,0.004,100000,400,99650,8300000,83 / "
        + "XXX,2018,2020,1,2,1,1,0.0003,0.0003,99600,30,99585,8200350,82.3 / "
        + "XXX,2018,2020,1,2,2,99,0.0123,1,99570,99570,8100765,8100765,81.4")]
    [InlineData(",,2019,2019 / Indicator,Age Group,Male,Female / nqx - probability of dying between ages x and "
        + "x+n,<1 year,0.005,0.004 / nqx - probability of dying between ages x and x+n,1 year,0.0004,0.0003 / ndx - "
        + "number of people dying between ages x and x+n,<1 year,500,400")]
    [InlineData("YEAR,AGE,QX,LX,DX,LX,TX,EX / 2019,0,0.004,100000,400,99650,8300000,83 / "
        + "2019,1,0.0003,99600,30,99585,8200350,82.3")]
    [InlineData("Life table 2019 / ,Males,,,,Females / Age,lx,qx,Lx,ex,lx,qx,Lx,ex / "
        + "years,no.,rate,no.,years,no.,rate,no.,years / 0,100000,0.005,99560,80,100000,0.004,99650,83 / "
        + "1,99500,0.0004,99480,79.4,99600,0.0003,99585,82.3")]
    public void ReadLifeTables_GivesTheSameProbabilities(string text)
    {
        LifeTable table = MortalityFile.ReadLifeTables(Write(text), Women)[2019];
        new[] { table.DeathProbability(0, 1), table.DeathProbability(1, 2) }.ShouldBeNear([0.004, 0.0003], 1e-12);
    }

    [Fact]
    public void Read_EurostatOpenClass_StartsWhereEachYearsAgesEnd() => Cells(Read(
        "unit,sex,age,geo\\time\t2018\t2019 / NR,F,Y98,XX\t5\t5 / NR,F,Y99,XX\t: \t6 / NR,F,Y_OPEN,XX\t20\t15"))
        .Should().StartWith("98 99+; 2018-2019; all: 5 20 5 21;");

    [Fact]
    public void ReadRates_EurostatByCause_ArePerHundredThousand() => MortalityFile.ReadRates(Write(
        "unit,sex,age,icd10,geo\\TIME_PERIOD\t2019 / RT,F,Y_GE85,A-R_V-Y,XX\t14000 / RT,F,Y_GE85,I,XX\t5000 / "
            + "RT,F,Y_GE85,I_OTH,XX\t100"))
        .Rate(85, 2019).ShouldBeNear(0.14, 1e-14);

    [Fact]
    public void Read_EurostatDiseaseWithoutItsChapter_IsKept() =>
        Read("TIME,GEO,ICD10,Value / 2019,XX,Diseases of the circulatory system (I00-I99),90 / 2019,XX,Ischaemic "
            + "heart diseases,40 / 2019,XX,Pneumonia,10")
            .Causes.Should().Equal("Diseases of the circulatory system (I00-I99)", "Pneumonia (J12-J18)");

    [Fact]
    public void Read_HmdPopulation_IsCountedOnTheFirstOfJanuary()
    {
        string population = Write(
            "Ruritania, Population size (1-year)\tLast modified: 01 Jan 2020 /  / Year Age Female Male Total / "
            + "2000 110+ 10.00 1.00 11.00 / 2001 110+ 20.00 1.00 21.00", "p.txt");
        Read("year,age,deaths / 2000,110+,3", Women with { ExposurePath = population }).Exposure(110, 2000)
            .Should().Be(15);
    }

    [Fact]
    public void Read_WhoCondensedList_KeepsTheChaptersOfNationalRows()
    {
        string header = File.ReadLines(Field("who-deaths.csv")).First();
        static string Row(string part, int cause, int deaths) =>
            Invariant($" / 1,{part},,2020,101,{cause},2,08,08,{deaths},0,0,,,,0,,0,,0,,0,,0,,0,,{deaths},,,,,,,0,0,,,");
        string text = header + Row("", 1000, 10) + Row("", 1026, 4) + Row("", 1034, 2) + Row("", 1064, 5)
            + Row("901", 1026, 3);
        MortalityData data = Read(text);
        data.Causes.Should().Equal("1026 (C00-D48)", "1064 (I00-I99)", "all other causes");
        (data.Deaths(65, 2020), data.Ages[^1].ToString(), data.Ages[2].ToString()).Should().Be((10, "65+", "5-14"));
        Read(text, new() { Where = new Dictionary<string, string> { ["Admin1"] = "901" } }).TotalDeaths(2020)
            .Should().Be(3);
    }
}
