namespace Mortality.IO.Tests.Policies;

/// <summary>The words of other languages and of administration systems.</summary>
public sealed class PolicyWordTests : FileTest
{
    [Theory]
    [InlineData(
        "Identifiant;Sexe;Date de naissance;Date d'entrée;Date de sortie;Motif de sortie;Capital assuré / 1;H;"
        + "15/03/1950;01/01/2010;19/06/2017;Décès;20000 / 2;F;24/07/1951;13/05/2016;;;35 000")]
    [InlineData(
        "Vertragsnummer;Geschlecht;Geburtsdatum;Versicherungsbeginn;Abgangsdatum;Abgangsgrund;Versicherungssumme "
        + "/ 1;m;15.03.1950;01.01.2010;19.06.2017;Tod;20000 / 2;w;24.07.1951;13.05.2016;;;35.000,00")]
    [InlineData(
        "Polisnummer;Geslacht;Geboortedatum;Ingangsdatum;Einddatum;Overlijdensdatum;Verzekerd bedrag / 1;M;"
        + "15-03-1950;01-01-2010;19-06-2017;19-06-2017;20000 / 2;V;24-07-1951;13-05-2016;;;35000")]
    [InlineData(
        "Polizza;Sesso;Data di nascita;Data di ingresso;Data di uscita;Causa uscita;Capitale assicurato / 1;M;"
        + "15/03/1950;01/01/2010;19/06/2017;Decesso;20000 / 2;F;24/07/1951;13/05/2016;;;35000")]
    [InlineData(
        "POLNO,SEX,DOB,ISSUE_DT,TERM_DT,TERM_CAUSE,FACE_AMT / 1,M,15MAR1950,01JAN2010,19JUN2017,Death,20000 / 2,"
        + "F,24JUL1951,13MAY2016,.,,35000")]
    [InlineData(
        "sex,dob,entry date,exit date,date of death,amount / M,19500315,20100101,20170619,20170619,20000 / F,"
        + "19510724,20160513,00000000,0,35000")]
    public void Read_GivesTheSameLives(string text) =>
        PolicyFile.Read(Write(text)).Select(row => (row.Sex, row.Life.Exit, row.Life.Cause, row.Life.Amount))
            .Should().Equal((Sex.Male, new DateOnly(2017, 6, 19), "all", 20_000), (Sex.Female, null, null, 35_000));

    [Fact]
    public void Read_AgeAtEntryBesideABareAge_IsTheEntry()
    {
        var options = new PolicyReadOptions { AgeUnit = TimeUnit.Months, DurationUnit = TimeUnit.Months };
        PolicyRow row = PolicyFile.Read(Write("death,ageentry,age,time / 1,840,900,60"), options).Single();
        (row.Life.Birth.Year, row.Life.Entry.Year, row.Life.Exit?.Year).Should().Be((1930, 2000, 2005));
    }
}
