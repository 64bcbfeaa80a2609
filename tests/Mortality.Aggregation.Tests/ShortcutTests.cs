using CsCheck;

namespace Mortality.Aggregation.Tests;

/// <summary>
/// Models large enough for the FFT's shortcuts and the recursion's second thread. Each method checks the other.
/// </summary>
public class ShortcutTests
{
    private const double LogTail = -46;

    [Fact]
    public void Fft_OnManyShapes_IsWithinItsStatedErrorOfTheRecursion() => Gen.Select(
        Gen.Int[0, 4], Gen.Double[0.5, 6], Gen.Double[-3, 8], Gen.Double[-7, 1], Gen.OneOfConst(1, 1, 1, 2, 7))
        .Select((kind, logLargest, logClaims, logVariance, sectors) =>
            Model(kind, 1 + (int)Math.Exp(logLargest), Math.Exp(logClaims), Math.Exp(logVariance), sectors))
        .Where(model => Plan.EndOf(model, LogTail) < 150_000)
        .ForAll(ShouldAgree, cases: 150);

    [Theory]
    [InlineData(0, 200, 400, 0.125)]
    [InlineData(0, 150, 500, 0.1)]
    [InlineData(1, 60, 1500, 0.25)]
    public void Fft_OfAWidelySpreadCount_TakesOutTheFewClaims(int kind, int largest, double claims, double variance)
    {
        SectorModel model = Model(kind, largest, claims, variance, sectors: 1);
        Plan plan = Plan.Transform(model, LogTail, Plan.EndOf(model, LogTail));
        using FewClaims? few = FewClaims.TakeOut(model, (int)plan.Points, default);
        few.Should().NotBeNull();
        ShouldAgree(model);
    }

    [Fact]
    public void Fft_OfALongLogarithmicCount_KeepsTheDigitsOfItsMean() => Compound
        .Aggregate(ClaimCount.Logarithmic(0.999), [0, 0.2, 0.3, 0.1, 0.4], Cases.By(AggregationMethod.Fft))
        .Diagnostics.MeanError.Should().BeApproximately(0, 1e-13);

    [Fact]
    public void Recursion_OfABinomialAtTheEdgeOfStability_MatchesRepeatedSquaring() => Gen.Select(
        Gen.Int[0, 4], Gen.Int[2, 40], Gen.Int[300, 3000], Gen.Double[0.001, 0.3]).ForAll(input =>
    {
        (int kind, int largest, int trials, double probability) = input;
        SectorModel model = Model(kind, largest, trials * probability, -1.0 / trials, sectors: 1);
        int last = (int)Math.Min(trials * model.Sizes[0] / 3, 4000) - 1;
        Recursion.IsStable(model, last + 1).Should().BeTrue();
        Window squared = ConvolutionPower.Run(model, -700, Kernel.Widest, default);
        double[] found = Recursion.FactorMasses(model, last, last, KernelTests.Kernels[trials % 3], default)[0];
        for (int s = 1; s <= last; s++)
        {
            // A binomial's g is the distribution of one trial fewer, so one more trial gives p.
            double mass = model.Sectors[0].Rest * found[last - s] + model.Sizes
                .Select((y, i) => y > s ? 0 : model.Sectors[0].Intensities[i] / trials * found[last - s + (int)y])
                    .Sum();
            double expected = squared.Read(Query.At, s).Value * model.PositiveMass;
            Math.Abs(mass - expected).Should().BeLessThanOrEqualTo(1e-11 * expected + 1e-280);
        }
    }, cases: 12);

    [Fact]
    public void Panjer_OfAMillionRareTrials_IsLinearAndAgreesWithTheFft()
    {
        double[] severity = Cases.Normalised([0, .. Enumerable.Range(1, 100).Select(y => 1.0 + y % 7)]);
        LossDistribution By(AggregationMethod method) =>
            Compound.Aggregate(ClaimCount.Binomial(1_000_000, 0.003), severity, Cases.By(method));
        LossDistribution loss = By(AggregationMethod.Panjer), expected = By(AggregationMethod.Fft);
        double[] Answers(LossDistribution of) =>
            [of.Probability(152_000), of.Survival(175_000), of.Probability(90_000)];
        Answers(loss).ShouldBeNear(Answers(expected), 1e-9);

        // Squaring would have trimmed the lower tail.
        loss.Probabilities().First().Probability.Should().BeLessThan(1e-300);
    }

