namespace Mortality.Models;

/// <summary>Chooses the ages at which a cause takes the model's terms: all, the band that has enough deaths, or none.</summary>
internal static class AgeBands
{
    /// <summary>All ages are tried if each has the first number of deaths a year. Otherwise an age of the band needs the second.</summary>
    private const double LeastDeaths = 1, SolidDeaths = 3;

    /// <summary>No deaths where the fit expects more than this are a count that was suppressed, or a code not yet in use.</summary>
    private const double ImpossibleZero = 10;

    /// <summary>The part of a cause's deaths that its band must hold.</summary>
    private const double LeastInBand = 0.5;

    /// <summary>A cause with this part of all deaths is too large to leave the model without a warning.</summary>
    private const double LargeCause = 0.1;

    public static CauseEstimate Fit(AgePeriodCohortModel model, CauseSurface surface, List<FitNote> notes, CancellationToken cancellationToken)
    {
        var regime = CauseRegime.Of(surface, model.Series);
        if (!model.AllowFallback)
        {
            TermEstimate plain = TermEstimate.Find(model, surface, .., cancellationToken) ?? throw model.Unsettled($"\"{surface.Cause}\"");
            return new(model, surface, plain, regime, model.Series, notes);
        }

        TermEstimate? terms = regime.HasBreak ? null : Search(model, surface, cancellationToken);
        if (terms is null)
        {
            FitNoteKind kind = surface.ShareOfDeaths >= LargeCause ? FitNoteKind.Warning : FitNoteKind.Fallback;
            notes.Add(new(kind, surface.Cause, $"Its deaths do not settle the terms of {model.Name}, so it follows Lee-Carter."));
        }
        else if (terms.A.Length < surface.Ages)
        {
            int first = terms.Cells.FirstAge;
            string thin = string.Join(", ", NearbyAges.Ranges(surface.Layout.Ages, x => x < first || x >= first + terms.A.Length));
            notes.Add(new(FitNoteKind.Fallback, surface.Cause, $"Its deaths at {thin} are too thin for {model.Name}, and follow Lee-Carter."));
        }

        return new(model, surface, terms, regime, model.Series, notes);
    }

    private static TermEstimate? Search(AgePeriodCohortModel model, CauseSurface surface, CancellationToken cancellationToken)
    {
        int years = surface.KnownYears.Length;
        Range band = SolidBand(surface, x => !surface.IsOftenZero(x) && surface.DeathsByAge[x] >= SolidDeaths * years);
        bool isWhole = band.Equals(0..surface.Ages);
        if (!isWhole && surface.DeathsByAge.Min() >= LeastDeaths * years
            && TermEstimate.Find(model, surface, .., cancellationToken) is TermEstimate whole
            && !whole.Cells.Cells.Where((cell, i) => cell.Deaths == 0 && whole.Means[i] > ImpossibleZero).Any())
        {
            return whole;
        }

        bool holdsEnough = surface.DeathsByAge[band].Sum() > LeastInBand * surface.TotalDeaths;
        return holdsEnough ? TermEstimate.Find(model, surface, band, cancellationToken) : null;
    }

    /// <summary>The run of solid ages that holds most deaths; empty if no age is solid.</summary>
    private static Range SolidBand(CauseSurface surface, Func<int, bool> isSolid)
    {
        Range best = 0..0;
        for (int x = 0, from = 0; x < surface.Ages; x++)
        {
            if (!isSolid(x))
            {
                from = x + 1;
            }
            else if (surface.DeathsByAge[from..(x + 1)].Sum() > surface.DeathsByAge[best].Sum())
            {
                best = from..(x + 1);
            }
        }

        return best;
    }
}
