using MathNet.Numerics.LinearAlgebra;
using Mortality.Exposure;
using Mortality.Graduation;
using Mortality.Numerics;

namespace Mortality.Tests.Graduation;

public class WhittakerHendersonTests
{
    [Theory]
    [InlineData(1, 2, 30, 5)]
    [InlineData(2, 2, 300, 40)]
    [InlineData(3, 1, 1000, 10)]
    [InlineData(2, 2, double.PositiveInfinity, 40)]
    [InlineData(2, 2, 300, double.PositiveInfinity)]
    [InlineData(2, 1, double.PositiveInfinity, double.PositiveInfinity)]
    public void FitSurface_AgreesWithDenseAlgebra(int order, int yearOrder, double lambda, double yearLambda)
    {
        MortalityData data = Books.Simulated(Wavy, 900, seed: 1, years: 5).SelectAges(60, 68);
        var settings = new WhittakerHenderson
        {
            Order = order,
            YearOrder = yearOrder,
            Lambda = lambda,
            YearLambda = yearLambda,
        };
        GraduatedSurface fit = settings.FitSurface(data);

        // An infinite lambda is the limit of large ones.
        double tolerance = double.IsFinite(lambda + yearLambda) ? 1e-9 : 2e-5;
        Matrix<double> Penalty(int ages, int years) =>
            Math.Min(lambda, 1e9) * Identity(years).KroneckerProduct(Roughness(ages, order))
            + Math.Min(yearLambda, 1e9) * Roughness(years, yearOrder).KroneckerProduct(Identity(ages));
        Matrix<double> p = Penalty(9, 5);
        Vector<double> deaths = Vector<double>.Build.Dense(data.DeathCells),
            exposure = Vector<double>.Build.Dense(data.ExposureCells);
        Vector<double> h = Vector<double>.Build.Dense(45, -4);
        Matrix<double> w = null;
        for (int i = 0; i < 12; i++)
        {
            w = Matrix<double>.Build.DenseOfDiagonalVector(exposure.PointwiseMultiply(h.PointwiseExp()));
            h += (w + p).Solve(deaths - w.Diagonal() - p * h);
        }

        Matrix<double> v = (w + p).Inverse();
        Each(fit, fit.Rate).ShouldBeNear(h.PointwiseExp(), tolerance);
        Each(fit, fit.LogStandardError).ShouldBeNear(v.Diagonal().PointwiseSqrt(), tolerance);
        fit.EffectiveParameters.ShouldBeNear((v * w).Trace(), tolerance);
        fit.Years.Sum(year => fit.InYear(year).EffectiveParameters).ShouldBeNear((v * w).Trace(), tolerance);
        double logPenalty = p.Evd(Symmetricity.Symmetric)
            .EigenValues.Select(value => value.Real)
            .Order()
            .Skip(order * yearOrder)
            .Sum(Math.Log);
        double reml =
            fit.Deviance
            + h * p * h
            + (w + p).Cholesky().DeterminantLn
            - logPenalty
            - order * yearOrder * Math.Log(2 * Math.PI);
        fit.Smoothing.Reml.ShouldBeNear(reml / 2, tolerance);

        // Two more ages and two more years: h2 = A h1, with covariance A V A' + P22^-1.
        GraduatedSurface wider = fit.Extend(lastAge: 70, firstYear: 2018);
        Matrix<double> large = Penalty(11, 7);
        int[] old = [.. Enumerable.Range(0, 77).Where(cell => cell % 11 < 9 && cell / 11 >= 2)],
            added = [.. Enumerable.Range(0, 77).Except(old)];
        Matrix<double> Part(int[] rows, int[] columns) =>
            Matrix<double>.Build.Dense(rows.Length, columns.Length, (i, j) => large[rows[i], columns[j]]);
        Matrix<double> unseen = Part(added, added).Inverse(), a = -unseen * Part(added, old);
        double[] rates = Each(wider, wider.Rate), errors = Each(wider, wider.LogStandardError);
        old.Select(cell => rates[cell]).ShouldBeNear(Each(fit, fit.Rate), 1e-10);
        added.Select(cell => rates[cell]).ShouldBeNear((a * h).PointwiseExp(), 10 * tolerance);
        added
            .Select(cell => errors[cell])
            .ShouldBeNear((a * v * a.Transpose() + unseen).Diagonal().PointwiseSqrt(), 10 * tolerance);
        wider
            .ToRates()
            .Warnings.Select(warning => (warning.FirstAge, warning.LastYear))
            .Should()
            .Equal((69, null), (null, 2019));
    }

    [Fact]
    public void Fit_ByReml_IsNoWorseThanAnyLambda()
    {
        for (int seed = 0; seed < 24; seed++)
        {
            MortalityData data = Books.Simulated(Wavy, 150 * Math.Pow(8, seed % 4), seed);
            var settings = new WhittakerHenderson { Order = 1 + seed / 4 % 4, Classical = seed >= 20 };
            double[] lambdas = [double.PositiveInfinity, .. Enumerable.Range(0, 20).Select(i => Math.Exp(i))];
            double best = lambdas.Min(lambda => (settings with { Lambda = lambda }).Fit(data).Smoothing.Reml);
            settings.Fit(data).Smoothing.Reml.Should().BeLessThan(best + 1e-3, Invariant($"seed {seed}"));
        }
    }

