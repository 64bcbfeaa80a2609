using Mortality.Valuation;

namespace Mortality.IO.Tests;

public sealed class YieldCurveFileTests : FileTest
{
    [Theory]
    [InlineData("maturity,spot rate / 1,0.02 / 2,0.03")]
    [InlineData("Curve at year end /  / Laufzeit;Zins (%) / 2;3,0 / 1;2,0")]
    [InlineData("tenor,zero / 6M,1.5% / 12M,2% / 2Y,3.0 %")]
    [InlineData("term (months),yield / 0,0 / 12,2 / 18,2.4 / 24,3")]
    [InlineData("term,rate / years,% / 1,2 / 2,3")]
    [InlineData("year,spread_bp / 1,200 / 2,300")]
    [InlineData("t,discount factor / 1,0.9803921568627451 / 2,0.9425959091337544")]
    [InlineData("t,forward rate / 1,0.02 / 2,0.04009803921568627")]
    [InlineData("t,continuous rate / 1,0.01980262729617973 / 2,0.02955880224154443")]
    [InlineData("t,discount factor,spot,forward / 1,0.98,0.02,0.02 / 2,0.94,0.03,0.04")]
    public void Read_EachWayToWriteACurve_GivesTheSame(string text)
    {
        YieldCurve curve = YieldCurveFile.Read(Write(text));
        new[] { curve.DiscountFactor(1), curve.DiscountFactor(2) }.ShouldBeNear([1 / 1.02, 1 / 1.0609], 1e-14);
    }

    [Fact]
    public void Read_ParRates_PriceEachBondAtPar()
    {
        YieldCurve curve = YieldCurveFile.Read(Write("maturity,swap rate / 1,0.02 / 2,0.03 / 3,0.05"));
        (0.05 * (curve.DiscountFactor(1) + curve.DiscountFactor(2)) + 1.05 * curve.DiscountFactor(3)).ShouldBeNear(1, 1e-14);
    }

    [Fact]
    public void Read_SupervisorsWorkbook_NeedsOnlyTheCurrency()
    {
        string path = Workbook(("Spot", ",Main menu,Euro,Northland / ,Coupon_freq,1,1 / ,LLP,20,10 / ,UFR,3.3,3.3 / ,1,0.02,0.05 / ,2,0.03,0.06 / ,3,0.03,0.06"));
        ShouldRefuse(() => YieldCurveFile.Read(path), "*RateColumn*");
        YieldCurve curve = YieldCurveFile.Read(path, new() { RateColumn = "euro", UltimateForwardRate = 0.04 }, out IReadOnlyList<DataNote> notes);
        curve.DiscountFactor(4).ShouldBeNear(Math.Pow(1.03, -3) / 1.04, 1e-14);
        notes.Should().Contain(note => note.Text.Contains("no maturity") && note.Count == 3);
    }

    [Fact]
    public void Read_WhatIsLeftOutOrAssumed_IsNoted()
    {
        YieldCurveFile.Read(Write("maturity,rate / 0.5,2 / 1,2.5"), null, out IReadOnlyList<DataNote> notes);
        notes.Select(note => note.Text).Should().SatisfyRespectively(
            text => text.Should().Contain("spot rates"),
            text => text.Should().Contain("not whole years"),
            text => text.Should().Contain("in percent"));
    }

    [Fact]
    public void Read_TheRemedyOfEachRefusal_Works()
    {
        void Mends(string text, string message, YieldCurveReadOptions remedy, double rate)
        {
            ShouldRefuse(() => YieldCurveFile.Read(Write(text)), message);
            YieldCurveFile.Read(Write(text), remedy).DiscountFactor(5).ShouldBeNear(Math.Pow(1 + rate, -5), 1e-14);
        }

        Mends("maturity,rate / 5,0.5", "*0.5% or 50%*InPercent*", new() { InPercent = true }, 0.005);
        Mends("maturity,rate (%) / 5,0.025", "*InPercent*", new() { InPercent = false }, 0.025);
        Mends("maturity,EUR,USD / 5,0.02,0.04", "*\"EUR\", \"USD\"*RateColumn*", new() { RateColumn = "USD" }, 0.04);
        Mends("k,rate / 5,0.02", "*MaturityColumn*", new() { MaturityColumn = "k" }, 0.02);
        Mends("maturity,price / 5,-0.01", "*Content*", new() { Content = CurveContent.SpotRates }, -0.01);
    }

    [Theory]
    [InlineData("year,rate / 2025,0.02", "*line 2*not a calendar year*")]
    [InlineData("maturity,rate / 1,0.02 / 1,0.03", "*line 3*Line 2 has that maturity*")]
    [InlineData("maturity,rate / 1,0.02 / 2,", "*line 3*needs a value*")]
    [InlineData("maturity,rate / 1,2% / 2,0.03", "*line 3*percent sign*")]
    [InlineData("maturity,rate / 1,0.02 / long,0.03", "*line 3*must be a maturity*")]
    [InlineData("maturity,par rate / 1,0.02 / 5,0.03", "*line 3*every year*")]
    [InlineData("maturity,rate / 3M,0.02", "*whole number of years*")]
    public void Read_WhatIsWrong_IsRefusedWithItsPlace(string text, string message) => ShouldRefuse(() => YieldCurveFile.Read(Write(text)), message);
}