    [Fact]
    public void Recursion_WithTrailingSectors_AgreesWithTheFftAndWithItself()
    {
        SectorModel model = Model(kind: 0, largest: 60, claims: 6000, variance: 0.002, sectors: 9);
        int end = (int)Plan.EndOf(model, LogTail);
        new LookAhead(model, end, Kernel.Widest).Trailers.Should().NotBeEmpty();
        ShouldAgree(model);

        // Several at once take turns on the cores, so the work is shared out differently in each.
        double[][] runs = [.. Enumerable.Range(0, 4).AsParallel()
            .Select(_ => Recursion.Run(model, end, 1e-20, Kernel.Widest, default).Values.ToArray())];
        runs.Should().OnlyContain(run => Enumerable.SequenceEqual(run, runs[0]));

        int point = (int)model.Moments.Mean;
        using var transform = new TiltedTransform(model, point, new());
        double[] expected = [.. transform.FactorMasses(60, 1e-4, default).SelectMany(masses => masses)];
        foreach (Kernel kernel in KernelTests.Kernels)
        {
            new LookAhead(model, point + 1, kernel).Trailers.Should().NotBeEmpty();
            Recursion.FactorMasses(model, point, 60, kernel, default).SelectMany(masses => masses)
                .ShouldBeNear(expected, 1e-11);
        }
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 3)]
    public void Envelope_NeverLowersTheCumulant(int kind, int sectors)
    {
        SectorModel model = Model(kind, largest: 5000, claims: 20, variance: 0.01, sectors);
        (double[] sizes, Sector[] spread) = Envelope.Of(model.Sizes, model.Sectors);
        var envelope = new SectorModel(sizes, spread);
        sizes.Length.Should().BeLessThan(300);
        envelope.Moments.Mean.ShouldBeNear(model.Moments.Mean, 1e-14);
        envelope.Moments.Variance.Should().BeInRange(model.Moments.Variance, 1.001 * model.Moments.Variance);
        foreach (double t in new[] { -0.01, -1e-4, 1e-4, 5e-4 })
        {
            envelope.PositiveCumulant(t).Should().BeGreaterThan(model.PositiveCumulant(t));
        }
    }

    /// <summary>The kinds of amounts are light, heavy, gapped, nearly all multiples of 10, and far from 0.</summary>
    private static SectorModel Model(int kind, int largest, double claims, double variance, int sectors)
    {
        double Weight(int y) => kind switch
        {
            0 => y * Math.Exp(-11.0 * y / largest),
            1 => Math.Pow(1 + 10.0 * y / largest, -2.5),
            2 => y == 1 || y == largest || y == largest / 3 ? 1 : 0,
            3 => y % 10 == 0 ? 1 : 1e-5,
            _ => y >= 0.9 * largest - 1 ? 1 : 0,
        };
        double[] sizes = [.. Enumerable.Range(1, largest).Where(y => Weight(y) > 0).Select(y => (double)y)];
        return new(sizes, [.. Enumerable.Range(1, sectors).Select(k => new Sector(
            sectors == 1 ? variance : variance * (k - 1),
            [.. Cases.Normalised([.. sizes.Select(y => Weight((int)y) * (2 + (k - 1) * y % 3))])
                .Select(p => p * claims / sectors)]))]);
    }

    private static void ShouldAgree(SectorModel model)
    {
        double end = Plan.EndOf(model, LogTail);
        Window found = Plan.Transform(model, LogTail, end).Run(model, LogTail, default);
        Window exact = Plan.Exact(model, LogTail, end, new()).Run(model, LogTail, default);
        double worst = 0, squares = 0, rounding = 1e-15 * (20 + model.Sectors.Sum(sector => sector.Total));
        for (long s = found.Start; s < found.End; s++)
        {
            // The recursion's own error is relative.
            double expected = exact.Values[(int)s - 1];
            double error =
                Math.Max(Math.Abs(found.Values[(int)(s - found.Start)] - expected) - 4 * rounding * expected, 0);
            worst = Math.Max(worst, error);
            squares += error * error;
        }

        worst.Should().BeLessThan(found.Noise + found.Outside);
        Math.Sqrt(squares).Should().BeLessThan(found.Spread + found.Outside);
        found.Noise.Should().BeLessThan(1e-11 * exact.Values.ToArray().Max());
    }
}
