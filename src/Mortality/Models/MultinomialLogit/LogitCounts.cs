using System.Numerics.Tensors;

namespace Mortality.Models;

/// <summary>The data as multinomial outcomes: deaths in each cell, and the survivors of each age and year.</summary>
internal sealed class LogitCounts
{
    public LogitCounts(TrainingData training, MultinomialLogitModel model, List<FitNote> notes)
    {
        Layout layout = training.Layout;
        Training = training;
        Design = new(model.Terms, layout);
        (Deaths, Observed) = (new double[Design.Cells], new bool[Design.Cells]);
        (Exposure, Survivors) = (new double[layout.PlaneSize], new double[layout.PlaneSize]);
        Read(training.Surfaces);
        double[] rates = AllCauseRates();
        Scales = OddsScale.For(layout.Ages, model.Convention, rates.Take(Design.Years).Where(rate => rate > 0).DefaultIfEmpty().Average(), notes);
        for (int a = 0; a < Design.Ages; a++)
        {
            CountSurvivors(a, rates.AsSpan(a * Design.Years, Design.Years), notes);
        }

        FirstYear = training.KnownYears[0];
        LastYear = training.KnownYears[^1];
    }

    public TrainingData Training { get; }

    public LogitDesign Design { get; }

    /// <summary>The deaths of each cell; 0 where it is not <see cref="Observed"/>.</summary>
    public double[] Deaths { get; }

    /// <summary>Whether a cell has known deaths and some exposure, in a year that is not excluded.</summary>
    public bool[] Observed { get; }

    /// <summary>Years lived, at age * years + year.</summary>
    public double[] Exposure { get; }

    /// <summary>Lives that reach the end of the group, at age * years + year.</summary>
    public double[] Survivors { get; }

    public OddsScale[] Scales { get; }

    /// <summary>The position of the earliest year with an observed cell.</summary>
    public int FirstYear { get; }

    /// <summary>The position of the latest year with an observed cell.</summary>
    public int LastYear { get; }

    /// <summary>The observed cell of the same series that is nearest in time; -1 if there is none.</summary>
    public int NearestObserved(int cell)
    {
        if (Observed[cell])
        {
            return cell;
        }

        int t = cell % Design.Years;
        for (int gap = 1; gap < Design.Years; gap++)
        {
            if (t - gap >= 0 && Observed[cell - gap])
            {
                return cell - gap;
            }

            if (t + gap < Design.Years && Observed[cell + gap])
            {
                return cell + gap;
            }
        }

        return -1;
    }

    /// <summary>Each cause's rate at the ages nearest <paramref name="a"/>, up to what its own deaths and a share of half a death allow.</summary>
    /// <remarks>It is infinite for a cause that has no observed cell at any age.</remarks>
    public double[] NearbyRates(int a) => [.. Training.Surfaces.Select(cause => Math.Min(
        (cause.DeathsByAge[a] + 0.5 / Design.Causes) / cause.ExposureByAge[a],
        NearbyAges.Rate(cause.DeathsByAge, cause.ExposureByAge, a)))];

    /// <summary>The odds over a rate that was not observed; NaN if nobody would survive. An empty age takes a constant force if it needs to.</summary>
    public double OddsPerGuessedRate(int a, double rate)
    {
        if (!Scales[a].Admits(rate) && !Exposure.AsSpan(a * Design.Years, Design.Years).ContainsAnyExcept(0))
        {
            Scales[a] = Scales[a] with { Fraction = null };
        }

        return Scales[a].Admits(rate) ? Scales[a].OddsPerRate(rate) : double.NaN;
    }

    /// <summary>Lays the cells out as the design does, with the years running fastest.</summary>
    private void Read(CauseSurface[] causes)
    {
        for (int c = 0; c < causes.Length; c++)
        {
            for (int t = 0, place = 0; t < Design.Years; t++)
            {
                for (int a = 0; a < Design.Ages; a++, place++)
                {
                    if (causes[c].Exposure[place] > 0)
                    {
                        Deaths[Design.Cell(a, t, c)] = causes[c].Deaths[place];
                        Observed[Design.Cell(a, t, c)] = true;
                        Exposure[a * Design.Years + t] = causes[c].Exposure[place];
                    }
                }
            }
        }
    }

    /// <summary>A cause that is missing counts at its rate in the nearest year, so that the survivors allow for it.</summary>
    private double[] AllCauseRates()
    {
        var rates = new double[Exposure.Length];
        for (int cell = 0; cell < Deaths.Length; cell++)
        {
            int row = Design.Row(cell);
            if (Exposure[row] > 0 && NearestObserved(cell) is >= 0 and var source)
            {
                rates[row] += Deaths[source] / Exposure[row + source - cell];
            }
        }

        return rates;
    }

    private void CountSurvivors(int a, ReadOnlySpan<double> rates, List<FitNote> notes)
    {
        double highest = TensorPrimitives.Max(rates);
        AgeGroup group = Design.Layout.Ages[a];
        if (Scales[a].Fraction is double fraction && !Scales[a].Admits(highest))
        {
            Scales[a] = Scales[a] with { Fraction = null };
            notes.Add(new(FitNoteKind.Fallback, null, Invariant(
                $"Age {group} has a constant force in every year: with a = {fraction:G4}, its highest rate, {highest:G4}, would leave no survivors.")));
        }

        if (!Scales[a].Admits(highest))
        {
            throw new ArgumentException(Invariant(
                $"The death rate at age {group} reaches {highest:G4}, which leaves no survivors. Check the exposure, or join that group to its neighbour."));
        }

        for (int t = 0; t < rates.Length; t++)
        {
            Survivors[a * rates.Length + t] = Exposure[a * rates.Length + t] / Scales[a].OddsPerRate(rates[t]);
        }
    }
}
