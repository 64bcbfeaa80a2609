namespace Mortality.Models;

/// <summary>Every constant that real mortality has set in the ensemble, its rivals and the calibration.</summary>
/// <remarks>
/// <c>benchmarks/run forecast-constants</c> fits the properties that are not 0. The fields are round numbers to which
/// the scores are insensitive. Sizes are standard deviations of log rates, or of their yearly change, and half-lives
/// and reaches are in years.
/// </remarks>
internal sealed record ForecastConstants
{
    /// <summary>The distances in age over which the random walk and the slope vary.</summary>
    public const double WalkReach = 45, SlopeReach = 80;

    /// <summary>The distance in year of birth over which the cohort trend varies.</summary>
    public const double CohortReach = 3;

    /// <summary>The size of the passing noise that one age has alone.</summary>
    public const double OwnNoise = 0.01;

    /// <summary>A calmer series than any country's counts as having this relative volatility.</summary>
    public const double LeastVolatility = 0.6;

    /// <summary>Youth is 1 up to the first of these ages and 0 from the second. Cohorts show from the first.</summary>
    public const double YouthStart = 25, YouthEnd = 75;

    /// <summary>
    /// A surprise of this many standard deviations in a cause's deaths is half taken for a jump in level.
    /// </summary>
    public const double JumpScale = 2.5;

    /// <summary>
    /// A jump's variance by age, against 1 for that of all ages together, and the reach of that part.
    /// </summary>
    public const double JumpByAge = 0.6, JumpReach = 25;

    /// <summary>The most that a log rate moves in a year. A faster trend is noise, or cannot last.</summary>
    public const double FastestChange = 0.15;

    /// <summary>The half-lives, in a forecast, of the pace of a rise and of a cause's prior lean.</summary>
    public const double RiseHalfLife = 10, LeanHalfLife = 40;

    /// <summary>
    /// For its errors a cause counts as having this much more than its share, so that the rarest are alike.
    /// </summary>
    public const double RareShare = 0.01;

    /// <summary>The size of the slope in the recent and steady trends, and its half-life in each.</summary>
    public const double FreeSlope = 0.02, RecentHalfLife = 6, SteadyHalfLife = 200;

    /// <summary>
    /// The prior weight of each rival, and of all added models together, against 1 for the damped trend.
    /// </summary>
    public const double RivalWeight = 0.04, AddedWeight = 0.2;

    /// <summary>The powers of a member's backtest errors, in one cause and in all, that divide its weight.</summary>
    public const double CausePower = 4, OverallPower = 2;

    /// <summary>
    /// The part of the steady trend's lead in log score that counts for its weight, and the most that does.
    /// </summary>
    public const double ScorePower = 0.3, MostEvidence = 4;

    /// <summary>No member counts as further than this factor from the damped trend.</summary>
    public const double Leash = 2;

    /// <summary>The half-lives of a backtest's say in the weights, and in the sizes of errors.</summary>
    public const double WeightHalfLife = 5, ErrorHalfLife = 20;

    /// <summary>The part of an error in the slope that is left a year later.</summary>
    public const double SlopePersistence = 0.95;

    /// <summary>The distance in age over which the correlation of errors falls to 1 / e.</summary>
    public const double ErrorReach = 70;

    /// <summary>
    /// The part of the passing error's variance that each age has alone. Real errors one year ahead have a
    /// correlation of 0.7 between neighbouring ages, and of 0.8 between neighbouring five-year groups.
    /// </summary>
    public const double OwnErrorShare = 0.25;

    /// <summary>
    /// A path scales its errors by exp(u), u uniform within this bound, since their sizes are estimates.
    /// </summary>
    public const double ScaleDoubt = 0.6;

    /// <summary>The correlation between the errors in all-cause rates of women and of men.</summary>
    public const double SexCorrelation = 0.85;

    public static ForecastConstants Default { get; } = new();

    /// <summary>The yearly fall in rates that trends return to.</summary>
    public double LongRunImprovement { get; init; } = 0.0235;

    /// <summary>Improvement and cohort trends are whole up to this age.</summary>
    public double TaperStart { get; init; } = 80;

    /// <summary>Improvement and cohort trends vanish at this age.</summary>
    public double TaperEnd { get; init; } = 103;

    public double CohortHalfLife { get; init; } = 20;

    public TrendConstants TotalTrend { get; init; } = new(
        Walk: 0.0055, Passing: 0.013, Frailty: 0.6, Slope: 0.0047, SlopeHalfLife: 10, Cohort: 0.008,
        Youth: 1.8, NoisePower: 1.9, TrendPower: 2);

