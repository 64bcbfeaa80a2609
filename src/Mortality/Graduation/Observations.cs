using Mortality.Exposure;
using Mortality.Numerics;

namespace Mortality.Graduation;

/// <summary>
/// The all-cause deaths and exposure that a graduation uses, by age and year or by age alone, and what it had to leave
/// out.
/// </summary>
/// <remarks>Cells are in the order of <see cref="Layout"/>. A cell with no exposure has no deaths.</remarks>
internal sealed record Observations(
    AgeGrid Ages,
    AgeDefinition Definition,
    double[] Deaths,
    double[] Exposure,
    double[] Units)
{
    /// <summary>The usual rule of thumb for a regression on counts.</summary>
    public const int DeathsPerParameter = 10;

    public string[] Notes { get; init; } = [];

    public IReadOnlyList<MortalityWarning> Warnings { get; init; } = [];

    /// <summary>
    /// The deaths in units that give them a Poisson variance. By lives they are the deaths themselves.
    /// </summary>
    public double[] Counts => [.. Deaths.Zip(Units, (deaths, unit) => deaths / unit)];

    /// <summary>The exposure in the same units.</summary>
    public double[] Lives => [.. Exposure.Zip(Units, (exposure, unit) => exposure / unit)];

    /// <summary>The positions of the age groups that have exposure.</summary>
    public int[] ExposedAges =>
        [
            .. Enumerable
                .Range(0, Exposure.Length)
                .Where(i => Exposure[i] > 0)
                .Select(i => i % Ages.Count)
                .Distinct()
                .Order(),
        ];

    /// <summary>The cells of an experience. Its open group becomes an empty one, as wide as the one before.</summary>
    public static Observations Of(Experience experience, bool poolYears)
    {
        ArgumentNullException.ThrowIfNull(experience);
        MortalityData data = experience.Data;
        AgeGrid ages = Closed(data.Ages);
        int size = poolYears ? ages.Count : data.Layout.PlaneSize;
        double[] deaths = new double[size], exposure = new double[size], squares = new double[size];
        int missing = 0;
        double openDeaths = 0, openExposure = 0;
        for (int place = 0; place < data.Layout.PlaneSize; place++)
        {
            double died = data.Layout.SumCauses(data.DeathCells, place);
            double lived = data.ExposureCells[place];
            if (double.IsNaN(died + lived))
            {
                missing++;
            }
            else if (data.Ages.IsOpen && place % ages.Count == ages.Count - 1)
            {
                openDeaths += died;
                openExposure += lived;
            }
            else
            {
                deaths[place % size] += died;
                exposure[place % size] += lived;
                squares[place % size] += experience.ExposureBySquaredAmount[place];
            }
        }

        double unexposed = deaths.Where((_, i) => exposure[i] == 0).Sum();
        string?[] notes =
        [
            missing > 0 ? Invariant($"Cells with missing deaths or exposure were left out: {missing}.") : null,
            openExposure + openDeaths > 0
                ? Invariant($"The open group {data.Ages[^1]} has no one age, so it was left out, ")
                    + Invariant($"with deaths of {openDeaths:G6}.")
                : null,
            unexposed > 0 ? Invariant($"Deaths in cells with no exposure were left out: {unexposed:G6}.") : null,
        ];
        double[] units = [.. exposure.Select((lived, i) => lived > 0 ? squares[i] / lived : 1)];
        return new(
            ages,
            experience.AgeDefinition,
            [.. deaths.Select((died, i) => exposure[i] > 0 ? died : 0)],
            exposure,
            units)
        {
            Notes =
            [
                .. notes.OfType<string>(),
                .. experience.AgeDefinition.Notes(0).Select(_ => $"Ages are {experience.AgeDefinition.Words()}."),
            ],
            Warnings = data.Warnings.InEveryYear(),
        };
    }

    /// <summary>
    /// The groups that hold the ages <paramref name="first"/> to <paramref name="last"/>, with single ages beyond those
    /// there are.
    /// </summary>
    public static AgeGrid Span(AgeGrid ages, int first, int last)
    {
        Require.Between(first, 0, AgeGrid.OldestAge - 1, "firstAge");
        Require.Between(last, first, AgeGrid.OldestAge - 1, "lastAge");
        IEnumerable<int> starts = Enumerable
            .Range(0, AgeGrid.OldestAge)
            .Where(age => !ages.Covers(age) || ages[ages.IndexOf(age)].Start == age);
        return AgeGrid.Closed(starts, AgeGrid.OldestAge).Select(first, last);
    }

    /// <summary>The exact age in the middle of a group.</summary>
    public double MidAge(AgeGroup group)
    {
        (double from, double to) = Definition.ExactAges(group);
        return (from + to) / 2;
    }

    /// <summary>
    /// The same cells on other groups, and on other years counted from the first of these. New cells are empty.
    /// </summary>
    public Observations On(AgeGrid ages, int firstYear = 0, int years = 1)
    {
        int[] source = [.. ages.Select(group => Ages.Covers(group.Start) ? Ages.IndexOf(group.Start) : -1)];
        double[] Move(double[] cells, double empty)
        {
            var moved = new double[ages.Count * years];
            for (int i = 0; i < moved.Length; i++)
            {
                (int t, int a) = Math.DivRem(i, ages.Count);
                int place = (firstYear + t) * Ages.Count + source[a];
                moved[i] = source[a] >= 0 && place >= 0 && place < cells.Length ? cells[place] : empty;
            }

            return moved;
        }

        return this with
        {
            Ages = ages,
            Deaths = Move(Deaths, 0),
            Exposure = Move(Exposure, 0),
            Units = Move(Units, 1),
        };
    }

    /// <summary>
    /// Refuses too few deaths, or deaths at too few ages, for a method with this many unpenalised parameters.
    /// </summary>
    public void RequireDeaths(string method, int parameters, int ages, string simpler)
    {
        double deaths = Counts.Sum();
        int agesWithDeaths = Enumerable
            .Range(0, Deaths.Length)
            .Where(i => Deaths[i] > 0)
            .DistinctBy(i => i % Ages.Count)
            .Count();
        if (deaths < DeathsPerParameter * parameters || agesWithDeaths < ages)
        {
            throw new ArgumentException(
                Invariant($"{method} needs at least {DeathsPerParameter * parameters} deaths, at {ages} ages or more. ")
                + Invariant($"There are {deaths:G6}, at {agesWithDeaths}. Use {simpler}."));
        }
    }

    /// <summary>The Poisson deviance of the given rates, one for each cell.</summary>
    public double Deviance(Func<int, double> rate) => Enumerable.Range(0, Deaths.Length)
        .Where(i => Exposure[i] > 0)
        .Sum(i => Likelihood.Deviance(Deaths[i], Exposure[i] * rate(i)) / Units[i]);

    /// <summary>Warnings on the ages of <paramref name="shown"/> that lie beyond all those with exposure.</summary>
    public IEnumerable<MortalityWarning> ExtrapolatedAges(AgeGrid shown)
    {
        int[] exposed = ExposedAges;
        int youngest = Ages[exposed[0]].Start;
        int oldest = Ages[exposed[^1]].End!.Value - 1;
        if (shown.Start < youngest)
        {
            yield return new(
                Invariant($"Rates below age {youngest} are extrapolated: the graduation has no exposure there."))
            {
                LastAge = youngest - 1,
            };
        }

        if (shown.End - 1 > oldest)
        {
            yield return new(
                Invariant($"Rates above age {oldest} are extrapolated: the graduation has no exposure there."))
            {
                FirstAge = oldest + 1,
            };
        }
    }

    private static AgeGrid Closed(AgeGrid ages) =>
        ages.IsOpen
            ? AgeGrid.Closed(
                ages.Select(group => group.Start),
                Math.Min(AgeGrid.OldestAge, ages[^1].Start + (ages.Count > 1 ? (int)ages[^2].Width : 1)))
            : ages;
}
