namespace Mortality.Aggregation;

/// <summary>The mean and the second and third central moments.</summary>
internal readonly record struct Moments(double Mean, double Variance, double Third)
{
    /// <summary>Of the sum of independent losses.</summary>
    public Moments Plus(Moments other) => new(Mean + other.Mean, Variance + other.Variance, Third + other.Third);

    public Moments Times(double factor) => new(Mean * factor, Variance * factor * factor, Third * factor * factor * factor);

    /// <summary>Of the mixture that gives <paramref name="other"/> this <paramref name="share"/>.</summary>
    public Moments Mix(Moments other, double share)
    {
        double gap = other.Mean - Mean, rest = 1 - share, both = share * rest;
        return new(
            rest * Mean + share * other.Mean,
            rest * Variance + share * other.Variance + both * gap * gap,
            rest * Third + share * other.Third + both * gap * (3 * (other.Variance - Variance) + (rest - share) * gap * gap));
    }

    /// <summary>After every probability above 0 is multiplied by <paramref name="scale"/>: a mixture with 0, whose share may be negative.</summary>
    public Moments ZeroModified(double scale)
    {
        Moments mixed = default(Moments).Mix(this, scale);

        // A loss that has become certain has a variance of 0 up to rounding, of either sign.
        return scale == 1 ? this : mixed.Variance > 1e-15 * scale * Variance ? mixed : new(mixed.Mean, 0, 0);
    }
}
