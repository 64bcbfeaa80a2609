namespace Mortality.Aggregation.Tests;

public class ContributionTests
{
    private static readonly SmallBook Book = new([0.3, 0.05], [new(2, 1, [0.2, 0.5, 0.3]), new(1.5, 4, [0.5, 0.1, 0.4]), new(0.4, 9, [0.1, 0.6, 0.3])]);

    public static MatrixTheoryData<AggregationMethod, bool> MethodsAndSides => new([AggregationMethod.Panjer, AggregationMethod.Fft], [false, true]);

    [Fact]
    public void Contributions_OfPoliciesAndOfSectors_AddUp() => Cases.SmallBooks.ForAll(book =>
    {
        foreach (AggregationOptions options in new AggregationOptions[]
            { new() { LossUnit = 0.5 }, new() { LossUnit = 1.7 }, new() { LossUnit = 3, Rounding = AmountRounding.Banding } })
        {
            LossDistribution claims = book.Build().Aggregate(options);
            foreach (RiskContributions shares in new[] { claims.Contributions(0.995), claims.Contributions(0.3), claims.SubtractFrom(1000).Contributions(0.9) })
            {
                ShouldAddUp(shares, shares.Sectors);
                ShouldAddUp(shares, book.Lives.Select(life => shares.OfPolicy(life.Intensity, life.Amount, life.Weights)));
            }
        }
    }, cases: 25);