    public TrendConstants CauseTrend { get; init; } = new(
        Walk: 0.018, Passing: 0.012, Frailty: 0, Slope: 0.019, SlopeHalfLife: 8.5, Cohort: 0.0145,
        Youth: 0, NoisePower: 2.15, TrendPower: 1.4);

    /// <summary>How much more slowly cancers are expected to fall than other causes of their size.</summary>
    public double CauseLeanOfCancer { get; init; } = 0.032;

    /// <summary>The same for mental and nervous diseases, which hold the dementias.</summary>
    public double CauseLeanOfDementia { get; init; } = 0.06;

    /// <summary>A cause with the share s of deaths is expected to fall faster by this times s (1 - s).</summary>
    public double CauseLeanOfSize { get; init; } = 0.12;

    /// <summary>For the total of the ensemble and of the damped trends.</summary>
    public ErrorConstants TotalErrors { get; init; } = new(
        Passing: 0.018, Walk: 0.0073, NoisePower: 1,
        Slope: 0.0056, SlopePower: 0.5, Youth: 0.95, Rarity: 0, Brevity: 0);

    /// <summary>For their causes.</summary>
    public ErrorConstants CauseErrors { get; init; } = new(
        Passing: 0.0115, Walk: 0.0215, NoisePower: 0.72,
        Slope: 0.002, SlopePower: 0.48, Youth: 0, Rarity: 0.56, Brevity: 0.5);

    /// <summary>For the total and the causes of any other model.</summary>
    public ErrorConstants OtherErrors { get; init; } = new(
        Passing: 0.014, Walk: 0.0046, NoisePower: 1.05,
        Slope: 0.012, SlopePower: 0.45, Youth: 0.3, Rarity: 0.16, Brevity: 0);

    /// <summary>1 at young ages, falling to 0 at old ones.</summary>
    public static double Youth(double age) => Math.Clamp((YouthEnd - age) / (YouthEnd - YouthStart), 0, 1);

    /// <summary>-1 up to age 55, rising to 1 at 95.</summary>
    public static double Frailty(double age) => Math.Clamp((age - YouthEnd) / 20, -1, 1);

    /// <summary>The part of the improvement and of a cohort's trend that shows at an age.</summary>
    public double Taper(double age) => Math.Clamp((TaperEnd - age) / (TaperEnd - TaperStart), 0, 1);
}

/// <summary>The prior of a damped trend, for a series of typical volatility.</summary>
/// <param name="Walk">The size of the yearly changes in level that last.</param>
/// <param name="Passing">The size of a good or bad year that leaves no trace.</param>
/// <param name="Frailty">
/// The log of the factor by which such a year strikes harder at 95 than at 75, and at 75 than at 55.
/// </param>
/// <param name="Slope">The size of the trend's departure from the long run, by age.</param>
/// <param name="SlopeHalfLife">The half-life of that departure.</param>
/// <param name="Cohort">The size of the part of the trend that belongs to the year of birth.</param>
/// <param name="Youth">The log of the factor by which the walk and the slope are larger at young ages.</param>
/// <param name="NoisePower">The power of the series' relative volatility that scales the variances of noise.</param>
/// <param name="TrendPower">The power that scales the variances of trends.</param>
internal sealed record TrendConstants(
    double Walk, double Passing, double Frailty, double Slope, double SlopeHalfLife, double Cohort, double Youth,
    double NoisePower, double TrendPower);

/// <summary>
/// How the errors of backtests foretell later errors. Sizes are those that follow typical past errors.
/// </summary>
/// <param name="Passing">The size of the error that does not grow with the horizon.</param>
/// <param name="Walk">The size of the yearly errors that add up.</param>
/// <param name="NoisePower">
/// The power of the past squared errors one and two years ahead that scales both variances.
/// </param>
/// <param name="Slope">The size of the error in the slope.</param>
/// <param name="SlopePower">The power of the later past squared errors that scales its variance.</param>
/// <param name="Youth">The log of the factor by which the error in the slope is larger at young ages.</param>
/// <param name="Rarity">The power of a cause's share of deaths that divides that error.</param>
/// <param name="Brevity">The power of the years with data that divides it too.</param>
internal sealed record ErrorConstants(
    double Passing, double Walk, double NoisePower, double Slope, double SlopePower, double Youth, double Rarity,
        double Brevity);
