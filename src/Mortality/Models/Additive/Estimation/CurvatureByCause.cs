using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>
/// The expected curvature as one block for each cause, bordered by a few rows for each stratum. Its cost is linear in
/// the causes.
/// </summary>
/// <remarks>
/// A move in theta changes log rho by du + dv T for the cause, plus a term that all the stratum's causes share:
/// h (d alpha + d beta T) - sum of w (du + dv T). That term is all but a straight line c0 + c1 T. Taking it as one,
/// with c0 and c1 in the places of alpha and beta, uncouples the causes. The search uses the exact gradient, so it
/// finds the same peak.
/// </remarks>
internal sealed class CurvatureByCause : AdditiveCurvature
{
    /// <summary>
    /// Every year has at least this part of a stratum's weight in the line, so that one without deaths has a line too.
    /// </summary>
    private const double LeastWeight = 1e-6;

    private readonly AdditivePanel panel;
    private readonly AdditivePrior prior;
    private readonly FactorTrack[] tracks;

    /// <summary>The matrix's row for each place in theta, and then for each movement of a factor.</summary>
    private readonly int[] rows;

    /// <summary>The row of each cause's first movement.</summary>
    private readonly int[] factorRows;

    /// <summary>What a unit of each of a stratum's parameters adds to c0 and to c1.</summary>
    private readonly double[] onLevel, onSlope;

    public CurvatureByCause(AdditivePanel panel, AdditiveSeries series, AdditivePrior prior, FactorTrack[] tracks)
        : base(tracks)
    {
        this.panel = panel;
        this.prior = prior;
        this.tracks = tracks;
        rows = new int[panel.Size + tracks.Sum(track => track.Basis.Length)];
        factorRows = new int[tracks.Length];
        onLevel = new double[panel.StratumCount * panel.BlockSize];
        onSlope = new double[onLevel.Length];

        int[] first = Arrange(series.Lead);
        prior.Widen(first, rows);
        Matrix = new(first);
    }

    protected override SkylineMatrix Matrix { get; }

    public override bool TryFactor(AdditiveSurface surface, bool observed, Func<int, int, double> centring)
    {
        Matrix.Clear();
        prior.AddPrecision(Matrix, rows);
        var fitted = new double[panel.YearCount];
        for (int s = 0; s < panel.StratumCount; s++)
        {
            var totals = new double[panel.YearCount];
            for (int k = 0; k < tracks.Length; k++)
            {
                for (int t = 0; t < fitted.Length; t++)
                {
                    fitted[t] = surface.Expected[panel.Cell(s, t) + k] * tracks[k].Values[t];
                    totals[t] += fitted[t];
                }

                AddSeries(surface, s, k, fitted);
            }

            FitLine(surface, s, totals);
        }

        for (int k = 0; k < tracks.Length; k++)
        {
            AddFactor(k, factorRows[k], surface.CauseExpected[k], observed: false, centring);
        }

        return Matrix.TryFactor();
    }

    public override void SolveLower(Span<double> x)
    {
        // A gradient in (alpha, beta, u, v) becomes one in (c0, c1, u, v).
        for (int start = 0; start < onLevel.Length; start += panel.BlockSize)
        {
            double determinant = Determinant(start);
            double level = (onSlope[start + 1] * x[start] - onSlope[start] * x[start + 1]) / determinant;
            double slope = (onLevel[start] * x[start + 1] - onLevel[start + 1] * x[start]) / determinant;
            Span<double> weights = x.Slice(start + 2, panel.BlockSize - 2);
            ShortVectors.AddScaled(weights, -level, onLevel.AsSpan(start + 2));
            ShortVectors.AddScaled(weights, -slope, onSlope.AsSpan(start + 2));
            x[start] = level;
            x[start + 1] = slope;
        }

        double[] byPlace = [.. x];
        for (int place = 0; place < rows.Length; place++)
        {
            x[rows[place]] = byPlace[place];
        }

        Matrix.SolveLower(x);
    }

    public override void SolveUpper(Span<double> x)
    {
        Matrix.SolveUpper(x);
        double[] byRow = [.. x];
        for (int place = 0; place < rows.Length; place++)
        {
            x[place] = byRow[rows[place]];
        }

        // Alpha and beta make up what the weights leave of c0 and c1.
        for (int start = 0; start < onLevel.Length; start += panel.BlockSize)
        {
            ReadOnlySpan<double> weights = x.Slice(start + 2, panel.BlockSize - 2);
            double level = x[start] - ShortVectors.Dot(weights, onLevel.AsSpan(start + 2));
            double slope = x[start + 1] - ShortVectors.Dot(weights, onSlope.AsSpan(start + 2));
            double determinant = Determinant(start);
            x[start] = (onSlope[start + 1] * level - onLevel[start + 1] * slope) / determinant;
            x[start + 1] = (onLevel[start] * slope - onSlope[start] * level) / determinant;
        }
    }

    private double Determinant(int start) => onLevel[start] * onSlope[start + 1] - onLevel[start + 1] * onSlope[start];

