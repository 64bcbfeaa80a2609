namespace Mortality.Tests.Scenarios;

public class ScenarioParseTests
{
    private static readonly string[] Causes = ["lung-cancer", "Other neoplasms", "non-cancer lung disease", "stroke"];

    private static readonly MortalityRates Ones = MortalityRates.Create(AgeGrid.Open([40, 60, 80]), new(2025, 2040), Causes, (_, _, _) => 1);

    [Theory]
    [InlineData("cancer falls 30% over ten years", 60, 2029, "lung-cancer", 0.85)]
    [InlineData("cancer falls 30% over ten years", 60, 2040, "Other neoplasms", 0.7)]
    [InlineData("cancer falls 30% over ten years", 60, 2040, "non-cancer lung disease", 1)]
    [InlineData("Stroke falls by 2 per cent a year.", 40, 2026, "stroke", 0.9604)]
    [InlineData("all causes rise 5.5% at ages 60-79, from 2030 for 2 years", 60, 2031, "stroke", 1.055)]
    [InlineData("all causes rise 5.5% at ages 60-79, from 2030 for 2 years", 60, 2032, "stroke", 1)]
    [InlineData("all causes rise 5.5% at ages 60-79, from 2030 for 2 years", 80, 2031, "stroke", 1)]
    [InlineData("stroke is eliminated from age 60", 80, 2025, "stroke", 0)]
    [InlineData("stroke halves; mortality falls 10%", 40, 2025, "stroke", 0.45)]
    [InlineData("lung cancer doubles at ages 80+", 80, 2025, "lung-cancer", 2)]
    public void Parse_GivesTheFactorInTheWords(string text, int age, int year, string cause, double factor) =>
        Scenario.Parse(text, Causes).Apply(Ones).Rate(age, year, cause).ShouldBeNear(factor, 1e-15);

    [Fact]
    public void Parse_NamesTheCausesThatAWordStandsFor() =>
        Scenario.Parse("cancer falls 30%", Causes).Name.Should().Be("cancer (lung-cancer, Other neoplasms) falls 30%");

    [Theory]
    [InlineData("dementia falls 30%", "No cause matches*stroke*")]
    [InlineData("stroke falls to 30%", "*not understood*")]
    [InlineData("stroke falls 30", "*not understood*")]
    [InlineData("stroke falls 130%", "*too far*")]
    [InlineData("all causes are eliminated", "*too far*")]
    [InlineData("stroke halves over 5 years over 6 years", "*twice*")]
    [InlineData("stroke halves over many years", "*digits*")]
    [InlineData(" ; ", "*empty*")]
    public void Parse_RefusesWhatItWouldHaveToGuess(string text, string message) =>
        FluentActions.Invoking(() => Scenario.Parse(text, Causes)).Should().Throw<ArgumentException>().WithMessage(message);
}
