using System.Reflection;
using Mortality.Models;

namespace Mortality.Benchmarks.Forecasts;

/// <summary>One fitted number of <see cref="ForecastConstants"/>, and the scale on which the search moves it.</summary>
/// <param name="Name">Its property, or a path of two: "TotalTrend.Walk".</param>
/// <param name="Unit">What a step of 1 adds; null if it multiplies by e, so that the number stays positive.</param>
internal sealed record Constant(string Name, double? Unit = null)
{
    public static readonly Constant[] OfTrends =
    [
        new("LongRunImprovement"), new("TaperStart", 20), new("TaperEnd", 20), new("CohortHalfLife"),
        .. OfTrend("TotalTrend"), new("TotalTrend.Youth", 1), new("TotalTrend.Frailty", 1), .. OfTrend("CauseTrend"),
        new("CauseLeanOfCancer", 0.03), new("CauseLeanOfDementia", 0.03), new("CauseLeanOfSize", 0.1),
    ];

    public static readonly Constant[] OfEnsembleErrors =
    [
        .. OfErrors("TotalErrors"), new("TotalErrors.Youth", 1),
        .. OfErrors("CauseErrors"), new("CauseErrors.Rarity", 0.5), new("CauseErrors.Brevity", 1),
    ];

    public static readonly Constant[] OfOtherErrors =
        [.. OfErrors("OtherErrors"), new("OtherErrors.Youth", 1), new("OtherErrors.Rarity", 0.5)];

    public double Of(ForecastConstants constants) =>
        (double)Name.Split('.').Aggregate((object)constants, (owner, name) => Property(owner, name).GetValue(owner)!);

    public ForecastConstants Moved(ForecastConstants constants, double step)
    {
        double value = Unit is double unit ? Of(constants) + step * unit : Of(constants) * Math.Exp(step);
        return (ForecastConstants)With(constants, Name.Split('.'), value);
    }

    private static Constant[] OfTrend(string owner) =>
    [
        new($"{owner}.Walk"), new($"{owner}.Passing"), new($"{owner}.Slope"), new($"{owner}.SlopeHalfLife"),
        new($"{owner}.Cohort"), new($"{owner}.NoisePower", 1), new($"{owner}.TrendPower", 1),
    ];

    private static Constant[] OfErrors(string owner) =>
    [
        new($"{owner}.Passing"), new($"{owner}.Walk"), new($"{owner}.NoisePower", 1), new($"{owner}.Slope"),
        new($"{owner}.SlopePower", 1),
    ];

    private static PropertyInfo Property(object owner, string name) => owner.GetType().GetProperty(name)!;

    private static object With(object owner, ReadOnlySpan<string> path, double value)
    {
        object copy = owner switch
        {
            TrendConstants trend => trend with { },
            ErrorConstants errors => errors with { },
            _ => (ForecastConstants)owner with { },
        };
        PropertyInfo property = Property(owner, path[0]);
        property.SetValue(copy, path.Length == 1 ? value : With(property.GetValue(owner)!, path[1..], value));
        return copy;
    }
}
