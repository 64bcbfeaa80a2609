namespace Mortality.Models;

/// <summary>Maximises one cause's Poisson likelihood by alternating Newton steps on (a, b) and on k.</summary>
internal sealed class PoissonLeeCarter
{
    private const int MostIterations = 2000;

    /// <summary>An age's rate changing by more than this in the log, each year over 20 years or more, is taken for a fit to noise.</summary>
    private const double SteepestTrend = 0.25;

    private readonly MortalityData data;
    private readonly string cause;
    private readonly int ages, years;
    private readonly double[,] deaths, exposure;
    private readonly double[] a, b, k;
    private readonly int[] agesWithDeaths;
    private readonly int leftOut;

    public PoissonLeeCarter(MortalityData data, int c)
    {
        (this.data, cause, ages, years) = (data, data.Causes[c], data.Ages.Count, data.Years.Count);
        (deaths, exposure, a, b, k) = (new double[ages, years], new double[ages, years], new double[ages], new double[ages], new double[years]);
        for (int i = 0; i < data.Layout.PlaneSize; i++)
        {
            (int x, int t, _) = data.Layout.Positions(i);
            bool known = data.ExposureCells[i] > 0 && !double.IsNaN(data.DeathPlane(c)[i]);
            (deaths[x, t], exposure[x, t]) = known ? (data.DeathPlane(c)[i], data.ExposureCells[i]) : (0, 0);
            leftOut += known ? 0 : 1;
        }

        agesWithDeaths = [.. Enumerable.Range(0, ages).Where(x => Enumerable.Range(0, years).Any(t => deaths[x, t] > 0))];
    }

    public LeeCarterParameters Fit(List<FitNote> notes)
    {
        if (leftOut > 0)
        {
            notes.Add(new(FitNoteKind.LeftOut, cause, Invariant($"{leftOut} cells are missing or have no exposure.")));
        }

        if (agesWithDeaths.Length < ages)
        {
            notes.Add(new(FitNoteKind.Fallback, cause, Invariant($"{ages - agesWithDeaths.Length} ages have no deaths; each has the constant rate of half a death.")));
        }

        StartLevel();
        if (!Maximise() || b.Max(Math.Abs) * Math.Abs(k[^1] - k[0]) > SteepestTrend * Math.Max(years - 1, 20))
        {
            StartLevel();
            Array.Fill(b, 1.0 / ages);
            notes.Add(new(FitNoteKind.Fallback, cause, "Too sparse for a trend; its rates stay level."));
        }

        return new(a, b, k, Deviance());
    }

    private void StartLevel()
    {
        Array.Clear(k);
        for (int x = 0; x < ages; x++)
        {
            double died = Enumerable.Range(0, years).Sum(t => deaths[x, t]), lived = Enumerable.Range(0, years).Sum(t => exposure[x, t]);
            a[x] = lived > 0
                ? Math.Log((died > 0 ? died : 0.5) / lived)
                : throw new ArgumentException($"Age {data.Ages[x]} has no known rate for \"{cause}\" in any year. Leave it out, or widen the age groups.");
            b[x] = died > 0 ? 1.0 / agesWithDeaths.Length : 0;
        }
    }

    private bool Maximise()
    {
        for (int iteration = 0; iteration < MostIterations && agesWithDeaths.Length > 0; iteration++)
        {
            double move = Math.Max(Enumerable.Range(0, years).Max(StepYear), agesWithDeaths.Max(StepAge));
            double scale = b.Sum(), centre = k.Average();
            for (int x = 0; x < ages; x++)
            {
                (a[x], b[x]) = (a[x] + b[x] * centre, b[x] / scale);
            }

            for (int t = 0; t < years; t++)
            {
                k[t] = (k[t] - centre) * scale;
            }

            if (!double.IsFinite(move + scale + centre) || b.Max(Math.Abs) * k.Max(Math.Abs) > 12)
            {
                return false;
            }

            if (move < 1e-11)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Each step moves no log rate by more than 1, and returns the largest move it wanted.</summary>
    private double StepYear(int t)
    {
        double score = 0, information = 0;
        foreach (int x in agesWithDeaths)
        {
            double mean = Mean(x, t);
            (score, information) = (score + b[x] * (deaths[x, t] - mean), information + b[x] * b[x] * mean);
        }

        // A year with no data takes the mean index of its neighbours.
        double step = information > 0 ? score / information : (k[Math.Max(t - 1, 0)] + k[Math.Min(t + 1, years - 1)]) / 2 - k[t];
        double move = Math.Abs(step) * b.Max(Math.Abs);
        k[t] += step / Math.Max(1, move);
        return move;
    }

    private double StepAge(int x)
    {
        double g0 = 0, g1 = 0, h00 = 0, h01 = 0, h11 = 0;
        for (int t = 0; t < years; t++)
        {
            double mean = Mean(x, t), residual = deaths[x, t] - mean;
            (g0, g1, h00, h01, h11) = (g0 + residual, g1 + residual * k[t], h00 + mean, h01 + mean * k[t], h11 + mean * k[t] * k[t]);
        }

        double slope = (g1 - h01 * g0 / h00) / (h11 - h01 * h01 / h00), level = (g0 - h01 * slope) / h00;
        double move = Math.Abs(level) + Math.Abs(slope) * k.Max(Math.Abs);
        (a[x], b[x]) = (a[x] + level / Math.Max(1, move), b[x] + slope / Math.Max(1, move));
        return move;
    }

    private double Mean(int x, int t) => exposure[x, t] * Math.Exp(a[x] + b[x] * k[t]);

    private double Deviance() => 2 * Enumerable.Range(0, ages).Sum(x => Enumerable.Range(0, years).Sum(t =>
        Mean(x, t) - deaths[x, t] + (deaths[x, t] > 0 ? deaths[x, t] * Math.Log(deaths[x, t] / Mean(x, t)) : 0)));
}
