using Mortality.Numerics;

namespace Mortality.Charts;

/// <summary>The size and the words of a <see cref="Chart"/>. Text is shown as it is written, never read as markup.</summary>
public sealed record ChartOptions
{
    /// <summary>The width in pixels, from 320 to 10,000. In a narrower page the chart shrinks to fit.</summary>
    public int Width { get; init => field = Require.Between(value, 320, 10_000, nameof(Width)); } = 760;

    /// <summary>The height in pixels, from 200 to 10,000; null to suit the content. It grows if the text and the panels would not fit.</summary>
    public int? Height { get; init => field = value is int pixels ? Require.Between(pixels, 200, 10_000, nameof(Height)) : null; }

    /// <summary>The heading; null for the chart's own. If it is empty none is drawn, and screen readers get the chart's own.</summary>
    public string? Title { get; init; }

    /// <summary>Text under the chart, such as the source or "Simulated data". The chart's own notes follow it.</summary>
    public string? Caption { get; init; }

    /// <summary>Warnings to show under the chart, beside those that its rates or tables bring.</summary>
    public IReadOnlyList<MortalityWarning> Warnings
    {
        get;
        init => field = ValueList.Of(value ?? throw new ArgumentNullException(nameof(Warnings)));
    } = ValueList.Of<MortalityWarning>([]);

    /// <summary>Rewrites a warning's text for the chart's readers, as by translating it; null to show it as it is.</summary>
    public Func<string, string>? RewordWarning { get; init; }
}
