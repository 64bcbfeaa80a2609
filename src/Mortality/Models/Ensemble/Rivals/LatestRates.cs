namespace Mortality.Models;

/// <summary>The latest known rate of every cell, as it stood in each year.</summary>
internal sealed class LatestRates
{
    /// <param name="data">Data in which every cause has a known cell.</param>
    public LatestRates(MortalityData data)
    {
        Layout layout = data.Layout;
        double[] rates = [.. data.Rates.RateCells];
        int ages = layout.Ages.Count, years = layout.Years.Count;
        for (int c = 0; c < layout.Causes.Count; c++)
        {
            double[] first = [.. layout.Ages.Select((_, a) =>
                Enumerable.Range(0, years).Select(t => rates[layout.At(a, t, c)])
                    .FirstOrDefault(double.IsFinite, double.NaN))];
            int[] seen = [.. Enumerable.Range(0, ages).Where(a => double.IsFinite(first[a]))];
            for (int t = 0; t < years; t++)
            {
                foreach (int a in seen.Where(a => double.IsNaN(rates[layout.At(a, t, c)])))
                {
                    rates[layout.At(a, t, c)] = t == 0 ? first[a] : rates[layout.At(a, t - 1, c)];
                }

                foreach (int a in Enumerable.Range(0, ages).Where(a => double.IsNaN(first[a])))
                {
                    rates[layout.At(a, t, c)] = rates[layout.At(seen.MinBy(b => Math.Abs(b - a)), t, c)];
                }
            }
        }

        Rates = new(layout, rates);
    }

    public MortalityRates Rates { get; }

    /// <summary>The rates as they stand in <paramref name="next"/>, the one year after the data.</summary>
    public MortalityRates After(MortalityData next) => new(next.Layout, next.Layout.Fill((a, _, c) =>
    {
        double rate = next.Rates.RateCells[next.Layout.At(a, 0, c)];
        return double.IsNaN(rate) ? Rates.RateCells[Rates.Layout.At(a, Rates.Years.Count - 1, c)] : rate;
    }));

    public MortalityRates Project(int origin, int years)
    {
        Layout future = Rates.Layout.With(years: new(origin + 1, origin + years));
        int t = Rates.Years.IndexOf(origin);
        return new(future, future.Fill((a, _, c) => Rates.RateCells[Rates.Layout.At(a, t, c)]));
    }
}
