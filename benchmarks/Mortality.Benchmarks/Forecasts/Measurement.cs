using System.Globalization;

namespace Mortality.Benchmarks.Forecasts;

/// <summary>One score of one forecast, which can be kept as a line of text.</summary>
/// <param name="Country">The country.</param>
/// <param name="Sex">The sex.</param>
/// <param name="IsByCause">Whether the fit was to deaths by cause.</param>
/// <param name="Origin">The last fitted year.</param>
/// <param name="Measure">The name of the score.</param>
/// <param name="Value">The score.</param>
internal sealed record Measurement(string Country, Sex Sex, bool IsByCause, int Origin, string Measure, double Value)
{
    public static Measurement Parse(string line)
    {
        string[] fields = line.Split(',');
        return new(
            fields[0],
            Enum.Parse<Sex>(fields[1]),
            bool.Parse(fields[2]),
            int.Parse(fields[3], CultureInfo.InvariantCulture),
            fields[4],
            double.Parse(fields[5], CultureInfo.InvariantCulture));
    }

    public override string ToString() => Invariant($"{Country},{Sex},{IsByCause},{Origin},{Measure},{Value:R}");
}
