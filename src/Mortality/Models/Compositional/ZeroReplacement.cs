using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>A way to give a composition's zeros a positive value. A value delta is a share of the whole, so it applies after closure.</summary>
public sealed record ZeroReplacement
{
    private readonly string rule;
    private readonly double size;

    private ZeroReplacement(string rule, double size) => (this.rule, this.size) = (rule, size);

    /// <summary>Zeros become <paramref name="delta"/> and the other parts shrink in proportion, which keeps their ratios.</summary>
    /// <remarks>(0.5, 0.5, 0) at 0.01 gives (0.495, 0.495, 0.01).</remarks>
    public static ZeroReplacement Multiplicative(double delta) => new(nameof(Multiplicative), Require.Level(delta));

    /// <summary>Aitchison's rule for Z zeros among D parts: each becomes delta (Z + 1) (D - Z) / D^2, and the others all give up the same amount.</summary>
    public static ZeroReplacement Additive(double delta) => new(nameof(Additive), Require.Level(delta));

    /// <summary>Zeros become <paramref name="delta"/>, and the whole is closed again.</summary>
    public static ZeroReplacement Simple(double delta) => new(nameof(Simple), Require.Level(delta));

    /// <summary>Adds <paramref name="count"/> to every amount, zero or not, before closure: the posterior mean under a Dirichlet prior.</summary>
    public static ZeroReplacement PseudoCount(double count = 0.5) => new(nameof(PseudoCount), Require.Positive(count));

    /// <summary>The rule and its value, as Multiplicative(0.01).</summary>
    public override string ToString() => Invariant($"{rule}({size})");

    /// <summary>Positive amounts, on any scale, from amounts that are not negative.</summary>
    internal double[] Apply(double[] amounts)
    {
        double total = amounts.Sum(), zeros = amounts.Count(amount => amount == 0), share = size * (zeros + 1) / Math.Pow(amounts.Length, 2);
        if (total == 0 && rule != nameof(PseudoCount))
        {
            throw new ArgumentException($"No amount is above 0, so {this} has no whole to take a share of.");
        }

        double[] replaced = Array.ConvertAll(amounts, amount => rule switch
        {
            nameof(Multiplicative) => amount == 0 ? size : amount / total * (1 - zeros * size),
            nameof(Additive) => amount == 0 ? share * (amounts.Length - zeros) : amount / total - share * zeros,
            nameof(Simple) => amount == 0 ? size : amount / total,
            _ => amount + size,
        });
        return replaced.All(amount => amount > 0)
            ? replaced
            : throw new ArgumentException(Invariant($"{this} takes more for {zeros} zeros than the other parts can give. Use a smaller delta."));
    }
}
