using System.Globalization;
using CsCheck;
using Mortality.IO;
using Mortality.Models;

namespace Mortality.Charts.Tests;

/// <summary>What holds for every chart.</summary>
public class ChartTests
{
    private const string Awkward = "</text><script>a&amp;b \"x_{1}^{2}\" ]]>";

    public static TheoryData<string> Kinds =>
        [.. typeof(Chart).GetMethods().Where(method => method.IsStatic).Select(method => method.Name).Distinct()];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void EveryChart_IsSoundAtAnySize(string kind)
    {
        new Picture(Examples.Charts[kind](null)).ShouldBeSound();
        new Picture(Examples.Charts[kind](new() { Width = 320, Height = 200 })).ShouldBeSound();
        Picture large = new Picture(Examples.Charts[kind](new() { Width = 1200, Height = 900 })).ShouldBeSound();
        ((string)large.Root.Attribute("viewBox")).Should().Be("0 0 1200 900");
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void EveryChart_IsTheSameInAnyCulture(string kind)
    {
        var odd = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (odd.NumberFormat.NumberDecimalSeparator, odd.NumberFormat.NumberGroupSeparator, odd.NumberFormat.NegativeSign) = (",", ".", "\u2212");
        string Draw(CultureInfo culture)
        {
            CultureInfo before = CultureInfo.CurrentCulture;
            CultureInfo.CurrentCulture = culture;
            try
            {
                return Examples.Charts[kind](null);
            }
            finally
            {
                CultureInfo.CurrentCulture = before;
            }
        }

        Draw(odd).Should().Be(Draw(CultureInfo.InvariantCulture));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void EveryChart_ShowsTitleAndCaptionAsWritten(string kind) =>
        new Picture(Examples.Charts[kind](new() { Title = Awkward, Caption = "Simulated " + Awkward })).ShouldBeSound()
            .Texts.Should().Contain([Awkward, "Simulated " + Awkward]);

    [Fact]
    public void NamesAndLabels_StayText()
    {
        var rates = MortalityRates.Create(AgeGrid.Open([0]), new(2000, 2001), [Awkward], (_, _, _) => 0.1);
        string[] charts =
        [
            Chart.LifeExpectancy(0, [(Awkward, rates)]), Chart.RatesByAge(rates), Chart.LifetimeProbability(rates), Chart.DeathDensity(rates.PeriodTable(2000)),
            Chart.Fan(new[] { rates }.QuantilesByYear((_, _) => 1), Awkward, options: new() { Title = "fan" }), Chart.Loss(Examples.PoissonLoss(2, 1), currency: Awkward),
        ];
        charts.Should().AllSatisfy(svg => new Picture(svg).ShouldBeSound().Words.Should().Contain(Awkward));
    }

    [Fact]
    public void Text_ThatXmlCannotHold_IsReplaced() =>
        new Picture(Examples.Charts["Loss"](new() { Title = "a\0b\u001Bc\uD800d\uFFFF\r\ne \U0001F600 \u6B7B" }))
            .Texts[0].Should().Be("a\uFFFDb\uFFFDc\uFFFDd\uFFFD e \U0001F600 \u6B7B");

    [Fact]
    public void AnyText_GivesSoundSvg() => Gen.String[Gen.OneOf(Gen.Char['\0', '@'], Gen.Char['\uD7F0', '\uFFFF']), 0, 120].ForAll(
        text => new Picture(Chart.LifeExpectancy(0, [(text, Examples.Ageless(2000, 0.1, null))], new() { Title = text, Caption = text })).ShouldBeSound(), cases: 50);

    [Fact]
    public void AnyRates_GiveSoundSvg() => Gen.Frequency((1, Gen.Const((double?)null)), (1, Gen.Const((double?)0)), (4, Gen.Int[-120, 20].Select(i => (double?)Math.Pow(1.3, i))))
        .Array[1, 4].ForAll(
            cells =>
            {
                MortalityRates rates = Examples.Ageless(2000, cells);
                new Picture(Chart.RatesByAge(rates)).ShouldBeSound();
                new Picture(Chart.LifeExpectancy(0, [("rates", rates)])).ShouldBeSound();
                new Picture(Chart.LifetimeProbability(rates)).ShouldBeSound();
                new Picture(Chart.DeathDensity(Examples.Ageless(2000, cells[0] ?? 0).PeriodTable(2000))).ShouldBeSound();
            },
            cases: 50);

    [Fact]
    public void Title_Empty_IsLeftToScreenReaders()
    {
        var picture = new Picture(Examples.Charts["Loss"](new() { Title = "" }));
        picture.Elements("title").Single().Value.Should().Be("Distribution of the total loss");
        picture.Words.Should().NotContain("Distribution");
    }

    [Fact]
    public void BadArguments_AreRefusedWithARemedy()
    {
        MortalityRates rates = Examples.Data.Rates;
        QuantileTable<int> fan = new[] { rates }.QuantilesByYear((_, _) => 1);
        var many = MortalityRates.Create(AgeGrid.Open([0]), new(2000, 2000), "abcdefghij".Select(letter => $"{letter}"), (_, _, _) => 0.1);
        (Func<object> Call, string Message)[] cases =
        [
            (() => new ChartOptions { Width = 10 }, "Width is 10. It must be from 320*"),
            (() => new ChartOptions { Height = 0 }, "Height is 0. It must be from 200*"),
            (() => Chart.RatesByAge(rates, causes: ["dementa"]), "No cause \"dementa\". The data has: *dementia*"),
            (() => Chart.RatesByAge(rates, causes: []), "There are no causes*"),
            (() => Chart.RatesByAge(rates, years: [1900]), "No year 1900*"),
            (() => Chart.DeathDensity(many.PeriodTable(2000), causes: many.Causes), "There are 10 causes*at most 9*"),
            (() => Chart.LifeExpectancy(0, []), "There are 0 lines*"),
            (() => Chart.LifeExpectancy(0, Enumerable.Repeat(("a", rates), 29)), "There are 29 lines*1 to 28*"),
            (() => Chart.LifeExpectancy(0, [("a", null)]), "The line \"a\"*"),
            (() => Chart.LifeExpectancy(-1, [("a", rates)]), "No age -1*"),
            (() => Chart.Fan(fan, "a", levels: [95]), "levels is 95*"),
            (() => Chart.Fan(fan, "a", levels: []), "There are no levels*"),
            (() => Chart.Fan(fan, "a", [(2000, 1), (2000, 2)]), "*2000*repeats*"),
            (() => Chart.BacktestByHorizon(Examples.Backtest, measure: (BacktestMeasure)99), "measure is 99*"),
            (() => Chart.Loss(Examples.PoissonLoss(2, 1), level: 99.5), "level is 99.5*"),
            (() => Chart.Loss(Examples.PoissonLoss(2, 1), shortfallLevel: 1), "shortfallLevel is 1*"),
        ];
        cases.Should().AllSatisfy(item => item.Call.Should().Throw<ArgumentException>().WithMessage(item.Message));
    }

    [Theory]
    [InlineData("usa-21-causes")]
    [InlineData("usa-single-ages")]
    public void RealPanels_NameEveryCauseAndStaySmall(string name)
    {
        MortalityData data = MortalityFile.Read(RealData.File($"panels/{name}.csv"), new ReadOptions { Sex = Sex.Female });
        LeeCarterFit fit = new LeeCarterModel().Fit(data);
        string[] charts =
        [
            Chart.RatesByAge(data.Rates), Chart.DeathDensity(data.Rates.PeriodTable(data.Years.Last)), Chart.LifetimeProbability(data.Rates, fit.Forecast(10)),
            Chart.Factors(fit), Chart.ResidualHeatMap(fit.Residuals),
        ];
        charts.Should().AllSatisfy(svg => new Picture(svg).ShouldBeSound().Words.Should().ContainAll(data.Causes));
        charts.Max(svg => svg.Length).Should().BeLessThan(250_000);
    }
}
