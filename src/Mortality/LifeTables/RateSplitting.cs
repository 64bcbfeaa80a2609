using System.Numerics.Tensors;
using Mortality.Numerics;

namespace Mortality;

/// <summary>Spreads each group's rates over its single years, along each cause's own slope with age.</summary>
/// <remarks>
/// Within a group m(x, c) = k(c) exp(b(c) x). The slope b is the harmonic mean of the slopes of the log rate to the two neighbours,
/// and 0 at a peak or a trough. The level k gives back the group's central rate on the years lived at each age.
/// </remarks>
internal static class RateSplitting
{
    private const int MostIterations = 200;
    private const double Tolerance = 1e-15;

    public static MortalityRates Split(MortalityRates rates)
    {
        Layout grouped = rates.Layout, single = grouped.With(ages: rates.Ages.ToSingleYears());
        var cells = new double[single.Size];
        for (int t = 0; t < rates.Years.Count; t++)
        {
            double[] centres = [.. rates.Ages.Select((group, a) => Centre(group, grouped.SumCauses(rates.RateCells, grouped.At(a, t))))];
            for (int a = 0; a < rates.Ages.Count; a++)
            {
                double[][] byCause = SplitGroup(rates, a, t, centres);
                for (int c = 0; c < byCause.Length; c++)
                {
                    byCause[c].CopyTo(cells, single.At(rates.Ages[a].Start - rates.Ages.Start, t, c));
                }
            }
        }

        return rates.Derive(single, cells);
    }

    /// <summary>The mean age of the years lived in a closed group: about its middle, less m n^2 / 12 for those who die on the way.</summary>
    private static double Centre(AgeGroup group, double rate)
    {
        double width = group.Width;
        return group.Start + width / 2 - (double.IsNaN(rate) ? 0 : Math.Min(rate * width * width / 12, width / 4));
    }

    /// <summary>The rates of one group and year, by cause and then single age.</summary>
    private static double[][] SplitGroup(MortalityRates rates, int a, int t, double[] centres)
    {
        Layout layout = rates.Layout;
        int width = rates.Ages[a].IsOpen ? 1 : (int)rates.Ages[a].Width;
        bool isLevel = width == 1 || rates.FormAt(layout.At(a, t)) == RateForm.CertainDeath;
        var given = new double[layout.Causes.Count];
        var split = new double[given.Length][];
        for (int c = 0; c < given.Length; c++)
        {
            given[c] = rates.RateCells[layout.At(a, t, c)];
            double growth = isLevel ? 1 : Math.Exp(Slope(rates, a, t, c, centres));
            split[c] = new double[width];
            split[c][0] = given[c];
            for (int k = 1; k < width; k++)
            {
                split[c][k] = split[c][k - 1] * growth;
            }
        }

        if (!isLevel)
        {
            MatchCentralRates(split, given);
        }

        return split;
    }

    private static double Slope(MortalityRates rates, int a, int t, int c, double[] centres)
    {
        double? To(int other)
        {
            if (other < 0 || other >= rates.Ages.Count || rates.Ages[other].IsOpen)
            {
                return null;
            }

            double ratio = rates.RateCells[rates.Layout.At(other, t, c)] / rates.RateCells[rates.Layout.At(a, t, c)];
            return ratio is > 0 and < double.PositiveInfinity ? Math.Log(ratio) / (centres[other] - centres[a]) : null;
        }

        return (To(a - 1), To(a + 1)) switch
        {
            (double below, double above) => below * above > 0 ? 2 * below * above / (below + above) : 0,
            var (below, above) => below ?? above ?? 0,
        };
    }

    /// <summary>Scales each cause until sum(L m) / sum(L) is its given rate. The years lived L depend on the rates, so it iterates.</summary>
    private static void MatchCentralRates(double[][] split, double[] given)
    {
        var lived = new double[split[0].Length];
        double change = double.PositiveInfinity;
        for (int iteration = 0; iteration < MostIterations && change > Tolerance; iteration++)
        {
            double alive = 1, allLived = 0;
            for (int k = 0; k < lived.Length; k++)
            {
                double force = 0;
                foreach (double[] cause in split)
                {
                    force += double.IsNaN(cause[k]) ? 0 : cause[k];
                }

                lived[k] = force > 0 ? -alive * Accurate.ExpM1(-force) / force : alive;
                allLived += lived[k];
                alive *= Math.Exp(-force);
            }

            change = 0;
            for (int c = 0; c < split.Length; c++)
            {
                if (given[c] > 0)
                {
                    double factor = given[c] * allLived / TensorPrimitives.Dot<double>(split[c], lived);
                    TensorPrimitives.Multiply<double>(split[c], factor, split[c]);
                    change = Math.Max(change, Math.Abs(factor - 1));
                }
            }
        }
    }
}
