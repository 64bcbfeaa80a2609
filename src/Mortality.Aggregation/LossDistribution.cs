using Mortality.Numerics;

namespace Mortality.Aggregation;

/// <summary>The distribution of a total loss S on a lattice. Losses are given and returned in money. It is safe to share between threads.</summary>
/// <remarks>
/// Answers keep their relative accuracy in both tails, down to 1e-300, whichever method ran. One that lies beyond the stored points or in an
/// FFT's noise is computed when it is asked for, which takes about as long as the aggregation did, or longer if the recursion has to step in.
/// If that would exceed the limits, <see cref="AggregationLimitException"/> is thrown. So 0 means impossible, or too small for a double.
/// </remarks>
public sealed partial class LossDistribution
{
    private readonly LatticeLaw law;
    private readonly LossScale scale;
    private readonly Moments moments, unrounded;
    private readonly Book[]? books;

    internal LossDistribution(LatticeLaw law, LossScale scale, Moments moments, Moments unrounded, Book[]? books) =>
        (this.law, this.scale, this.moments, this.unrounded, this.books) = (law, scale, moments, unrounded, books);

    /// <summary>The unit to whose multiples the amounts were rounded.</summary>
    public double LossUnit => scale.Unit;

    /// <summary>E[S], analytically, so no tail is missing from it.</summary>
    public double Mean => scale.Constant + scale.Side * moments.Mean;

    /// <summary>Var(S), analytically, with the amounts as rounded.</summary>
    public double Variance => moments.Variance;

    /// <summary>The square root of <see cref="Variance"/>.</summary>
    public double StandardDeviation => Math.Sqrt(Variance);

    /// <summary>The third central moment over the cube of the standard deviation; 0 for a loss that is certain.</summary>
    public double Skewness => Variance > 0 ? scale.Side * moments.Third / Variance / StandardDeviation : 0;

    /// <summary>Which method ran, what was cut off, and how the computed moments compare with the analytic ones.</summary>
    public AggregationDiagnostics Diagnostics => field ??= new(law, scale.Spacing, moments, unrounded);

    /// <summary>P(S = <paramref name="loss"/>); 0 between lattice points. With a unit of 0.1, 0.1 + 0.2 counts as the point 0.3.</summary>
    public double Probability(double loss) => scale.Locate(Require.Finite(loss)) is (long point, 0) ? law.Answer(Query.At, point) : 0;

    /// <summary>P(S &lt;= <paramref name="loss"/>).</summary>
    public double DistributionFunction(double loss) => law.Answer(scale.Better, scale.Locate(Require.Finite(loss)).Point + scale.Side);

    /// <summary>P(S > <paramref name="loss"/>), summed from the tail and not as 1 less the distribution function.</summary>
    public double Survival(double loss) => law.Answer(scale.Worse, scale.Locate(Require.Finite(loss)).Point);

    /// <summary>The stored points in order of loss, for charts and export. Nothing more is computed.</summary>
    /// <remarks>
    /// Points of probability 0 are left out, and so are those of an FFT that are under a thousand times its noise. The rest have an absolute
    /// error within the diagnostics' noise and truncated mass. <see cref="Probability"/> gives any point in full.
    /// </remarks>
    public IEnumerable<(double Loss, double Probability)> Probabilities()
    {
        Window window = law.Stored;
        double least = 1000 * window.Noise * Math.Exp(window.LogScale);
        for (int i = 0; i <= window.Values.Length; i++)
        {
            int index = scale.Side > 0 ? i - 1 : window.Values.Length - 1 - i;
            if (index < 0 ? law.Zero > 0 : window.Values[index] > least)
            {
                yield return index < 0 ? (scale.Loss(0), law.Zero) : (scale.Loss(window.Start + index), window.Values[index]);
            }
        }
    }

    /// <summary>The smallest loss s with P(S &lt;= s) at least <paramref name="level"/>.</summary>
    public double ValueAtRisk(double level) => scale.Loss(Quantile(level));

