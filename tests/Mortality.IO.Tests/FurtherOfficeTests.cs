namespace Mortality.IO.Tests;

/// <summary>Invented numbers in the layouts of further offices.</summary>
public sealed class FurtherOfficeTests : FileTest
{
    private static readonly ReadOptions Women = new() { Sex = Sex.Female };

    [Theory]
    [InlineData(
        "ICD-10,YR,SEX,AGE,NDTHS / C349,2019,1,80-84,11 / C349,2019,2,80-84,12 / C349,2019,2,85+,13 / I219,2019,"
        + "2,80-84,14 / I219,2019,2,85+,15",
        "80-84 85+; 2019; C349: 12 13; I219: 14 15; ? ?")]
    [InlineData(
        "Geslacht;Leeftijd (op 31 december);Perioden;Overledenen (aantal) / Vrouwen;98 jaar;2022JJ00;200 / "
        + "Vrouwen;99 jaar of ouder;2022JJ00;100",
        "98 99+; 2022; all: 200 100; ? ?")]
    [InlineData(
        "KØN;ALDER;TID;INDHOLD / Kvinder;Alder i alt;2019;30 / Kvinder;98 år;2019;10 / Kvinder;99 år og derover;"
        + "2019;20 / Mænd;98 år;2019;1",
        "98 99+; 2019; all: 10 20; ? ?")]
    [InlineData(
        "Jahr,Geschlecht,Alter,Todesfälle / 2019,Geschlecht - Total,Alter - Total,50 / 2019,Frau,Alter - Total,"
        + "30 / 2019,Frau,98 Jahre,10 / 2019,Frau,99 Jahre und mehr,20",
        "98 99+; 2019; all: 10 20; ? ?")]
    [InlineData(
        "PÉRIODE DE RÉFÉRENCE;GÉO;DGUID;Âge au moment du décès;Sexe;Caractéristiques;UNITÉ DE MESURE;"
        + "IDENTIFICATEUR D'UNITÉ DE MESURE;FACTEUR SCALAIRE;IDENTIFICATEUR SCALAIRE;VECTEUR;COORDONNÉES;VALEUR;"
        + "STATUS;SYMBOLE;TERMINÉ;DÉCIMALES / 2019;Canada;2016A;Âge au moment du décès, 85 à 89 ans;Femmes;Nombre "
        + "de décès;Nombre;223;unités ;0;v1;1.1.1;100;;;;0 / 2019;Canada;2016A;Âge au moment du décès, 90 ans et "
        + "plus;Femmes;Nombre de décès;Nombre;223;unités ;0;v1;1.1.1;200;;;;0 / 2019;Canada;2016A;Âge au moment du "
        + "décès, 90 ans et plus;Femmes;Taux de mortalité pour 1 000 personnes;Nombre;223;unités ;0;v1;1.1.1;180.2;"
        + ";;;1",
        "85-89 90+; 2019; all: 100 200; ? ?")]
    [InlineData(
        "Entity,Code,Year,Deaths - Neoplasms - Sex: Female - Age: 70+ years (Number),Deaths - Neoplasms - Sex: "
        + "Female - Age: 50-69 years (Number) / Northland,NOR,2018,100,200 / Northland,NOR,2019,110,210",
        "50-69 70+; 2018-2019; Neoplasms: 200 100 210 110; ? ? ? ?")]
    [InlineData(
        "Óbitos, 2019 / Causa;Menor 1 ano;1 a 4 anos;Idade ignorada / Neoplasias;10;5;0",
        "0 1-4; 2019; Neoplasias: 10 5; ? ?")]
    [InlineData(
        "Jaar;Geslacht;Leeftijd;Overledenen / 2019;M;85+;1 / 2019;V;85+;2",
        "85+; 2019; all: 2; ?")]
    [InlineData(
        "year,age,deaths / 2019,Y80T84,1 / 2019,YGE_85,2",
        "80-84 85+; 2019; all: 1 2; ? ?")]
    public void Read_GivesTheCells(string text, string cells) => Cells(Read(text, Women)).Should().Be(cells);

