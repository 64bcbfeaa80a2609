using Mortality.Numerics;
using static Mortality.Numerics.ShortVectors;

namespace Mortality.Models;

/// <summary>The exact curvature, as one block for each stratum, bordered by a few rows for each factor.</summary>
/// <remarks>Given the factors the strata are independent, so its cost is linear in the number of ages.</remarks>
internal sealed class CurvatureByAge : AdditiveCurvature
{
    private readonly AdditivePanel panel;
    private readonly AdditivePrior prior;
    private readonly FactorTrack[] tracks;
    private readonly int[] factorRows;

    // For one stratum and year, the gradient of log rho is a part that is common to all causes and a part for the cause's own u and v.
    private readonly double[] common, own, fitted;

    public CurvatureByAge(AdditivePanel panel, AdditivePrior prior, FactorTrack[] tracks)
        : base(tracks)
    {
        (this.panel, this.prior, this.tracks) = (panel, prior, tracks);
        factorRows = [.. tracks.Select((_, k) => panel.Size + tracks.Take(k).Sum(track => track.Basis.Length))];
        int[] first = [.. Enumerable.Range(0, factorRows[^1] + tracks[^1].Basis.Length)
            .Select(row => row < panel.StratumCount * panel.BlockSize ? row - row % panel.BlockSize : 0)];
        prior.Widen(first);
        Matrix = new(first);
        (common, own, fitted) = (new double[panel.BlockSize], new double[panel.BlockSize], new double[panel.CauseCount]);
    }

    protected override SkylineMatrix Matrix { get; }

    public override bool TryFactor(AdditiveSurface surface, bool observed, Func<int, int, double> centring)
    {
        Matrix.Clear();
        prior.AddPrecision(Matrix);
        for (int s = 0; s < panel.StratumCount; s++)
        {
            for (int t = 0; t < panel.YearCount; t++)
            {
                AddYear(surface, s, t, observed);
            }
        }

        for (int k = 0; k < tracks.Length; k++)
        {
            AddFactor(k, factorRows[k], surface.CauseExpected[k], observed, centring);
        }

        return Matrix.TryFactor();
    }

    private void AddYear(AdditiveSurface surface, int s, int t, bool observed)
    {
        int cell = panel.Cell(s, t), start = s * panel.BlockSize;
        ReadOnlySpan<double> weights = surface.Weights.AsSpan(cell, panel.CauseCount);
        double slope = AdditiveLinks.LogSlope(surface.Rates[s * panel.YearCount + t]), time = panel.WeightTimes[t], total = 0, deaths = 0;
        for (int k = 0; k < weights.Length; k++)
        {
            total += fitted[k] = surface.Expected[cell + k] * tracks[k].Values[t];
            deaths += panel.Deaths[cell + k];
            (common[2 * k], common[2 * k + 1], own[2 * k], own[2 * k + 1]) = (-weights[k], -weights[k] * time, fitted[k], fitted[k] * time);
        }

        (common[0], common[1], own[0], own[1]) = (slope, slope * panel.RateTimes[t], 0, 0);
        double residual = observed ? deaths - total : 0, bend = -residual * AdditiveLinks.LogCurvature(slope);
        AddRate(s, t, total, bend);
        for (int i = 2; i < common.Length; i++)
        {
            Span<double> row = Matrix.Row(start + i, start, i + 1);
            double ofRate = total * common[i] + own[i], ofWeights = ofRate - residual * common[i], ofOwn = common[i];
            row[0] += ofRate * common[0];
            row[1] += ofRate * common[1];
            for (int j = 2; j < row.Length; j++)
            {
                row[j] += ofWeights * common[j] + ofOwn * own[j];
            }

            double diagonal = own[i] - residual * common[i];
            row[i & ~1] += diagonal;
            row[i] += i % 2 == 1 ? diagonal * time : 0;
        }

        AddCoupling(s, t);
    }

    /// <summary>The rows of alpha, beta and gamma.</summary>
    private void AddRate(int s, int t, double total, double bend)
    {
        int start = s * panel.BlockSize;
        double slope = common[0], time = panel.RateTimes[t], information = total * slope * slope + bend;
        Matrix[start, start] += information;
        Matrix[start + 1, start] += information * time;
        Matrix[start + 1, start + 1] += information * time * time;
        if (panel.CohortPlaces[s * panel.YearCount + t] is >= 0 and var cohort)
        {
            Span<double> row = Matrix.Row(cohort, start, common.Length);
            AddScaled(row, slope * total, common);
            AddScaled(row, slope, own);
            row[0] += bend;
            row[1] += bend * time;
            Matrix[cohort, cohort] += information;
        }
    }

    private void AddCoupling(int s, int t)
    {
        int cohort = panel.CohortPlaces[s * panel.YearCount + t];
        for (int k = 0; k < tracks.Length; k++)
        {
            double[][] basis = tracks[k].Basis;
            for (int q = 0; q < basis.Length && tracks[k].Variance > 0; q++)
            {
                double polynomial = basis[q][t], scale = polynomial * fitted[k];
                Span<double> row = Matrix.Row(factorRows[k] + q, s * panel.BlockSize, common.Length);
                AddScaled(row, scale, common);
                row[2 * k] += polynomial * own[2 * k];
                row[2 * k + 1] += polynomial * own[2 * k + 1];
                if (cohort >= 0)
                {
                    Matrix[factorRows[k] + q, cohort] += scale * common[0];
                }
            }
        }
    }
}
