using MathNet.Numerics.RootFinding;
using Mortality.Numerics;

namespace Mortality;

/// <summary>Extends rates to the highest ages with a <see cref="KannistoCurve"/> for each year.</summary>
/// <remarks>
/// Across an open group the curve gives only the shape. It is scaled so that life expectancy at the group's start stays 1 / m,
/// so the group's own deaths, and any scenario applied to them, are kept.
/// </remarks>
public static class KannistoClosure
{
    private const int UsualFitFrom = 80, UsualOpenAge = 110;

    /// <summary>The years of age that are fitted when too few groups start at 80 or later.</summary>
    private const int FallbackSpan = 15;

    /// <summary>An open group with fewer deaths is noise, once the caller has chosen to replace the ages before it too.</summary>
    private const double FewestCredibleDeaths = 10;

    /// <summary>The observed rates, with single years from the curve in place of the oldest ages.</summary>
    /// <param name="data">Deaths and exposure.</param>
    /// <param name="fitFrom">
    /// The youngest age that the curve is fitted to. If the usual 80 leaves fewer than two closed groups, the last 15 years of age are used.
    /// </param>
    /// <param name="replaceFrom">The group boundary from which the curve is used; by default where the closed groups end.</param>
    /// <param name="openAge">
    /// The age of the new open group, which takes the curve's force half a year on. The usual 110 rises to the data's end if that is later.
    /// </param>
    /// <remarks>
    /// The causes share the curve as they share the deaths of the nearest group, at or below that age, that has any. The curve is not scaled
    /// to an open group that is missing or has no deaths, nor to one with fewer than 10 if <paramref name="replaceFrom"/> is below it.
    /// </remarks>
    public static MortalityRates CloseWithKannisto(this MortalityData data, int fitFrom = 80, int? replaceFrom = null, int openAge = 110)
    {
        ArgumentNullException.ThrowIfNull(data);
        double fewestDeaths = replaceFrom < data.Ages[^1].Start ? FewestCredibleDeaths : 0;
        return Close(data.Rates, data, FirstFitted(data.Ages, fitFrom), replaceFrom, openAge, fewestDeaths);
    }

    /// <summary>The same closure for rates without exposure, such as a forecast. Each group is weighted by its years lived in the period table.</summary>
    /// <param name="rates">The rates.</param>
    /// <param name="fitFrom">The youngest age that the curve is fitted to, as for data.</param>
    /// <param name="replaceFrom">The group boundary from which the curve is used; by default where the closed groups end.</param>
    /// <param name="openAge">The age of the new open group.</param>
    /// <remarks>Rates that have a <see cref="MortalityRates.FinalAge"/> are closed already, and are returned as they are by default.</remarks>
    public static MortalityRates CloseWithKannisto(this MortalityRates rates, int fitFrom = 80, int? replaceFrom = null, int openAge = 110)
    {
        ArgumentNullException.ThrowIfNull(rates);
        return rates.FinalAge is not null && replaceFrom is null
            ? rates
            : Close(rates, Stationary(rates), FirstFitted(rates.Ages, fitFrom), replaceFrom, openAge, fewestDeaths: 0);
    }

    private static int FirstFitted(AgeGrid ages, int fitFrom)
    {
        AgeGroup[] closed = [.. ages.Where(group => !group.IsOpen)];
        if (fitFrom != UsualFitFrom || closed.Length < 2 || closed[^2].Start >= fitFrom)
        {
            return fitFrom;
        }

        return Math.Min(closed[^2].Start, closed[^1].End!.Value - FallbackSpan);
    }

    /// <summary>The deaths and years lived of one life at the first age. Nobody is lost in a group whose rate is missing.</summary>
    private static MortalityData Stationary(MortalityRates rates)
    {
        Layout layout = rates.Layout;
        var lived = new double[layout.PlaneSize];
        for (int t = 0; t < rates.Years.Count; t++)
        {
            double alive = 1;
            for (int a = 0; a < rates.Ages.Count; a++)
            {
                double rate = layout.SumCauses(rates.RateCells, layout.At(a, t));
                var step = AgeStep.ConstantForce(rates.Ages[a].Width, double.IsNaN(rate) ? 0 : rate);

                // The open group is not fitted, so any positive weight keeps its rate and its cause shares.
                lived[layout.At(a, t)] = step.IsOpen ? 1 : alive * step.YearsLived(0, step.Width);
                alive *= Math.Exp(-step.Hazard);
            }
        }

        double[] deaths = layout.Fill((a, t, c) => lived[layout.At(a, t)] * rates.RateCells[layout.At(a, t, c)]);
        return new(layout, deaths, lived, new());
    }

