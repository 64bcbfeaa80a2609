using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;

namespace Mortality.Charts;

/// <summary>What an axis counts.</summary>
internal enum ScaleKind
{
    /// <summary>Any amount, with thousands separators.</summary>
    Number,

    /// <summary>Years and ages: whole steps and no separators.</summary>
    Whole,

    /// <summary>The values are base-10 logarithms, and the labels are the amounts.</summary>
    Log,
}

/// <summary>The least and the greatest of some values.</summary>
internal readonly record struct Extent(double Low, double High)
{
    public static Extent Empty => new(double.PositiveInfinity, double.NegativeInfinity);

    public double Length => High - Low;

    public Extent With(double value) => With(new Extent(value, value));

    public Extent With(Extent other) => new(Math.Min(Low, other.Low), Math.Max(High, other.High));
}

/// <summary>The range, ticks and labels of one axis. They are settled before drawing, so that panels can line up their margins.</summary>
internal sealed record Scale(ScaleKind Kind, Extent Range, double Step)
{
    public const double FontSize = 11;

    public double LabelWidth => Math.Max(Lettering.Width(Label(Range.Low), FontSize), Lettering.Width(Label(Range.High), FontSize));

    /// <summary>A vertical scale. It is rounded outwards to its ticks, unless it counts ages.</summary>
    public static Scale Upright(ScaleKind kind, Extent data, double pixels)
    {
        Scale scale = Fit(kind, data, Math.Clamp(pixels / 22, 2, 8));
        double unit = kind == ScaleKind.Log ? 1 : scale.Step;

        // A slight dip below 0 is not worth a whole step.
        double low = scale.Range.Low / unit is < 0 and > -0.25 ? -0.25 : Math.Floor(scale.Range.Low / unit + 1e-9);
        return kind == ScaleKind.Whole ? scale : scale with { Range = new(low * unit, Math.Ceiling(scale.Range.High / unit - 1e-9) * unit) };
    }

    /// <summary>A horizontal scale, with as many ticks as its labels have room for.</summary>
    public static Scale Across(ScaleKind kind, Extent data, double pixels) =>
        Fit(kind, data, Math.Clamp(pixels / (Fit(kind, data, 12).LabelWidth + 9), 1, Math.Clamp(pixels / 52, 4.5, 12)));

    /// <summary>The least of 1, 2 or 5 times a power of ten that is at least <paramref name="least"/>.</summary>
    public static double RoundStep(double least)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        return power * (least / power) switch { <= 1 + 1e-9 => 1, <= 2 + 1e-9 => 2, <= 5 + 1e-9 => 5, _ => 10 };
    }

    /// <summary>An amount with thousands separators, to the digit of <paramref name="precision"/>; with an exponent if that would be very long.</summary>
    public static string Amount(double value, double precision)
    {
        int decimals = Math.Max(0, (int)Math.Ceiling(-Math.Log10(precision) - 1e-9));
        return decimals > 9 || Math.Abs(value) >= 1e15
            ? (Math.Abs(value) < precision / 2 ? 0 : value).ToString("G10", CultureInfo.InvariantCulture)
            : (Math.Round(value, decimals) + 0.0).ToString(Invariant($"N{decimals}"), CultureInfo.InvariantCulture);
    }

    public string Label(double value) => Kind switch
    {
        ScaleKind.Whole => Invariant($"{(long)Math.Round(value)}"),
        ScaleKind.Log => Amount(Math.Pow(10, Math.Round(value)), Math.Pow(10, Math.Round(value))),
        _ => Amount(value, Step),
    };

    public LinearAxis ToAxis(AxisPosition position) => new()
    {
        Position = position,
        Minimum = Range.Low,
        Maximum = Range.High,
        MajorStep = Step,
        MinorStep = Step,
        LabelFormatter = Label,
        FontSize = FontSize,
        TextColor = Palette.Muted,
        TicklineColor = Palette.Grey,
        MajorTickSize = position == AxisPosition.Bottom ? 4 : 0,
        MinorTickSize = 0,
        AxisTickToLabelDistance = position == AxisPosition.Bottom ? 2 : 5,
        AxislineStyle = position == AxisPosition.Bottom ? LineStyle.Solid : LineStyle.None,
        AxislineColor = Palette.Grey,
        MajorGridlineStyle = position == AxisPosition.Left ? LineStyle.Solid : LineStyle.None,
        MajorGridlineColor = Palette.Faint,
    };

    private static Scale Fit(ScaleKind kind, Extent data, double steps)
    {
        Extent range = data.Low > data.High ? new(0, 1) : data;
        if (range.Length <= Math.Max(1e-9 * Math.Abs(range.High), 1e-300))
        {
            double room = kind != ScaleKind.Number || Math.Abs(range.High) < 1e-290 ? 1 : 0.05 * Math.Abs(range.High);
            range = new(range.Low == 0 && kind == ScaleKind.Number ? 0 : range.Low - room, range.High + room);
        }

        double step = RoundStep(range.Length / steps);
        return new(kind, range, kind == ScaleKind.Number ? step : Math.Max(1, step));
    }
}