    [Theory]
    [InlineData("unit,sex,age,geo\\time\t2019\t2020 / NR,F,Y84,XX\t10 i\t: @C / NR,F,Y_GE85,XX\t20\t21")]
    [InlineData("UNIT,SEX,AGE,GEO\\TIME;2019;2020 / NR,F,Y84,XX;10;: / NR,F,Y_GE85,XX;20;21")]
    [InlineData("\"unit,sex,age,geo\\time\",2019,2020 / \"NR,F,Y84,XX\",10,: / \"NR,F,Y_GE85,XX\",20,21")]
    [InlineData("\"unit,sex,age,geo\\time\"\t2019\t2020 / \"NR,F,Y84,XX\"\t10\t: / \"NR,F,Y_GE85,XX\"\t20\t21")]
    [InlineData("2020\t2019\tunit,sex,age,geo\\time / :\t10\tNR,F,Y84,XX / 21\t20\tNR,F,Y_GE85,XX")]
    public void Read_KeysPackedInOneCell_AreSplitUnderAnyDelimiter(string text) =>
        Cells(Read(text)).Should().Be("84 85+; 2019-2020; all: 10 20 ? 21; ? ? ? ?");

    [Theory]
    [InlineData(
        "IndicatorCode,Indicator,ValueType,ParentLocationCode,ParentLocation,Location type,SpatialDimValueCode,"
        + "Location,Period type,Period,IsLatestYear,Dim1 type,Dim1,Dim1ValueCode,Dim2 type,Dim2,Dim2ValueCode,"
        + "FactValueNumeric,Value,Language,DateModified / LIFE_0000000030,nqx - probability of dying between ages "
        + "x and x+n,numeric,EUR,Europe,Country,NOR,Northland,Year,2019,true,Sex,Female,FMLE,Age Group,<1 year,"
        + "AGELT1,0.00412,0.004,EN,2020-12-06T00:00:00.000Z / LIFE_0000000030,nqx - probability of dying between "
        + "ages x and x+n,numeric,EUR,Europe,Country,NOR,Northland,Year,2019,true,Sex,Male,MLE,Age Group,<1 year,"
        + "AGELT1,0.00512,0.005,EN,2020-12-06T00:00:00.000Z / LIFE_0000000030,nqx - probability of dying between "
        + "ages x and x+n,numeric,EUR,Europe,Country,NOR,Northland,Year,2019,true,Sex,Female,FMLE,Age Group,1-4 "
        + "years,AGE1-4,0.00061,0.001,EN,2020-12-06T00:00:00.000Z",
        0.00412)]
    [InlineData(
        "Tableau 68 - Table de mortalité des années 2017 - 2019 / Survivants S(x) à l'âge x / Quotient de "
        + "mortalité Q(x, x+1) pour 100 000 survivants à l'âge x / Espérance de vie E(x) à l'âge x / Âge x;Sexe "
        + "masculin;;;Sexe féminin;; / ;S(x);Q(x, x+1);E(x);S(x);Q(x, x+1);E(x) / 0;100000;410;79,5;100000;340;85,"
        + "4 / 1;99590;30;78,8;99660;25;84,7 / 2;99560;17;77,9;99635;14;83,7",
        0.0034)]
    [InlineData(
        "Sterbetafel 2020/2022 / Deutschland / weiblich / Vollendetes Alter,Sterbe-,Überlebens-,Überlebende im "
        + "Alter x,Gestorbene im Alter x bis unter x+1,Von den Überlebenden im Alter x,,Durchschnittliche "
        + "Lebenserwartung im Alter x in Jahren / ,wahrscheinlichkeit vom Alter x bis x+1,,,,bis zum Alter x+1 "
        + "durchlebte,insgesamt noch zu durchlebende, / x,qx,px,lx,dx,Lx,Tx,ex / 0,0.003,0.997,100000,300,99750,"
        + "8300000,83 / 1,0.0002,0.9998,99700,20,99690,8200250,82.2",
        0.003)]
    [InlineData(
        "Mortality rates (qx), females / age,2019 / 0,0.02 / 1,0.002",
        0.02)]
    public void ReadLifeTable_GivesTheProbability(string text, double q) =>
        MortalityFile.ReadLifeTable(Write(text), Women).DeathProbability(0, 1).ShouldBeNear(q, 1e-12);

    [Fact]
    public void Read_UsCensusEstimates_AreTheExposure()
    {
        string population = Write(
            "SEX,AGE,ESTIMATESBASE2020,POPESTIMATE2020 / 0,99,30,31 / 0,100,31,34 / 0,999,61,65 / 1,99,10,10 / "
            + "1,100,11,11 / 2,99,20,21 / 2,100,20,23",
            "census.csv");
        Cells(Read("year,age,deaths / 2020,99,1 / 2020,100+,2", Women with { ExposurePath = population }))
            .Should().EndWith("; 21 23");
    }

