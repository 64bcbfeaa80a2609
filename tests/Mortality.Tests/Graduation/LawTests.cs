using Mortality.Graduation;
using Mortality.IO;

namespace Mortality.Tests.Graduation;

public class LawTests
{
    [Fact]
    public void Makeham_RecoversItsParameters() =>
        MortalityLaw
            .Makeham.Fit(Books.Simulated((age, _) => 0.001 + 2e-5 * Math.Exp(0.1 * (age + 0.5)), 1e4, seed: null))
            .Parameters.Select(parameter => parameter.Value)
            .ShouldBeNear([Math.Log(2e-5), 0.1, 0.001], 1e-8);

    [Fact]
    public void Makeham_NegativeConstant_IsHeldAtZero()
    {
        MortalityData data = Books.Simulated((age, _) => 2e-5 * Math.Exp(0.1 * age) - 0.0005, 1e4, seed: null);
        GraduatedRates fit = MortalityLaw.Makeham.Fit(data);
        fit.Rate(60).ShouldBeNear(MortalityLaw.Gompertz.Fit(data).Rate(60), 1e-8);
        fit.Parameters[2].StandardError.Should().BeNull();
        fit.Notes.Should().ContainMatch("A would be negative*");
    }

    [Fact]
    public void Kannisto_AgreesWithTheClosureOfLifeTables()
    {
        MortalityData data = Books.Simulated((age, _) => Books.StandardRate(age), 1e4, seed: 1).SelectAges(80, 95);
        KannistoCurve curve = KannistoCurve.Fit(data, 2020);
        MortalityLaw.Kannisto.Fit(data).ForAges(80, 120).Rate(120).ShouldBeNear(curve.Force(120.5), 1e-9);
    }

    [Fact]
    public void Kannisto_RatesAboveOne_StopAtABound() =>
        MortalityLaw
            .Kannisto.Fit(Books.ByAge(105, [20, 25, 30, 35], [10, 10, 10, 10]))
            .Warnings.Should()
            .ContainSingle()
            .Which.Text.Should()
            .Contain("no maximum");

    [Fact]
    public void HeligmanPollard_RecoversItsParameters()
    {
        double[] p = [0.0006, 0.02, 0.11, 0.0009, 9, 22, 4e-5, 1.1];
        double Rate(int x) =>
            Math.Log(
                1
                    + Math.Pow(p[0], Math.Pow(x + p[1], p[2]))
                    + (x > 0 ? p[3] * Math.Exp(-p[4] * Math.Pow(Math.Log(x / p[5]), 2)) : 0)
                    + p[6] * Math.Pow(p[7], x));
        MortalityData data = Books.ByAge(
            0,
            [.. Enumerable.Range(0, 90).Select(x => 1e5 * Rate(x))],
            [.. Enumerable.Repeat(1e5, 90)]);
        MortalityLaw.HeligmanPollard.Fit(data).Parameters.Select(parameter => parameter.Value).ShouldBeNear(p, 1e-7);
    }

    [Theory]
    [InlineData("table.csv")]
    [InlineData("table.xml")]
    public void ToTable_IsWrittenAndReadsBack(string name)
    {
        using var folder = new ScratchFolder();
        UltimateTable table = MortalityLaw.Gompertz.Fit(Books.Small).ForAges(60, 110).ToTable();
        Action<string, UltimateTable> write = name == "table.csv" ? CsvFile.Write : StandardTableFile.Write;
        write(folder.PathOf(name), table);
        UltimateTable read = StandardTableFile.ReadUltimate(folder.PathOf(name));
        read.Ages.Should().Equal(table.Ages);
        read.Ages.Select(age => read.DeathProbability(age.Start))
            .Should()
            .Equal(table.Ages.Select(age => table.DeathProbability(age.Start)));
    }

    [Fact]
    public void Tests_PoolThinAges_AndPrintAsOneTable()
    {
        GraduatedRates fit = MortalityLaw.Gompertz.Fit(Books.Small);
        GraduationTests tests = fit.Tests();
        tests.Deviations.Count.Should().BeInRange(8, 14);
        tests
            .ToString()
            .Should()
            .ContainAll("chi-square", "signs", "groups", "runs", "cumulative", "serial", "19 ages were pooled");
        fit.Invoking(f => f.Tests(leastExpected: 40))
            .Should()
            .Throw<InvalidOperationException>()
            .WithMessage("*Lower leastExpected*");
        fit.Tests(leastExpected: 0).DegreesOfFreedom.Should().Be(17);
    }
}
