using Mortality.Numerics;

namespace Mortality.Exposure;

/// <summary>Actual against expected deaths for each key, by lives and by amounts.</summary>
/// <typeparam name="TKey">What names a group.</typeparam>
public sealed class ExperienceComparison<TKey>
    where TKey : notnull
{
    internal ExperienceComparison(
        IReadOnlyDictionary<TKey, ComparisonRow> rows,
        ComparisonRow total,
        string[] notes,
        IReadOnlyList<MortalityWarning> warnings)
    {
        Rows = rows;
        Total = total;
        Notes = ValueList.Of(notes);
        Warnings = warnings;
    }

    /// <summary>Each group that has exposure or deaths, in the order of the keys if they have one.</summary>
    public IReadOnlyDictionary<TKey, ComparisonRow> Rows { get; }

    /// <summary>All the groups together.</summary>
    public ComparisonRow Total { get; }

    /// <summary>What was left out or assumed, and the standards' own notes.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>The standards' warnings that bear on the ages and years compared.</summary>
    public IReadOnlyList<MortalityWarning> Warnings { get; }

    /// <summary>Every group and the total, with both ratios and their intervals.</summary>
    public override string ToString()
    {
        string interval = Invariant($"{100 * Total.Level:G6}% interval");
        var table = new TextTable(
            "Actual against expected",
            "group",
            "exposure",
            "deaths",
            "expected",
            "by lives",
            interval,
            "by amounts",
            interval);
        static string[] Ratio(double expected, Func<RateEstimate> estimate) => expected > 0 && estimate() is var ratio
            ? [Invariant($"{ratio.Value:F3}"), Invariant($"{ratio.Lower:F3}-{ratio.Upper:F3}")]
            : ["-", "-"];
        void Add(object label, ComparisonRow row) => table.Add(
        [
            label, Invariant($"{row.Exposure:F1}"), row.Deaths, Invariant($"{row.ExpectedDeaths:F1}"),
            .. Ratio(row.ExpectedDeaths, () => row.ByLives),
            .. Ratio(row.ExpectedAmount, () => row.ByAmounts),
        ]);

        foreach ((TKey key, ComparisonRow row) in Rows)
        {
            Add(key, row);
        }

        Add("all", Total);
        return table.ToString([.. Notes, .. Warnings.Lines()]);
    }
}

/// <summary>The actual and expected deaths of one group.</summary>
public sealed class ComparisonRow
{
    private double expectedSquaredAmount;

    internal ComparisonRow(double level) => Level = level;

    /// <summary>The central exposure, in years.</summary>
    public double Exposure { get; private set; }

    /// <summary>The number of deaths.</summary>
    public long Deaths { get; private set; }

    /// <summary>The number that the standard expects.</summary>
    public double ExpectedDeaths { get; private set; }

    /// <summary>The sum of the amounts of those who died.</summary>
    public double Amount { get; private set; }

    /// <summary>The sum that the standard expects.</summary>
    public double ExpectedAmount { get; private set; }

    /// <summary>Actual over expected deaths, with Garwood's exact interval.</summary>
    /// <exception cref="MissingDataException">No deaths are expected.</exception>
    public RateEstimate ByLives => Ratio(Deaths, ExpectedDeaths, unit: 1);

    /// <summary>
    /// Actual over expected amounts. The interval is that of a Poisson count with the same mean and variance.
    /// </summary>
    /// <exception cref="MissingDataException">No amount is expected.</exception>
    public RateEstimate ByAmounts => Ratio(Amount, ExpectedAmount, unit: expectedSquaredAmount / ExpectedAmount);

    internal double Level { get; }

    /// <summary>The deaths, actual and expected, and the exposure.</summary>
    public override string ToString() =>
        Invariant($"{Deaths} deaths against {ExpectedDeaths:G6} expected, in {Exposure:G6} years");

    internal void Add(double years, double rate, bool dies, double amount)
    {
        Exposure += years;
        Deaths += dies ? 1 : 0;
        Amount += dies ? amount : 0;
        ExpectedDeaths += years * rate;
        ExpectedAmount += years * rate * amount;
        expectedSquaredAmount += years * rate * amount * amount;
        if (!double.IsFinite(expectedSquaredAmount))
        {
            throw new ArgumentException("The amounts are too large to add up. Give them in a larger unit.");
        }
    }

    private RateEstimate Ratio(double actual, double expected, double unit) =>
        expected > 0
            ? Estimators.Poisson(actual / unit, expected / unit, Level)
            : throw new MissingDataException(
                "Nothing is expected in this group, so it has no ratio. Join it to another by a coarser key.");
}
