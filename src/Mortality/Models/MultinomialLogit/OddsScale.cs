using System.Numerics.Tensors;
using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>
/// One age group's step between central rates and the odds of dying in it. It is the same in every year, so the way back
/// inverts the way in. Each cause has the same share of the odds as of the rate.
/// </summary>
/// <param name="Width">The years that a life has to survive.</param>
/// <param name="Fraction">Chiang's a; null for a constant force.</param>
internal readonly record struct OddsScale(double Width, double? Fraction)
{
    private const double WidestOpenStep = 5;

    /// <summary>The scale of each group. Nobody survives an open group, so it takes a step as long as the group before it.</summary>
    public static OddsScale[] For(AgeGrid ages, LifeTableConvention convention, double firstRate, List<FitNote> notes)
    {
        double? infantRate = ages[0] is { Start: 0, End: 1 } ? firstRate : null;
        var scales = new OddsScale[ages.Count];
        for (int a = 0; a < scales.Length; a++)
        {
            AgeGroup group = ages[a];
            if (group.IsOpen)
            {
                group = new(group.Start, group.Start + (int)Math.Min(a > 0 ? ages[a - 1].Width : 1, WidestOpenStep));
                notes.Add(new(FitNoteKind.Fallback, null, Invariant(
                    $"Nobody survives the open group {ages[a]}, so its odds are those of dying within {group.Width} year(s) at its central rate.")));
            }

            scales[a] = new(group.Width, convention.Fraction(group, infantRate));
        }

        return scales;
    }

    /// <summary>Whether anybody survives at this all-cause rate.</summary>
    public bool Admits(double rate) => double.IsFinite(Odds(rate)) && Odds(rate) >= 0;

    /// <summary>The odds of dying from any cause, over the all-cause rate. Years lived, divided by this, are the survivors.</summary>
    public double OddsPerRate(double rate) => rate > 0 ? Odds(rate) / rate : Width;

    /// <summary>Turns the log-odds of every cause into central rates, in place. Neither -infinity nor 1000 is too extreme.</summary>
    public void ToRates(Span<double> logOdds)
    {
        double logTotal = ToShares(logOdds);
        double hazard = Fraction is double a ? 1 / (a + Math.Exp(-logTotal)) : LogScale.OnePlus(logTotal);
        TensorPrimitives.Multiply(logOdds, hazard / Width, logOdds);
    }

    /// <summary>Turns log-odds into shares of the total odds, in place, and returns the logarithm of that total.</summary>
    public static double ToShares(Span<double> logOdds)
    {
        double top = TensorPrimitives.Max<double>(logOdds), sum = 0;
        if (double.IsNegativeInfinity(top))
        {
            logOdds.Clear();
            return top;
        }

        foreach (ref double value in logOdds)
        {
            sum += value = Math.Exp(value - top);
        }

        TensorPrimitives.Divide(logOdds, sum, logOdds);
        return top + Math.Log(sum);
    }

    private double Odds(double rate) => Fraction is double a ? Width * rate / (1 - a * Width * rate) : Accurate.ExpM1(Width * rate);
}
