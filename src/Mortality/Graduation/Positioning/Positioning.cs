using Mortality.Exposure;
using Mortality.Numerics;

namespace Mortality.Graduation;

/// <summary>How a book's rates m follow from a standard's.</summary>
public enum PositioningMethod
{
    /// <summary>
    /// <see cref="LogLinear"/> if its slope is above 0 and differs from 1 in a likelihood-ratio test at 5%; otherwise
    /// <see cref="Ratio"/>.
    /// </summary>
    Automatic,

    /// <summary>m = ratio × standard, where the ratio is actual over expected deaths.</summary>
    Ratio,

    /// <summary>log m = alpha + beta log standard, by Poisson likelihood.</summary>
    LogLinear,

    /// <summary>
    /// logit q = alpha + beta logit q of the standard, by binomial likelihood on the central exposure plus half the
    /// deaths.
    /// </summary>
    Brass,
}

/// <summary>Places a book's experience on a standard table or on national rates, with one or two parameters.</summary>
/// <remarks>
/// Each age and year is compared with the standard's own rate for it. Cells with no deaths count in full.
/// </remarks>
public sealed record Positioning
{
    /// <summary>The 95% point of chi-square on one degree of freedom.</summary>
    private const double SignificantGain = 3.841458820694124;

    /// <summary><see cref="PositioningMethod.Automatic"/> by default.</summary>
    public PositioningMethod Method { get; init => field = Require.Defined(value, nameof(Method)); }

    /// <summary>
    /// If it is given, the rates are Z × positioned + (1 - Z) × standard. By default the book is believed in full.
    /// </summary>
    /// <remarks>
    /// Shrink only towards a standard that is thought right for such lives. Insured lives often die far less than the
    /// nation.
    /// </remarks>
    public LimitedFluctuation? Credibility { get; init; }

    /// <summary>Positions on a table, which is the same in every year.</summary>
    /// <exception cref="ArgumentException">There are too few deaths. The message names a simpler method.</exception>
    /// <exception cref="MissingDataException">The standard has no rate at the ages of the experience.</exception>
    public Position Fit(Experience experience, UltimateTable standard)
    {
        ArgumentNullException.ThrowIfNull(experience);
        return Fit(experience, experience.Against(standard));
    }

    /// <summary>
    /// Positions on all-cause rates by age and year, such as a nation's. Years that they lack are left out, with a
    /// note.
    /// </summary>
    /// <inheritdoc cref="Fit(Experience, UltimateTable)"/>
    public Position Fit(Experience experience, MortalityRates standard)
    {
        ArgumentNullException.ThrowIfNull(experience);
        return Fit(experience, experience.Against(standard));
    }

    /// <summary>The name and value of each property.</summary>
    public override string ToString() => RecordText.Of(this, PrintMembers);

    /// <summary>The simplest method, as the refusals of the others name it.</summary>
    internal static string Remedy(double deaths) => deaths >= Observations.DeathsPerParameter
        ? "Positioning on a standard, by PositioningMethod.Ratio"
        : "Positioning on a standard, by PositioningMethod.Ratio with Credibility = new LimitedFluctuation()";

    private Position Fit(Experience experience, ActualToExpected comparison)
    {
        var cells = new PositionCells(experience, comparison);
        bool hasSlope = Method is PositioningMethod.LogLinear or PositioningMethod.Brass;
        int needed = Observations.DeathsPerParameter * (hasSlope ? 2 : 1);
        if (cells.Deaths < needed && (hasSlope || Credibility is null))
        {
            throw new ArgumentException(
                Invariant($"Positioning by {(hasSlope ? Method : "a ratio")} needs at least {needed} deaths, ")
                + Invariant($"and there are {cells.Deaths:G6}. Use {Remedy(cells.Deaths)}."));
        }

        Relation relation = Method switch
        {
            PositioningMethod.Ratio => Relation.Ratio(cells),
            PositioningMethod.Automatic => Choose(cells),
            _ => Relation.WithSlope(cells, Method)
                ?? throw new ArgumentException(
                    $"Positioning by {Method} finds no slope: "
                    + $"the deaths lie at too few different rates of the standard. Use {Remedy(cells.Deaths)}."),
        };
        return new(cells, relation, Credibility);
    }

    private static Relation Choose(PositionCells cells)
    {
        Relation ratio = Relation.Ratio(cells);
        Relation? line =
            cells.Deaths >= 2 * Observations.DeathsPerParameter
                ? Relation.WithSlope(cells, PositioningMethod.LogLinear)
                : null;
        if (line is not { Slope: > 0 })
        {
            return ratio;
        }

        double Loss(Relation relation) =>
            cells
                .Cells.Where(cell => cell.Rate > 0)
                .Sum(cell => Likelihood.Poisson(cell.Deaths, cell.Exposure, Math.Log(relation.Rate(cell.Rate))).Loss)
            / cells.Unit;
        return Loss(ratio) - Loss(line) > SignificantGain ? line : ratio;
    }
}
