namespace Mortality.Models;

/// <summary>The logs of each known year's density, as <see cref="DensityMap"/> lays it out, with its zeros and gaps filled and its parts centred.</summary>
internal sealed class DensityHistory
{
    /// <summary><paramref name="positive"/> holds each cause's rates, with fitted ones in place of zeros and gaps.</summary>
    public DensityHistory(CauseSurface[] causes, double[][] positive, int[] known, ZeroReplacement? zeros, List<FitNote> notes)
    {
        (Layout, Known) = (causes[0].Layout.With(causes: causes.Select(cause => cause.Cause)), known);
        int ages = Layout.Ages.Count;
        Parts = causes.Length * ages + (Layout.Ages.IsOpen ? 0 : 1);
        double[] Rates(int t, Func<int, int, double> rate) => [.. Enumerable.Range(0, causes.Length * ages).Select(i => rate(i / ages, t * ages + i % ages))];
        if (zeros is null)
        {
            Logs = [.. known.Select(t => Centred(Rates(t, (c, i) => positive[c][i]), t, null, 1))];
            LastObserved = Centred(Rates(known[^1], (c, i) => causes[c].PositiveRate(i, positive[c][i])), known[^1], null, 1);
            return;
        }

        // An open group with no deaths at all has no density to mend, so it counts as a gap.
        bool IsGap(int c, int i) => causes[c].Exposure[i] == 0 || (Layout.Ages[i % ages].IsOpen && causes.All(cause => cause.Deaths[i] == 0));
        Logs = [.. known.Select(t => Centred(
            Rates(t, (c, i) => IsGap(c, i) ? positive[c][i] : causes[c].Deaths[i] / causes[c].Exposure[i]), t, zeros, Math.Max(1, causes.Sum(cause => cause.DeathsByYear[t]))))];
        LastObserved = Logs[^1];
        notes.AddRange(causes.Where(cause => known.Any(t => cause.Year(cause.Deaths, t).Contains(0))).Select(cause => new FitNote(
            FitNoteKind.Fallback, cause.Cause, $"Its zeros are replaced by {zeros}, and any cell left out takes the rate of its Poisson Lee-Carter fit.")));
    }

    /// <summary>The data's ages and years, with the causes of the composition.</summary>
    public Layout Layout { get; }

    /// <summary>The positions of the years in <see cref="Logs"/>.</summary>
    public int[] Known { get; }

    /// <summary>How many of a year's values are parts of the composition: all but an open group's rate.</summary>
    public int Parts { get; }

    public double[][] Logs { get; }

    /// <summary>The last known year, as <see cref="CauseSurface.PositiveRate"/> gives it.</summary>
    public double[] LastObserved { get; }

    private double[] Centred(double[] rates, int t, ZeroReplacement? zeros, double deaths)
    {
        double[] density = DensityMap.ToDensity(Layout.Ages, rates);
        if (zeros is null && density.Contains(0))
        {
            throw new ArgumentException(Invariant(
                $"The rates of {Layout.Years[t]} are so high that nobody reaches the last ages. Check that the exposure is in years lived, or leave out the oldest ages."));
        }

        return [.. Composition.Close(density[..Parts].Select(part => part * deaths), zeros).Clr, .. density[Parts..].Select(rate => Math.Log(rate))];
    }
}