    [Fact]
    public void FitSurface_ByReml_IsNoWorseThanAnyLambdas()
    {
        double[] lambdas = [10, 300, 1e4, 3e5, double.PositiveInfinity];
        for (int seed = 0; seed < 9; seed++)
        {
            MortalityData data = Books.Simulated(Wavy, 100 * Math.Pow(20, seed % 3), seed, years: 6).SelectAges(55, 80);
            double best = lambdas
                .SelectMany(_ => lambdas, (age, year) => new WhittakerHenderson { Lambda = age, YearLambda = year })
                .Min(settings => settings.FitSurface(data).Smoothing.Reml);
            new WhittakerHenderson()
                .FitSurface(data)
                .Smoothing.Reml.Should()
                .BeLessThan(best + 1e-3, Invariant($"seed {seed}"));
        }
    }

    [Fact]
    public void Fit_PoolsYearsAndCauses_AndKeepsTheDeathsAndTheirMeanAge()
    {
        MortalityData data = new SimulatedPopulation
        {
            Ages = AgeGrid.SingleYears(40, 90, open: false),
            Births = 300,
            Years = new(2020, 2024),
        }.Generate(1);
        GraduatedRates fit = new WhittakerHenderson().Fit(data);
        double Moment(int power, Func<int, int, double> deaths) =>
            data.Ages.Sum(group => Math.Pow(group.Start, power) * data.Years.Sum(year => deaths(group.Start, year)));
        foreach (int power in (int[])[0, 1])
        {
            Moment(power, (age, year) => data.Exposure(age, year) * fit.Rate(age))
                .ShouldBeNear(Moment(power, data.Deaths), 1e-9);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void ForAges_IsTheFitToDataPaddedWithLittleExposure(int order)
    {
        MortalityData data = Books.Small;
        var settings = new WhittakerHenderson { Order = order, Lambda = 500 };
        double[] Padded(double[] cells, double fill) => [fill, fill, fill, .. cells, fill, fill, fill, fill];
        GraduatedRates padded = settings.Fit(
            Books.ByAge(67, Padded(data.DeathCells, 0), Padded(data.ExposureCells, 1e-12)));
        GraduatedRates extended = settings.Fit(data).ForAges(67, 93);
        int[] ages = [.. Enumerable.Range(67, 27)];
        ages.Select(extended.Rate).ShouldBeNear(ages.Select(padded.Rate), 1e-8);
        ages.Select(extended.LogStandardError).ShouldBeNear(ages.Select(padded.LogStandardError), 1e-8);
        extended
            .ToTable()
            .Warnings.Select(warning => (warning.FirstAge, warning.LastAge))
            .Should()
            .Equal((null, 69), (90, null));
        settings
            .Fit(data)
            .Invoking(fit => fit.Rate(93))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("No age 93*ForAges*");
    }

    [Fact]
    public void Fit_UnequalGroupsAndAnOpenOne_RecoverAStraightLine()
    {
        AgeGrid ages = AgeGrid.Open([30, 31, 35, 40, 45, 55, 60]);
        static double Force(double age) => 1e-4 * Math.Exp(0.08 * age);
        MortalityData data = MortalityData.Create(
            ages,
            new(2020, 2021),
            ["all"],
            (age, year, _) =>
                age == 60 ? 999
                : age == 40 && year == 2021 ? null
                : 1e4 * Force(age + ages[ages.IndexOf(age)].Width / 2),
            (_, _) => 1e4);
        GraduatedRates fit = new WhittakerHenderson { Lambda = 1000 }.Fit(data);
        fit.Rate(47).ShouldBeNear(Force(50), 1e-9);
        fit.ToTable().DeathProbability(47).ShouldBeNear(1 - Math.Exp(-Force(47.5)), 1e-9);
        fit.Notes.Should().ContainMatch("*missing*: 1.").And.ContainMatch("*60+*1998*");
        fit.Warnings.Should().ContainSingle().Which.FirstAge.Should().Be(60);
    }

    [Theory]
    [InlineData(AgeDefinition.NearestBirthday, 0)]
    [InlineData(AgeDefinition.NextBirthday, -0.5)]
    public void ToTable_MovesOtherAgeDefinitionsToExactAges(AgeDefinition definition, double middle)
    {
        MortalityData data = Books.Simulated((age, _) => 1e-5 * Math.Exp(0.1 * (age + middle)), 1e4, seed: null);
        MortalityData noted = data.WithInfo(new() { Notes = [.. definition.Notes(1)] });
        GraduatedRates[] fits =
        [
            new WhittakerHenderson().Fit(new Experience(data, definition)),
            MortalityLaw.Gompertz.Fit(noted),
        ];
        fits.Select(fit => fit.ToTable().DeathProbability(70))
            .ShouldBeNear(fits.Select(_ => 1 - Math.Exp(-1e-5 * Math.Exp(7.05))), 1e-8);
    }

    [Fact]
    public void Fit_AmountsAsBareData_AreRefused()
    {
        Experience book = Books.ByAmounts(Books.StandardRate, 8000, seed: 1);
        new WhittakerHenderson()
            .Invoking(method => method.Fit(book.Data))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*amounts*Experience*");
        new WhittakerHenderson().Fit(book).LogStandardError(80).Should().BeInRange(0.08, 0.3);
    }

    [Fact]
    public void TooFewDeaths_NameAMethodThatWorks()
    {
        MortalityData With(double each) =>
            Books.ByAge(60, [.. Enumerable.Repeat(each, 10)], [.. Enumerable.Repeat(500.0, 10)]);
        void ShouldName(Action refused, string remedy) =>
            refused.Should().Throw<ArgumentException>().WithMessage($"*Use {remedy}*");

        ShouldName(() => new WhittakerHenderson().FitSurface(With(9)), "Fit");
        ShouldName(() => new WhittakerHenderson { Order = 3 }.Fit(With(2.5)), "Order = 2");
        new WhittakerHenderson().Fit(With(2.5)).Rate(65).ShouldBeNear(0.005, 1e-9);
        ShouldName(() => MortalityLaw.HeligmanPollard.Fit(With(5)), "MortalityLaw.Makeham");
        ShouldName(() => MortalityLaw.HeligmanPollard.Fit(With(50)), "MortalityLaw.Makeham");
        MortalityLaw.Makeham.Fit(With(5)).Rate(65).ShouldBeNear(0.01, 1e-5);
        ShouldName(() => MortalityLaw.HeligmanPollard.Fit(With(2.5)), "MortalityLaw.Gompertz");
        MortalityLaw.Gompertz.Fit(With(2.5)).Rate(65).ShouldBeNear(0.005, 1e-9);
        ShouldName(
            () => new WhittakerHenderson().Fit(With(1)),
            "Positioning on a standard, by PositioningMethod.Ratio.");
        new Positioning { Method = PositioningMethod.Ratio }
            .Fit(new(With(1)), Books.Standard)
            .ActualToExpected.Actual.Should()
            .Be(10);
        ShouldName(() => MortalityLaw.Kannisto.Fit(With(0)), "Positioning*Credibility");
    }

    [Fact]
    public void Lambda_OutOfReach_IsRefused()
    {
        Assert
            .Throws<ArgumentOutOfRangeException>(() => new WhittakerHenderson { Lambda = double.NaN })
            .Message.Should()
            .Contain("Lambda is NaN");
        new WhittakerHenderson { Lambda = 1e18 }
            .Invoking(method => method.Fit(Books.Small))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*PositiveInfinity*");
        new WhittakerHenderson { Lambda = double.PositiveInfinity }
            .Fit(Books.Small)
            .Rate(80)
            .ShouldBeNear(MortalityLaw.Gompertz.Fit(Books.Small).Rate(80), 1e-9);
    }

    [Fact]
    public void Fit_SparseBooks_GiveFiniteRatesOrARefusal()
    {
        int fitted = 0;
        for (int seed = 0; seed < 120; seed++)
        {
            var random = new RandomStream(seed);
            double[] exposure =
            [
                .. Enumerable
                    .Range(0, 20 + random.Next(80))
                    .Select(_ => random.Next(5) == 0 ? 0 : 60 * Math.Exp(2 * random.NextNormal())),
            ];
            MortalityData data = Books.ByAge(
                10,
                [.. exposure.Select((lived, i) => random.NextPoisson(lived * Books.StandardRate(10 + i)))],
                exposure);
            Func<MortalityData, GraduatedRates>[] methods =
            [
                new WhittakerHenderson { Order = 1 + seed % 4 }.Fit,
                MortalityLaw.Gompertz.Fit,
                MortalityLaw.Makeham.Fit,
                MortalityLaw.Kannisto.Fit,
            ];
            foreach (Func<MortalityData, GraduatedRates> method in methods)
            {
                try
                {
                    method(data).ToString().Should().NotContain("NaN");
                    fitted++;
                }
                catch (ArgumentException refusal)
                {
                    refusal.Message.Should().Contain("needs at least");
                }
            }
        }

        fitted.Should().BeGreaterThan(200);
    }

    private static double Wavy(int age, int year) =>
        Books.StandardRate(age) * Math.Exp(0.1 * Math.Sin(age / 4.0) + 0.05 * Math.Cos(year));

    private static double[] Each(GraduatedSurface surface, Func<int, int, double> value) =>
        [.. from year in surface.Years from ages in surface.Ages select value(ages.Start, year)];

    private static Matrix<double> Identity(int size) => Matrix<double>.Build.DenseIdentity(size);

    private static Matrix<double> Roughness(int size, int order)
    {
        Matrix<double> d = Identity(size);
        for (int rows = size - 1; rows >= size - order; rows--)
        {
            d = d.SubMatrix(1, rows, 0, size) - d.SubMatrix(0, rows, 0, size);
        }

        return d.Transpose() * d;
    }
}