    [Theory]
    [InlineData(
        "Percentage of deaths by age and cause, 2019 / Sex,Age,Cancer,Heart disease,Other / Female,65-84,30.2,"
        + "25.1,44.7 / Female,85+,12.2,35.1,52.7",
        "*\"percentage of deaths\"*")]
    [InlineData(
        "Hospital admissions by age and sex / Year,Sex,Age,Number / 2019,Female,65-84,3000 / 2019,Female,85+,1200",
        "*\"hospital admissions\"*")]
    [InlineData(
        "Mortality improvement rates, females / age,2019,2020 / 60,0.02,0.019 / 61,0.012,0.0119",
        "*\"mortality improvement rates\"*")]
    [InlineData(
        "Age-standardised death rates per 100,000 by cause / Year,Sex,Cause,Rate / 2019,Female,Cancer,130.2 / "
        + "2019,Female,Heart disease,120.1",
        "*\"standardised death rates*")]
    public void ReadRates_TitleOfAnotherMeasure_IsRefused(string text, string message) =>
        ShouldRefuse(() => MortalityFile.ReadRates(Write(text), Women), message);

    [Fact]
    public void ReadLifeTable_SelectDurations_AreNotAddedAsCauses()
    {
        string path = Write("Age x,Duration 0,Duration 1,Durations 2+ / 17,0.0004,0.0005,0.0006 / 18,0.1,0.2,0.3");
        ShouldRefuse(() => MortalityFile.ReadLifeTable(path), "*name no causes*ReadOptions.Labels*");
        var ultimate = new ReadOptions { Labels = new Dictionary<string, string> { ["Durations 2+"] = "qx" } };
        MortalityFile.ReadLifeTable(path, ultimate).DeathProbability(17, 18).ShouldBeNear(0.0006, 1e-12);
    }

    [Theory]
    [InlineData("year,age,mx_urban,mx_rural / 2019,85+,0.1,0.2", "Their rates are added")]
    [InlineData("Death rates by year of birth / age,1950,1951 / 85+,0.1,0.2", "speaks of cohorts")]
    public void ReadRates_DoubtfulColumns_AreWarnedOf(string text, string words) =>
        MortalityFile.ReadRates(Write(text)).Warnings.Should().ContainSingle().Which.Text.Should().Contain(words);

    [Theory]
    [InlineData(
        "Table: 23211-0002 / Deaths: Germany, years, causes of death, sex;;;; / Causes of death statistics;;;; / "
        + "Germany;;;; / Deaths (number);;;; / ;;Sex;Sex;Sex / ;;Male;Female;Total / 2019;Neoplasms;100;90;190 / "
        + "2019;Malignant neoplasms;95;85;180 / 2019;Diseases of the circulatory system;150;180;330 / 2019;"
        + "Ischaemic heart diseases;60;50;110 / 2019;Total;400;410;810 / __________",
        "0+; 2019; Neoplasms: 90; Diseases of the circulatory system: 180; all other causes: 140; ?")]
    [InlineData(
        "measure,sex,age,cause,metric,year,val / Deaths,Female,85+,Neoplasms,Number,2021,120 / Deaths,Female,85+,"
        + "Breast cancer,Number,2021,15 / Deaths,Female,85+,Cardiovascular diseases,Number,2021,320 / Deaths,"
        + "Female,85+,Stroke,Number,2021,80 / Deaths,Female,85+,Ischemic stroke,Number,2021,60 / Deaths,Female,85+,"
        + "Falls,Number,2021,7",
        "85+; 2021; Neoplasms: 120; Cardiovascular diseases: 320; Falls: 7; ?")]
    [InlineData(
        "year,cause,deaths / 2019,Neoplasms,200 / 2019,Lung cancer,40 / 2019,Falls,10 / 2019,All causes,250",
        "0+; 2019; Neoplasms: 200; Lung cancer: 40; Falls: 10; ?")]
    public void Read_CausesThatNestByName_CountOnce(string text, string cells) =>
        Cells(Read(text, Women)).Should().Be(cells);

    [Fact]
    public void Read_CausesThatNestByNameWithNoTotal_AreKeptWithAWarning()
    {
        MortalityData data = Read("year,cause,deaths / 2019,Neoplasms,200 / 2019,Lung cancer,40");
        data.TotalDeaths(2019).Should().Be(240);
        data.Warnings.Should().ContainSingle().Which.Text.Should().Contain("may count twice: \"Lung cancer\"");
    }
}