    [Theory]
    [MemberData(nameof(MethodsAndSides))]
    public void Sectors_MatchTheJointDistribution(AggregationMethod method, bool annuity)
    {
        const int Length = 400;
        const double Level = 0.95;
        int sign = annuity ? -1 : 1;
        RiskContributions shares = Loss(Book, method, annuity).Contributions(Level);
        int point = (int)(sign * (shares.Total.ValueAtRisk - shares.Constant));
        double[] total = Direct.Book(Book, Length);
        double Worse(double[] values) => values.Where((_, s) => sign * (s - point) > 0).Sum();
        for (int k = 0; k < 3; k++)
        {
            double[] joint = Direct.Convolve([.. Direct.Sector(Book, k, Length).Select((p, s) => p * s)], Direct.Book(Book, Length, without: k), Length);
            double atPoint = sign * joint[point] / total[point];
            shares.Sectors[k].ValueAtRisk.ShouldBeNear(atPoint, 1e-10);
            shares.Sectors[k].ExpectedShortfall.ShouldBeNear((sign * Worse(joint) + (1 - Level - Worse(total)) * atPoint) / (1 - Level), 1e-10);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Contributions_ByFft_MatchTheRecursion(bool annuity)
    {
        RiskPortfolio book = Cases.Book(200_000, 3);
        RiskContributions[] both = [.. new[] { AggregationMethod.Panjer, AggregationMethod.Fft }
            .Select(method => book.Aggregate(Cases.By(method))).Select(loss => (annuity ? loss.SubtractFrom(1e6) : loss).Contributions(1 - 1e-9))];
        ShouldAddUp(both[1], both[1].Sectors);
        Flat(both[1].Sectors).ShouldBeNear(Flat(both[0].Sectors), 1e-9);
        Flat([both[1].OfPolicy(0.01, 750, [0, 0, 0.5, 0.5])]).ShouldBeNear(Flat([both[0].OfPolicy(0.01, 750, [0, 0, 0.5, 0.5])]), 1e-9);
    }

    [Fact]
    public void Contributions_WithRandomAmountsFixedFactorAndResolution_AddUp()
    {
        Severity amount = Severity.FromAmounts([0, 120, 333], [0.2, 0.5, 0.3]);
        var book = new RiskPortfolio([0.2, 0.1]) { Resolution = 25 };
        book.Add(0.1, amount, [0.2, 0.3, 0.5], 40);
        book.Add(0.02, 810, [0.5, 0.5, 0], 30);
        RiskContributions shares = book.WithFixedFactor(2, 1.4).Aggregate(new() { LossUnit = 40 }).Contributions(0.99);
        ShouldAddUp(shares, [shares.OfPolicy(0.1, amount, [0.2, 0.3, 0.5], 40), shares.OfPolicy(0.02, 810, [0.5, 0.5, 0], 30)]);
        shares.ToString().Should().Contain("level 0.99").And.Contain("total");
    }

    [Theory]
    [MemberData(nameof(MethodsAndSides))]
    public void Contributions_OfAMixture_AddUpOverItsComponents(AggregationMethod method, bool annuity)
    {
        SmallBook[] draws =
            [Book, new([0.1, 0.4], [new(3, 2, [0.2, 0.5, 0.3]), new(1, 6, [0, 0, 1])]), new([0.1, 0.1], []), new([0, 0], [new(1, 7, [1, 0, 0])])];
        RiskContributions shares = LossDistribution.Mixture(draws.Select(draw => Loss(draw, method, annuity)), [0.5, 0.49, 0.01, 0]).Contributions(0.9);
        ShouldAddUp(shares, shares.Sectors);
        ShouldAddUp(shares, shares.Components.Select(component => component.Total));
        ShouldAddUp(shares, draws.SelectMany((draw, i) => draw.Lives.Select(life => shares.Components[i].OfPolicy(life.Intensity, life.Amount, life.Weights))));
    }

    [Theory]
    [MemberData(nameof(MethodsAndSides))]
    public void Sensitivities_MatchFiniteDifferences(AggregationMethod method, bool annuity)
    {
        // The second book is large enough for the tilted and screened transforms.
        foreach (double size in new[] { 1.0, 1000 })
        {
            SmallBook book = new(
                [.. Book.Variances.Select(v => v / Math.Sqrt(size))], [.. Book.Lives.Select(life => life with { Intensity = life.Intensity * size })]);
            RiskSensitivities found = Loss(book, method, annuity).Sensitivities(0.97);
            void Check(RiskMeasures actual, Func<double, SmallBook> moved) => ShouldBeSlope(actual, h => Loss(moved(h), AggregationMethod.Panjer, annuity));

            Life life = book.Lives[1];
            Check(found.ToIntensity(life.Amount, life.Weights), h => book.With(1, life with { Intensity = life.Intensity + h }));
            Check(found.ToWeight(life.Intensity, 4, 1).Plus(found.ToWeight(life.Intensity, 4, 2).Times(-1)),
                h => book.With(1, life with { Weights = [0.5, 0.1 + h, 0.4 - h] }));
            Check(found.ToFactorVariance(1), h => book with { Variances = [book.Variances[0] + h, book.Variances[1]] });
            Check(found.ToFactorVariance(2), h => book with { Variances = [book.Variances[0], book.Variances[1] + h] });
            Check(RiskMeasures.Sum(Enumerable.Range(0, 3).Select(found.ToSector)),
                h => book with { Lives = [.. book.Lives.Select(l => l with { Intensity = l.Intensity * (1 + h) })] });
        }
    }

    [Theory]
    [MemberData(nameof(MethodsAndSides))]
    public void Sensitivities_AtABoundary_MatchOneSidedDifferences(AggregationMethod method, bool annuity)
    {
        SmallBook book = Book with { Variances = [0, 0.05] };
        RiskSensitivities found = Loss(book, method, annuity).Sensitivities(0.97);
        ShouldBeSlope(found.ToFactorVariance(1), h => Loss(book with { Variances = [h, 0.05] }, method, annuity));
        foreach (double amount in new[] { 2.5, 20, 500 })
        {
            ShouldBeSlope(found.ToIntensity(amount, [0, 0, 1]), h => Loss(book with { Lives = [.. book.Lives, new(h, amount, [0, 0, 1])] }, method, annuity));
        }
    }

    [Fact]
    public void Sensitivities_OfAMixture_MatchFiniteDifferences()
    {
        static LossDistribution Mixed(double h) =>
            LossDistribution.Mixture(new[] { 0.1, 0.6 }.Select(v => Loss(Book with { Variances = [v + h, 0.05] }, AggregationMethod.Automatic, false)),
                [0.7, 0.3]);
        ShouldBeSlope(Mixed(0).Sensitivities(0.97).ToFactorVariance(1), Mixed);
        Mixed(0).Sensitivities(0.97).ToString().Should().Contain("shortfall by variance");
    }

    [Fact]
    public void Contributions_OfACompound_AreRefused() => Compound.Aggregate(ClaimCount.Poisson(3), [0, 1])
        .Invoking(loss => loss.Contributions(0.9)).Should().Throw<InvalidOperationException>().WithMessage("*RiskPortfolio*");

    private static LossDistribution Loss(SmallBook book, AggregationMethod method, bool annuity)
    {
        LossDistribution claims = book.Build().Aggregate(Cases.By(method));
        return annuity ? claims.SubtractFrom(100) : claims;
    }

    private static double[] Flat(IEnumerable<RiskMeasures> measures) => [.. measures.SelectMany(item => new[] { item.ValueAtRisk, item.ExpectedShortfall })];

    private static void ShouldAddUp(RiskContributions shares, IEnumerable<RiskMeasures> parts) =>
        Flat([RiskMeasures.Sum(parts).Plus(new(shares.Constant, shares.Constant))]).ShouldBeNear(Flat([shares.Total]), 1e-10);

    /// <summary>A forward difference of second order.</summary>
    private static void ShouldBeSlope(RiskMeasures actual, Func<double, LossDistribution> moved)
    {
        const double Step = 1e-6;
        LossDistribution[] losses = [moved(0), moved(Step), moved(2 * Step)];
        double Slope(Func<LossDistribution, double> f) => (4 * f(losses[1]) - 3 * f(losses[0]) - f(losses[2])) / (2 * Step);
        actual.ValueAtRisk.ShouldBeNear(Slope(loss => loss.InterpolatedValueAtRisk(0.97)), 2e-5, "VaR");
        actual.ExpectedShortfall.ShouldBeNear(Slope(loss => loss.ExpectedShortfall(0.97)), 2e-5, "shortfall");
    }
}
