using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>Makes forecasts by cause agree with a forecast of all causes together.</summary>
/// <remarks>Summed forecasts by cause drift upwards, because the cause that falls slowest, or rises, comes to outweigh the others.</remarks>
public static class Reconciliation
{
    /// <summary>
    /// Scales the causes at each age and year, keeping their shares, so that they add up to the total
    /// of <paramref name="allCause"/>.
    /// </summary>
    /// <param name="rates">Rates by cause.</param>
    /// <param name="allCause">Rates for the same ages and at least the same years. If they have several causes, their sum is used.</param>
    /// <param name="weight">1 meets that total, 0 changes nothing, and between them the new total is the weighted geometric mean of the two.</param>
    /// <remarks>Causes of 0.01 and 0.03, reconciled to 0.02, become 0.005 and 0.015.</remarks>
    /// <exception cref="ArgumentException">The ages or years do not match, or every cause is 0 where the total is not.</exception>
    /// <exception cref="MissingDataException">A rate is missing.</exception>
    public static MortalityRates ReconcileTo(this MortalityRates rates, MortalityRates allCause, double weight = 1)
    {
        ArgumentNullException.ThrowIfNull(rates);
        ArgumentNullException.ThrowIfNull(allCause);
        Require.Probability(weight);
        Layout layout = rates.Layout;
        if (!rates.Ages.Equals(allCause.Ages) || !allCause.Years.Contains(rates.Years.First) || !allCause.Years.Contains(rates.Years.Last))
        {
            throw new ArgumentException(
                $"Rates for {layout} cannot be reconciled to rates for {allCause.Layout}. Give the same ages and at least the same years.",
                nameof(allCause));
        }

        double[] cells = [.. rates.RateCells];
        int offset = allCause.Layout.Find(rates.Ages.Start, rates.Years.First);
        for (int place = 0; place < layout.PlaneSize; place++)
        {
            double own = Cells.ReadTotal(cells, "the rate", layout, place);
            double total =
                Math.Pow(own, 1 - weight) * Math.Pow(Cells.ReadTotal(allCause.RateCells, "the rate", allCause.Layout, offset + place), weight);
            if (own > 0)
            {
                Scale(layout, cells, place, total);
            }
            else if (total > 0)
            {
                throw new ArgumentException(
                    $"Every cause is 0 for {layout.Describe(place, withCause: false)}, so there are no shares to keep. Use wider age groups.",
                    nameof(rates));
            }
        }

        return MortalityRates.Computed(layout, cells, "Reconciliation").WithWarnings(rates.WarningSource).WithWarnings(allCause.WarningSource);
    }

    /// <summary>Scales the causes at one place of the plane, whose sum is above 0, to <paramref name="total"/>.</summary>
    internal static void Scale(Layout layout, double[] cells, int place, double total)
    {
        double sum = layout.SumCauses(cells, place);
        for (int i = place; i < cells.Length; i += layout.PlaneSize)
        {
            cells[i] = cells[i] / sum * total;
        }
    }
}