    private static MortalityRates Close(MortalityRates rates, MortalityData data, int fitFrom, int? replaceFrom, int openAge, double fewestDeaths)
    {
        AgeGrid ages = rates.Ages;
        int from = replaceFrom ?? ages.End ?? ages[^1].Start;
        if (from != ages.End && !ages.Any(group => group.Start == from))
        {
            throw new ArgumentException(Invariant($"replaceFrom is {from}. It must be a boundary of the ages {ages}."), nameof(replaceFrom));
        }

        openAge = Require.Between(openAge == UsualOpenAge ? Math.Max(openAge, from) : openAge, from, AgeGrid.OldestAge, nameof(openAge));
        int[] kept = [.. ages.Select(group => group.Start).Where(start => start < from)];
        Layout source = rates.Layout;
        Layout closed = source.With(ages: AgeGrid.Open([.. kept, .. Enumerable.Range(from, openAge - from + 1)]));
        var cells = new double[closed.Size];
        RateForm[]? forms = rates.Forms is null ? null : new RateForm[closed.PlaneSize];
        for (int t = 0; t < rates.Years.Count; t++)
        {
            double[]? forces = Forces(data, rates.Years[t], fitFrom, from, openAge, fewestDeaths);
            for (int a = 0; a < closed.Ages.Count; a++)
            {
                bool isKept = a < kept.Length;
                double[]? shares = isKept || forces is null ? null : Shares(data, closed.Ages[a].Start, t);
                for (int c = 0; c < source.Causes.Count; c++)
                {
                    cells[closed.At(a, t, c)] = isKept
                        ? rates.RateCells[source.At(a, t, c)]
                        : forces?[a - kept.Length] * shares?[c] ?? double.NaN;
                }

                // The curve continues the last group's kind of rate, but never its certain death.
                RateForm form = rates.FormAt(source.At(Math.Min(a, ages.Count - 1), t));
                forms?[closed.At(a, t)] = isKept || form == RateForm.Central ? form : RateForm.Force;
            }
        }

        LazyWarnings? passed = rates.WarningSource?.Select(warnings => Spread(warnings, fitFrom));
        return new(closed, cells, LazyWarnings.Join(passed, LazyWarnings.Of(Extrapolation(ages, from))), forms);
    }

    /// <summary>What is doubtful at the ages that the curve is fitted to is doubtful at all that it gives.</summary>
    private static IEnumerable<MortalityWarning> Spread(IEnumerable<MortalityWarning> warnings, int fitFrom) =>
        warnings.Select(warning => warning.BearsOnAges(fitFrom, null) ? warning with { LastAge = null } : warning);

    private static MortalityWarning[] Extrapolation(AgeGrid ages, int from) => ages.End < UsualFitFrom
        ? [new(Invariant($"The rates from age {from} are extrapolated from younger ages, which is a guess. Add the older ages.")) { FirstAge = from }]
        : [];

    /// <summary>One year's all-cause force at each age from <paramref name="from"/> to the open age; null if the fitted ages are all missing.</summary>
    private static double[]? Forces(MortalityData data, int year, int fitFrom, int from, int openAge, double fewestDeaths)
    {
        AgeGroup[] fitted = [.. data.Ages.Where(group => group.Start >= fitFrom && !group.IsOpen)];
        if (fitted.Length > 0 && !fitted.Any(group => data.Rates.HasRate(group.Start, year)))
        {
            return null;
        }

        var curve = KannistoCurve.Fit(data, year, fitFrom);
        double[] forces = [.. Enumerable.Range(from, openAge - from + 1).Select(age => curve.Force(age + 0.5))];
        AgeGroup last = data.Ages[^1];
        if (last.IsOpen && last.Start <= openAge && data.Rates.HasRate(last.Start, year) && data.Deaths(last.Start, year) > 0
            && data.Deaths(last.Start, year) >= fewestDeaths)
        {
            ScaleToRate(forces.AsSpan(last.Start - from), data.Rates.Rate(last.Start, year));
        }

        return forces;
    }

    /// <summary>Multiplies rising forces, of single years and then an open group, so that the life expectancy at their start is 1 / rate.</summary>
    private static void ScaleToRate(Span<double> forces, double rate)
    {
        double[] shape = forces.ToArray();
        double Excess(double logFactor)
        {
            // e(x) = (1 - p) / mu + p e(x + 1), backwards from e = 1 / mu in the open group.
            double factor = Math.Exp(logFactor);
            double expectancy = 1 / (factor * shape[^1]);
            for (int i = shape.Length - 2; i >= 0; i--)
            {
                double force = factor * shape[i];
                expectancy = -Accurate.ExpM1(-force) / force + Math.Exp(-force) * expectancy;
            }

            return Math.Log(expectancy * rate);
        }

        // The rate is an average of the scaled forces, so it lies between the first and the last.
        double lowest = Math.Log(rate / shape[^1]) - 1, highest = Math.Log(rate / shape[0]) + 1;
        double found = Math.Exp(Brent.FindRoot(Excess, lowest, highest, accuracy: 1e-14, maxIterations: 200));
        foreach (ref double force in forces)
        {
            force *= found;
        }
    }

    /// <summary>The causes' shares in the nearest group, at or below an age, that has deaths.</summary>
    private static double[] Shares(MortalityData data, int age, int t)
    {
        int holder = data.Ages.Covers(age) ? data.Ages.IndexOf(age) : data.Ages.Count - 1;
        for (int a = holder; a >= 0; a--)
        {
            if (data.Layout.SumCauses(data.DeathCells, data.Layout.At(a, t)) is > 0 and var total)
            {
                return [.. data.Causes.Select((_, c) => data.DeathCells[data.Layout.At(a, t, c)] / total)];
            }
        }

        throw new MissingDataException(Invariant($"No deaths up to age {age} in {data.Years[t]} show how the causes share the curve. Raise replaceFrom."));
    }
}
