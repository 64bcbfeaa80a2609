using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>The random futures around one central forecast.</summary>
/// <remarks>
/// The total and the causes are calibrated apart, and each path's causes are made to add up to its total. Life
/// expectancy thus has the errors of the all-cause backtests, however those of the causes offset or reinforce each
/// other.
/// </remarks>
internal sealed class ErrorFan
{
    private readonly Layout future;
    private readonly int gap;
    private readonly double[] central, totals;
    private readonly ErrorScales totalScales;
    private readonly ErrorScales? causeScales;

    /// <summary>
    /// Each cause's regression on the error of the total, if the causes err independently. Moving them in these
    /// proportions to a given total is conditioning a normal vector on its sum: a bad year for all deaths falls on
    /// the large and volatile causes, and spares the steady ones.
    /// </summary>
    private readonly double[] pulls;

    public ErrorFan(ErrorModel errors, MortalityRates forecast)
    {
        future = forecast.Layout;
        gap = errors.Gap;
        central = forecast.RateCells;
        totals = future.FillPlane((a, t) => future.SumCauses(central, future.At(a, t)));
        totalScales = new(errors.Record.Total, errors.OfTotal, errors.IsFiltered, totals[..future.Ages.Count]);
        pulls = new double[future.Size];
        if (errors.Record.ByCause is PastErrors byCause)
        {
            double[] opening = future.Cut(central, future.SelectYears(future.Years.First, future.Years.First));
            causeScales = new(byCause, errors.OfCauses, errors.IsFiltered, opening);
            for (int t = 0; t < future.Years.Count; t++)
            {
                FindPulls(t, causeScales.Variances(gap + t + 1));
            }
        }
    }

    /// <summary>
    /// The variance over paths of each log rate in the year at position <paramref name="t"/>, by cause and then age.
    /// </summary>
    /// <remarks>It is exact for one cause, and holds to first order in the errors for several.</remarks>
    public double[] Variances(int t)
    {
        double[] ofTotal = totalScales.Variances(gap + t + 1);
        if (causeScales is null)
        {
            return ofTotal;
        }

        // With V the variance of the causes' sum and T that of the total, a cause's v becomes v + pull^2 (T - V).
        double[] variances = causeScales.Variances(gap + t + 1);
        int ages = future.Ages.Count;
        for (int a = 0; a < ages; a++)
        {
            double ofSum = VarianceOfSum(a, t, variances);
            for (int c = 0; c < future.Causes.Count; c++)
            {
                double pull = pulls[future.At(a, t, c)];
                variances[c * ages + a] += pull * pull * (ofTotal[a] - ofSum);
            }
        }

        return variances;
    }

    /// <summary>The cells of one path.</summary>
    /// <param name="random">The path's own stream.</param>
    /// <param name="shared">A stream that the other sex's path reads too; null for none.</param>
    public double[] Draw(RandomStream random, RandomStream? shared = null)
    {
        var total = new ErrorPath(totalScales, gap, random, shared);
        ErrorPath? causes = causeScales is null ? null : new(causeScales, gap, random, null);
        var rates = new double[future.Size];
        for (int t = 0; t < future.Years.Count; t++)
        {
            total.Advance();
            causes?.Advance();
            for (int a = 0; a < future.Ages.Count; a++)
            {
                int place = future.At(a, t);
                double wanted = totals[place] * Math.Exp(total.Errors[a]);
                if (causes is null || totals[place] == 0)
                {
                    rates[place] = wanted;
                }
                else
                {
                    Condition(rates, a, place, causes.Errors, total.Errors[a]);
                    Reconciliation.Scale(future, rates, place, wanted);
                }
            }
        }

        return rates;
    }

    /// <summary>
    /// Sets the causes at one place from their errors, pulled so that to first order they give the total's.
    /// </summary>
    private void Condition(double[] rates, int a, int place, double[] errors, double totalError)
    {
        int ages = future.Ages.Count, plane = future.PlaneSize;
        double shortfall = totalError;
        for (int i = place, e = a; i < rates.Length; i += plane, e += ages)
        {
            shortfall -= central[i] / totals[place] * errors[e];
        }

        for (int i = place, e = a; i < rates.Length; i += plane, e += ages)
        {
            rates[i] = central[i] * Math.Exp(errors[e] + pulls[i] * shortfall);
        }
    }

    private void FindPulls(int t, double[] variances)
    {
        int ages = future.Ages.Count;
        for (int a = 0; a < ages; a++)
        {
            double ofSum = VarianceOfSum(a, t, variances);
            for (int c = 0; ofSum > 0 && c < future.Causes.Count; c++)
            {
                pulls[future.At(a, t, c)] = Share(a, t, c) * variances[c * ages + a] / ofSum;
            }
        }
    }

    private double VarianceOfSum(int a, int t, double[] variances)
    {
        double sum = 0;
        for (int c = 0; c < future.Causes.Count; c++)
        {
            double share = Share(a, t, c);
            sum += share * share * variances[c * future.Ages.Count + a];
        }

        return sum;
    }

    private double Share(int a, int t, int c)
    {
        double total = totals[future.At(a, t)];
        return total > 0 ? central[future.At(a, t, c)] / total : 0;
    }
}
