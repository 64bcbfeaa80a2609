namespace Mortality;

/// <summary>Warnings that are found when first read. A model's can cost a long forecast, which backtests and refits never need.</summary>
internal sealed class LazyWarnings(Func<IEnumerable<MortalityWarning>> find)
{
    private readonly Lazy<IReadOnlyList<MortalityWarning>> found = new(() => find().Once(), LazyThreadSafetyMode.PublicationOnly);

    public IReadOnlyList<MortalityWarning> List => found.Value;

    /// <summary>Null stands for no warnings, so that rates without any pay nothing.</summary>
    public static LazyWarnings? Of(IReadOnlyList<MortalityWarning> warnings) => warnings.Count == 0 ? null : new(() => warnings);

    /// <summary>The warnings that <paramref name="change"/> makes of these.</summary>
    public LazyWarnings Select(Func<IReadOnlyList<MortalityWarning>, IEnumerable<MortalityWarning>> change) => new(() => change(List));

    /// <summary>The warnings of both.</summary>
    public static LazyWarnings? Join(LazyWarnings? one, LazyWarnings? other) =>
        one is null || other is null ? one ?? other : new(() => one.List.Concat(other.List));
}
