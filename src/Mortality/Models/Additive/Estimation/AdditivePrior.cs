using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>Every normal prior on theta: those that steady sparse series, smooth across ages and identify the cohort terms.</summary>
internal sealed class AdditivePrior
{
    private const double LevelScale = 1, TrendScale = 0.05, CohortScale = 0.1, ConstraintScale = 1e-5;

    private readonly AdditivePanel panel;
    private readonly List<Term> terms = [];

    public AdditivePrior(AdditivePanel panel, AdditiveSeries series)
    {
        this.panel = panel;
        for (int s = 0; s < panel.StratumCount; s++)
        {
            Steady(series, s);
        }

        foreach (AdditivePopulation population in panel.Populations)
        {
            Smooth(population, panel.Model.Smoothing);
            IdentifyCohorts(population);
        }
    }

    /// <summary>The log density, up to a constant. Its gradient is added to <paramref name="gradient"/> unless that is empty.</summary>
    public double LogDensity(ReadOnlySpan<double> theta, Span<double> gradient)
    {
        double sum = 0;
        foreach ((int[] places, double[] weights, double centre, double scale) in terms)
        {
            double z = -centre;
            for (int i = 0; i < places.Length; i++)
            {
                z += weights[i] * theta[places[i]];
            }

            z /= scale;
            sum -= z * z / 2;
            for (int i = 0; i < places.Length && !gradient.IsEmpty; i++)
            {
                gradient[places[i]] -= z * weights[i] / scale;
            }
        }

        return sum;
    }

    /// <summary>Widens the rows of a matrix's outline to hold the precision.</summary>
    /// <param name="firstColumns">The outline.</param>
    /// <param name="rows">The matrix's row for each place in theta; null if they are the same.</param>
    public void Widen(int[] firstColumns, int[]? rows = null)
    {
        foreach (Term term in terms)
        {
            int[] own = term.Rows(rows);
            int first = own.Min();
            Array.ForEach(own, row => firstColumns[row] = Math.Min(firstColumns[row], first));
        }
    }

    public void AddPrecision(SkylineMatrix matrix, int[]? rows = null)
    {
        foreach (Term term in terms)
        {
            int[] own = term.Rows(rows);
            for (int i = 0; i < own.Length; i++)
            {
                for (int j = 0; j <= i; j++)
                {
                    double precision = term.Weights[i] * term.Weights[j] / (term.Scale * term.Scale);
                    matrix[Math.Max(own[i], own[j]), Math.Min(own[i], own[j])] += precision;
                }
            }
        }
    }

    /// <summary>Holds a sparse series near its pooled level in mid-period, and near no trend; a weight is measured against the stratum's lead.</summary>
    private void Steady(AdditiveSeries series, int s)
    {
        int start = s * panel.BlockSize, lead = series.Lead[s];
        if (series.SparseStratum[s] || series.Saturated[s])
        {
            terms.Add(new([start, start + 1], [1, panel.RateTimes[panel.YearCount / 2]], AdditiveLinks.InverseLaplace(series.PooledRate(s)), LevelScale));
            terms.Add(new([start + 1], [1], 0, TrendScale));
        }

        double middle = panel.WeightTimes[panel.YearCount / 2];
        foreach (int k in Enumerable.Range(0, panel.CauseCount).Where(k => series.IsSparse(s, k)))
        {
            (int[] levels, double[] signs) = k == 0 ? ([start + 2 * lead], [-1])
                : lead == 0 ? ([start + 2 * k], [1])
                : (new[] { start + 2 * k, start + 2 * lead }, new[] { 1.0, -1 });
            int[] trends = Array.ConvertAll(levels, place => place + 1);
            double pooled = Math.Log(series.PooledRate(s, k) / series.PooledRate(s, lead));
            terms.Add(new([.. levels, .. trends], [.. signs, .. signs.Select(sign => sign * middle)], pooled, LevelScale));

            // In the years when an epidemic's factor is near 0, a trend in its weight would be free to soak up the other causes' misfit.
            terms.Add(new(trends, signs, 0, series.Episodic[k] ? ConstraintScale : TrendScale));
        }
    }

    private void Smooth(AdditivePopulation population, AgeSmoothing smoothing)
    {
        double[] difference = smoothing.Order switch { 1 => [-1, 1], 2 => [1, -2, 1], _ => [-1, 3, -3, 1] };
        for (int slot = 0; slot < panel.BlockSize; slot++)
        {
            double? scale = slot switch { 0 => smoothing.Alpha, 1 => smoothing.Beta, _ => slot % 2 == 0 ? smoothing.WeightLevel : smoothing.WeightTrend };
            for (int a = 0; scale.HasValue && a + smoothing.Order < population.Data.Ages.Count; a++)
            {
                int[] places = [.. Enumerable.Range(population.FirstStratum + a, difference.Length).Select(s => s * panel.BlockSize + slot)];
                terms.Add(new(places, difference, 0, scale.Value));
            }
        }
    }

    /// <summary>Alpha and beta can mimic a constant or linear gamma, and with the factors a quadratic one, so those parts are held at 0.</summary>
    private void IdentifyCohorts(AdditivePopulation population)
    {
        int[] places = [.. Enumerable.Range(population.FirstCohortPlace, population.Cohorts)];
        terms.AddRange(places.Select(place => new Term([place], [1], 0, CohortScale)));
        double[][] polynomials = OrthonormalPolynomials.On([.. places.Select(place => (double)place)], Math.Min(3, places.Length));
        terms.AddRange(polynomials.Select(polynomial => new Term(places, polynomial, 0, ConstraintScale)));
    }

    /// <summary>A weighted sum of parameters that is normal with mean <paramref name="Centre"/> and standard deviation <paramref name="Scale"/>.</summary>
    private sealed record Term(int[] Places, double[] Weights, double Centre, double Scale)
    {
        public int[] Rows(int[]? rows) => rows is null ? Places : Array.ConvertAll(Places, place => rows[place]);
    }
}