    /// <summary>The loss at which the distribution function, drawn straight between lattice points, reaches <paramref name="level"/>.</summary>
    /// <remarks>
    /// It is the percentile of CreditRisk+ (1997), and moves smoothly with the inputs where <see cref="ValueAtRisk"/> jumps. The lattice is the
    /// coarsest that holds every rounded amount. It is never below the least possible loss.
    /// </remarks>
    public double InterpolatedValueAtRisk(double level) => new TailPoint(law, scale, level).Interpolated;

    /// <summary>VaR + E[(S - VaR)+] / (1 - <paramref name="level"/>): the mean of the worst outcomes, with their share of the mass at the VaR.</summary>
    public double ExpectedShortfall(double level)
    {
        long point = Quantile(level);
        double quantile = scale.Loss(point), floor = (1 - level) * Math.Min(Math.Abs(quantile) / scale.Spacing, point);
        return quantile + scale.Spacing * law.Answer(scale.Excess, point, floor) / (1 - level);
    }

    /// <summary>E[(S - <paramref name="retention"/>)+], the net premium for the loss above a retention, which need not be a lattice point.</summary>
    public double StopLoss(double retention)
    {
        (long point, double beyond) = scale.Locate(Require.Finite(retention));
        return scale.Side * point <= -LossScale.Farthest
            ? Mean - retention
            : scale.Spacing * (law.Answer(scale.Excess, point + scale.Side) + (1 - beyond) * law.Answer(scale.Worse, point));
    }

    /// <summary>The distribution of <paramref name="constant"/> - S, whose bad tail is this one's lower tail.</summary>
    /// <remarks>An annuity book loses its payments if nobody dies, less the payments S that deaths release.</remarks>
    public LossDistribution SubtractFrom(double constant) =>
        new(law, scale with { Side = -scale.Side, Constant = Require.Finite(constant) - scale.Constant }, moments, unrounded, books);

    /// <summary>The exact shares of sectors and policies in the VaR and expected shortfall of a portfolio, or of a mixture of portfolios.</summary>
    public RiskContributions Contributions(double level, IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
        new(Tails(level, new(progress, cancellationToken)), new(ValueAtRisk(level), ExpectedShortfall(level)));

    /// <summary>The derivatives of the interpolated VaR and the expected shortfall of a portfolio, or of a mixture of portfolios.</summary>
    public RiskSensitivities Sensitivities(double level, IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
        new(Tails(level, new(progress, cancellationToken)), new(null, cancellationToken));

    /// <summary>The moments, the usual risk measures and the diagnostics, as a table.</summary>
    public override string ToString()
    {
        TextTable table = new TextTable("Loss distribution").Add("mean", Money(Mean)).Add("standard deviation", Money(StandardDeviation))
            .Add("skewness", Skewness)
            .Add("VaR 99.5%", Money(ValueAtRisk(0.995))).Add("expected shortfall 99%", Money(ExpectedShortfall(0.99))).Add("loss unit", Money(LossUnit));
        return Diagnostics.AddTo(table).ToString();
    }

    /// <summary>Large amounts in whole money, where six significant digits would switch to an exponent.</summary>
    internal static object Money(double amount) => Math.Abs(amount) is >= 1e5 and < 1e15 ? Invariant($"{amount:F0}") : amount + 0;

    private long Quantile(double level) => law.Quantile(Require.Level(level), scale.Side);

    private BookTail[] Tails(double level, Work work)
    {
        if (books is null || Array.Exists(books, book => book.Factors.Length != books[0].Factors.Length))
        {
            throw new InvalidOperationException(
                "Contributions and sensitivities need a loss from a RiskPortfolio, or a mixture of such losses with the same number of sectors.");
        }

        work.Report(0);
        var point = new TailPoint(law, scale, level);
        var tails = new BookTail[books.Length];
        work.ForReporting(books.Length, i => tails[i] = new(books[i], point, books.Length == 1 ? law : null, work.Silent));
        return tails;
    }
}
