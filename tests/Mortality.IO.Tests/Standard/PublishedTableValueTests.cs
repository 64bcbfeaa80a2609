using Mortality.Valuation;

namespace Mortality.IO.Tests.Standard;

/// <summary>Values on published tables are the sums of those tables' own probabilities.</summary>
public class PublishedTableValueTests
{
    private static readonly YearRange Years = new(2025, 2150);
    private static readonly YieldCurve Interest = YieldCurve.Flat(0.04);

    [Theory]
    [InlineData("t17.xml")]
    [InlineData("t2581.xml")]
    public void Value_OnAnUltimateTable_GivesItsOwnAnnuitiesUnderEveryConvention(string file)
    {
        UltimateTable table = StandardTableFile.ReadUltimate(RealData.File($"xtbml/{file}")).Close();
        int last = table.Ages[^1].Start;
        LifeTableConvention[] conventions = [LifeTableConvention.ConstantForce, LifeTableConvention.UniformDeaths];
        foreach (LifeTableConvention convention in conventions)
        {
            var basis = new ValuationBasis(table.ToRates(Years), Interest) { Convention = convention };
            foreach (int age in new[] { table.Ages.Start, 65, last - 1, last })
            {
                basis.Value(LifeContract.Annuity(), age).Benefits.Mean.ShouldBeNear(AnnuityDue(table, age), 1e-13);
            }

            basis.Value(LifeContract.PureEndowment(2), last - 1).Benefits.Mean.Should().Be(0);
        }
    }

    [Fact]
    public void Value_OfMixedIssueAgesOnASelectTable_FollowsEachPath()
    {
        SelectTable table = StandardTableFile.ReadSelect(RealData.File("xtbml/t3265.xml"));
        (int IssueAge, int Years)[] lives = [(20, 0), (45, 3), (45, 24), (45, 25), (70, 30), (90, 1)];
        var book = new Portfolio(lives.Select(life =>
            new Policy(
                new Life(life.IssueAge + life.Years) { YearsSinceSelection = life.Years }, LifeContract.Annuity())));
        book.Value(new(table.ToRates(Years).Close(), Interest)).ByPolicy.ShouldBeNear(
            lives.Select(life => AnnuityDue(table.ForIssueAge(life.IssueAge).Close(), life.IssueAge + life.Years)),
            1e-13);
    }

    private static double AnnuityDue(UltimateTable table, int age) =>
        table.DeathProbability(age) == 1
            ? 1
            : 1 + (1 - table.DeathProbability(age)) / 1.04 * AnnuityDue(table, age + 1);
}
