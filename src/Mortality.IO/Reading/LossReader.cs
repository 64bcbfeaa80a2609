namespace Mortality.IO;

/// <summary>Reads a table of losses and their probabilities.</summary>
internal static class LossReader
{
    /// <summary>Probabilities rounded for print can add up to a little more than 1.</summary>
    private const double MostMass = 1.001;

    private static readonly TableSearch Search = new(
        row => row.Any(name => Words.Key(name) == "loss") && row.Any(name => Words.Key(name) == "probability") ? 1 : 0,
        "A loss distribution needs the columns loss and probability.");

    public static IReadOnlyList<(double Loss, double Probability)> Read(string path, ReadOptions options)
    {
        using var table = new TableFile(path, options, Search);
        (int loss, int probability) = (table.Find("loss")!.Value, table.Find("probability")!.Value);
        table.ExpectNumbers(loss, probability);
        var points = new List<(double Loss, double Probability)>();
        for (double mass = 0; table.Read();)
        {
            points.Add((
                table.Number(loss) ?? throw table.Error(loss, "Every row needs a loss."),
                table.Number(probability) is >= 0 and <= 1 and double p ? p : throw table.Error(probability, "It must be from 0 to 1.")));
            if ((mass += points[^1].Probability) > MostMass)
            {
                throw table.Error(probability, "The probabilities so far add up to more than 1. Give each point's own probability, not a cumulative one.");
            }

            if (points.Count > options.Limits.MaxCells)
            {
                throw table.RowError(Invariant($"the file has more than {options.Limits.MaxCells:N0} points. Raise ReadLimits.MaxCells to read it."));
            }
        }

        return points.Count > 0 ? points.AsReadOnly() : throw table.FileError("there are no rows below the header.");
    }
}
