using System.Numerics.Tensors;

namespace Mortality.Models;

/// <summary>The expected deaths rho at one value of theta, and the gradient that follows from them. It is working space for one thread.</summary>
internal sealed class AdditiveSurface(AdditivePanel panel)
{
    /// <summary>The all-cause rate, by stratum and then year.</summary>
    public double[] Rates { get; } = new double[panel.StratumCount * panel.YearCount];

    public double[] Weights { get; } = new double[panel.Deaths.Length];

    /// <summary>Rho, by cell.</summary>
    public double[] Expected { get; } = new double[panel.Deaths.Length];

    /// <summary>Rho summed over the strata, by cause and year.</summary>
    public double[][] CauseExpected { get; } = panel.ByCauseAndYear();

    /// <summary>The sum of n log(m w): the part of the log-likelihood that depends on theta and not on the factors.</summary>
    public double DeathsTerm { get; private set; }

    public void MoveTo(double[] theta)
    {
        int causes = panel.CauseCount, years = panel.YearCount;
        for (int s = 0; s < panel.StratumCount; s++)
        {
            ReadOnlySpan<double> block = panel.Block(theta, s);
            for (int t = 0; t < years; t++)
            {
                int cohort = panel.CohortPlaces[s * years + t];
                Rates[s * years + t] = AdditiveLinks.Laplace(block[0] + block[1] * panel.RateTimes[t] + (cohort < 0 ? 0 : theta[cohort]));
                AdditiveLinks.Scores(block, panel.WeightTimes[t], Weights.AsSpan(panel.Cell(s, t), causes));
            }
        }

        DeathsTerm = TensorPrimitives.Dot<double>(panel.Deaths, Weights);
        TensorPrimitives.Exp<double>(Weights, Weights);
        Array.ForEach(CauseExpected, sums => Array.Clear(sums));
        for (int row = 0; row < Rates.Length; row++)
        {
            Normalise(row);
        }
    }

    /// <summary>The gradient in theta of the Poisson log-likelihood when the factors, by cause and year, are held at <paramref name="factors"/>.</summary>
    public void Gradient(double[][] factors, double[] gradient)
    {
        Array.Clear(gradient);
        int causes = panel.CauseCount, years = panel.YearCount;
        Span<double> residuals = new double[causes];
        for (int row = 0; row < Rates.Length; row++)
        {
            (int s, int t) = Math.DivRem(row, years);
            ReadOnlySpan<double> deaths = panel.Deaths.AsSpan(row * causes, causes), expected = Expected.AsSpan(row * causes, causes);
            ReadOnlySpan<double> weights = Weights.AsSpan(row * causes, causes);
            double total = 0, time = panel.WeightTimes[t];
            for (int k = 0; k < causes; k++)
            {
                total += residuals[k] = deaths[k] - expected[k] * factors[k][t];
            }

            Span<double> block = panel.Block(gradient, s);
            double level = total * AdditiveLinks.LogSlope(Rates[row]);
            block[0] += level;
            block[1] += level * panel.RateTimes[t];
            if (panel.CohortPlaces[row] is >= 0 and var cohort)
            {
                gradient[cohort] += level;
            }

            for (int k = 1; k < causes; k++)
            {
                double share = residuals[k] - total * weights[k];
                block[2 * k] += share;
                block[2 * k + 1] += share * time;
            }
        }
    }

    private void Normalise(int row)
    {
        int causes = panel.CauseCount, t = row % panel.YearCount;
        Span<double> weights = Weights.AsSpan(row * causes, causes), expected = Expected.AsSpan(row * causes, causes);
        ReadOnlySpan<double> deaths = panel.Deaths.AsSpan(row * causes, causes), exposure = panel.Exposure.AsSpan(row * causes, causes);
        double sum = 0, allDeaths = 0, rate = Rates[row];
        for (int k = 0; k < causes; k++)
        {
            sum += weights[k];
            allDeaths += deaths[k];
        }

        double scale = 1 / sum;
        DeathsTerm += allDeaths > 0 ? allDeaths * Math.Log(rate * scale) : 0;
        for (int k = 0; k < causes; k++)
        {
            weights[k] *= scale;
            CauseExpected[k][t] += expected[k] = exposure[k] * rate * weights[k];
        }
    }
}
