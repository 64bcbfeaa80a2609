using System.Collections;
using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>Positive parts that add up to 1, with Aitchison's operations on them. See Guan (2014), chapter 2.</summary>
/// <remarks>Operations work on the log-ratios, so a part too small for a double reads as 0 but is not lost.</remarks>
public sealed class Composition : IReadOnlyList<double>
{
    private readonly double[] parts, clr;

    private Composition(IEnumerable<double> logs)
    {
        double[] values = [.. logs];
        if (values.Length == 0 || !double.IsFinite(values.Sum(Math.Abs)))
        {
            throw new ArgumentException(values.Length == 0 ? "A composition needs at least one part." : "A log-ratio is not finite. Use smaller values.");
        }

        double mean = values.Average(), top = values.Max(), total = values.Sum(value => Math.Exp(value - top));
        (clr, parts) = (Array.ConvertAll(values, value => value - mean), Array.ConvertAll(values, value => Math.Exp(value - top) / total));
    }

    /// <summary>The number of parts.</summary>
    public int Count => parts.Length;

    /// <summary>The centred log-ratios: the log of each part over the geometric mean of the parts. They add up to 0.</summary>
    public IReadOnlyList<double> Clr => clr.AsReadOnly();

    /// <summary>The part at a position, from 0.</summary>
    public double this[int index] => parts[Require.Between(index, 0, Count - 1)];

    /// <summary>The closure of <paramref name="amounts"/>: each over their sum. (2, 6) gives (0.25, 0.75).</summary>
    /// <param name="amounts">Positive amounts on any scale.</param>
    /// <param name="zeros">What to do with amounts of 0, which have no log-ratio. Without it they are refused.</param>
    public static Composition Close(IEnumerable<double> amounts, ZeroReplacement? zeros = null)
    {
        ArgumentNullException.ThrowIfNull(amounts);
        double[] values = [.. amounts];
        if (Array.FindIndex(values, value => !(value > 0 && double.IsFinite(value)) && !(value == 0 && zeros is not null)) is >= 0 and var bad)
        {
            throw new ArgumentException(
                Invariant($"The amount at position {bad} is {values[bad]}. Amounts are finite and above 0; for zeros, give a ZeroReplacement."), nameof(amounts));
        }

        return new((zeros?.Apply(values) ?? values).Select(value => Math.Log(value)));
    }

    /// <summary>The inverse of <see cref="Clr"/>: the closure of the exponentials. Adding a constant to every value changes nothing.</summary>
    public static Composition FromClr(IEnumerable<double> logRatios) => new(logRatios ?? throw new ArgumentNullException(nameof(logRatios)));

    /// <summary>The closure of each part's geometric mean, which has the least squared <see cref="Distance"/> to the compositions.</summary>
    public static Composition Centre(IEnumerable<Composition> compositions)
    {
        ArgumentNullException.ThrowIfNull(compositions);
        Composition[] all = [.. compositions];
        return all.Length > 0
            ? all.Aggregate((sum, next) => sum.Perturb(next)).Power(1.0 / all.Length)
            : throw new ArgumentException("There are no compositions. Give one or more.", nameof(compositions));
    }

    /// <summary>Compositional addition: the closure of the products of the parts.</summary>
    public Composition Perturb(Composition other) => new(Pairs(other).Select(pair => pair.First + pair.Second));

    /// <summary>Compositional subtraction: the closure of these parts over those of <paramref name="other"/>.</summary>
    public Composition InversePerturb(Composition other) => new(Pairs(other).Select(pair => pair.First - pair.Second));

    /// <summary>Compositional multiplication: the closure of the parts raised to <paramref name="exponent"/>.</summary>
    public Composition Power(double exponent)
    {
        Require.Finite(exponent);
        return new(clr.Select(value => exponent * value));
    }

    /// <summary>Aitchison's distance: the Euclidean distance between the centred log-ratios.</summary>
    public double Distance(Composition other) => Math.Sqrt(Pairs(other).Sum(pair => Math.Pow(pair.First - pair.Second, 2)));

    /// <inheritdoc/>
    public IEnumerator<double> GetEnumerator() => parts.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The parts, as (0.25, 0.75).</summary>
    public override string ToString() => $"({string.Join(", ", parts.Select(part => Invariant($"{part:G6}")))})";

    private IEnumerable<(double First, double Second)> Pairs(Composition other)
    {
        ArgumentNullException.ThrowIfNull(other);
        return other.Count == Count
            ? clr.Zip(other.clr)
            : throw new ArgumentException(Invariant($"The compositions have {Count} and {other.Count} parts. They must have the same number."), nameof(other));
    }
}
