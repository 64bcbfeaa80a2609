namespace Mortality.Aggregation;

/// <summary>A portfolio as it was aggregated, and its weight in a mixture.</summary>
internal sealed record Book(double Weight, RoundedModel Rounded, Factor[] Factors, double? Resolution, AggregationOptions Options)
{
    /// <summary>The sizes, in steps of <paramref name="step"/> loss units, among which the book shares out an amount's intensity.</summary>
    /// <remarks>An amount that is in the book is already on a step after rounding. Any other is interpolated between steps.</remarks>
    public IEnumerable<(double Size, double Share)> Place(double amount, double step)
    {
        IEnumerable<(double Size, double Share)> amounts = Resolution is double resolution
            ? Split(new(resolution), (amount, 1)).Select(part => (new Rounder(resolution).Money(part.Size), part.Share))
            : [(amount, 1)];
        return amounts.SelectMany(part => Split(Rounded.Rounder, part)).SelectMany(part => Split(new(step), part));
    }

    private static (double Size, double Share)[] Split(Rounder rounder, (double Size, double Share) part)
    {
        (double size, double share, double nextShare) = rounder.Split(part.Size);
        return Array.FindAll<(double Size, double Share)>([(size, part.Share * share), (size + 1, part.Share * nextShare)], item => item.Size * item.Share > 0);
    }
}