    /// <summary>
    /// Fills <see cref="rows"/>, and returns each row's first column. Priors tie causes to a stratum's lead, so it is
    /// in the border.
    /// </summary>
    private int[] Arrange(int[] leads)
    {
        var first = new List<int>();
        void Place(int place, int firstColumn)
        {
            rows[place] = first.Count;
            first.Add(firstColumn);
        }

        bool IsInBlock(int s, int k) => s < panel.StratumCount && k != 0 && k != leads[s];

        int movement = panel.Size;
        for (int k = 0; k < tracks.Length; k++)
        {
            int block = first.Count;
            foreach (int s in Enumerable.Range(0, panel.StratumCount).Where(s => IsInBlock(s, k)))
            {
                int level = first.Count;
                Place(s * panel.BlockSize + 2 * k, level);
                Place(s * panel.BlockSize + 2 * k + 1, level);
            }

            factorRows[k] = first.Count;
            foreach (double[] _ in tracks[k].Basis)
            {
                Place(movement++, block);
            }
        }

        for (int place = 0; place < panel.Size; place++)
        {
            if (!IsInBlock(place / panel.BlockSize, place % panel.BlockSize / 2))
            {
                Place(place, 0);
            }
        }

        return [.. first];
    }

    /// <summary>
    /// Adds the sum over years of fitted deaths times x x', where x is the gradient of one stratum and cause's log rho.
    /// </summary>
    private void AddSeries(AdditiveSurface surface, int s, int k, double[] fitted)
    {
        int start = s * panel.BlockSize;
        double[][] basis = tracks[k].Variance > 0 ? tracks[k].Basis : [];

        // The common line and the cause's own both have the gradient (1, T). The reference cause has none of its own.
        ReadOnlySpan<int> lines = k == 0 ? [start] : [start, start + 2 * k];
        (double count, double first) = Sums(fitted, null);
        (_, double second) = Sums(fitted, panel.WeightTimes);
        foreach (int line in lines)
        {
            Add(rows[line], rows[line], count);
            AddToLine(line, rows[line + 1], first, second);
            for (int q = 0; q < basis.Length; q++)
            {
                (double onOne, double onTime) = Sums(fitted, basis[q]);
                AddToLine(line, factorRows[k] + q, onOne, onTime);
            }
        }

        if (k > 0)
        {
            AddToLine(start, rows[start + 2 * k], count, first);
            AddToLine(start, rows[start + 2 * k + 1], first, second);
        }

        for (int t = 0; t < fitted.Length && panel.Model.CohortTerm; t++)
        {
            int cohort = rows[panel.CohortPlaces[s * panel.YearCount + t]];
            double slope = AdditiveLinks.LogSlope(surface.Rates[s * panel.YearCount + t]);
            double information = fitted[t] * slope;
            Add(cohort, cohort, information * slope);
            foreach (int line in lines)
            {
                AddToLine(line, cohort, information, information * panel.WeightTimes[t]);
            }

            for (int q = 0; q < basis.Length; q++)
            {
                Add(cohort, factorRows[k] + q, information * basis[q][t]);
            }
        }
    }

    /// <summary>The sums over years of fitted x and of fitted x T, where x is 1 if null.</summary>
    private (double OnOne, double OnTime) Sums(double[] fitted, double[]? x)
    {
        double onOne = 0;
        double onTime = 0;
        for (int t = 0; t < fitted.Length; t++)
        {
            double term = fitted[t] * (x?[t] ?? 1);
            onOne += term;
            onTime += term * panel.WeightTimes[t];
        }

        return (onOne, onTime);
    }

    private void AddToLine(int line, int row, double onOne, double onTime)
    {
        Add(rows[line], row, onOne);
        Add(rows[line + 1], row, onTime);
    }

    private void Add(int row, int column, double value) =>
        Matrix[Math.Max(row, column), Math.Min(row, column)] += value;

    /// <summary>
    /// Regresses each parameter's part in the common term on (1, T), weighted by the stratum's fitted deaths.
    /// </summary>
    private void FitLine(AdditiveSurface surface, int s, double[] totals)
    {
        double[] times = panel.WeightTimes;
        double least = LeastWeight * Math.Max(totals.Sum(), LeastWeight);
        double[] weights = Array.ConvertAll(totals, total => total + least);
        double count = weights.Sum();
        double middle = ShortVectors.Dot(weights, times) / count;
        double spread = weights.Zip(times, (weight, time) => weight * (time - middle) * (time - middle)).Sum();

        Span<double> level = panel.Block(onLevel, s);
        Span<double> slope = panel.Block(onSlope, s);
        level.Clear();
        slope.Clear();
        var common = new double[panel.BlockSize];
        for (int t = 0; t < times.Length; t++)
        {
            common[0] = AdditiveLinks.LogSlope(surface.Rates[s * times.Length + t]);
            common[1] = common[0] * panel.RateTimes[t];
            for (int k = 1; k < panel.CauseCount; k++)
            {
                common[2 * k] = -surface.Weights[panel.Cell(s, t) + k];
                common[2 * k + 1] = common[2 * k] * times[t];
            }

            double toSlope = weights[t] * (times[t] - middle) / spread;
            ShortVectors.AddScaled(slope, toSlope, common);
            ShortVectors.AddScaled(level, weights[t] / count - middle * toSlope, common);
        }
    }
}
