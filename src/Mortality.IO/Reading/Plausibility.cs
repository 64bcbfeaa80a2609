namespace Mortality.IO;

/// <summary>Refuses numbers that are almost surely not what they would be taken for, and owns up to a guess.</summary>
internal static class Plausibility
{
    /// <summary>Above this, a central rate means an average life of under three weeks. The oldest ages of real tables stay below it.</summary>
    private const double HighestRate = 20;

    /// <summary>Numbers that only the call names may well be something else.</summary>
    public static void CheckGuess(Observations found)
    {
        if (found.Guess is not Quantity guess || !found.Has(guess))
        {
            return;
        }

        IEnumerable<double> values = found.Slabs.Where(slab => slab.Quantity == guess)
            .SelectMany(slab => slab.Cells()).Select(cell => cell.Value).Where(value => value > 0);
        if (guess == Quantity.Deaths && values.Any() && values.All(value => value < HighestRate)
            && values.Sum(value => value < 1 ? 1 : -1) > 0)
        {
            throw found.Error("nothing says what the numbers are, and most are below 1, like rates. "
                + "Say what they are with ReadOptions.Content.")
                .Needing(
                    nameof(ReadOptions.Content),
                    [nameof(FileContent.Rates), nameof(FileContent.Probabilities), nameof(FileContent.Deaths)]);
        }

        string taken = guess switch
        {
            Quantity.Rate => "central death rates",
            Quantity.Probability => "probabilities of death within each age group",
            _ => Observations.NameOf(guess),
        };
        string option = found.Wanted == Quantity.Exposure
            ? "Content in ReadOptions.ExposureOptions"
            : "ReadOptions.Content";
        string text = $"Nothing in {found.Name} says what its numbers are, so they were taken for {taken}. "
            + $"Confirm or correct that with {option}.";

        // To give a file as the exposure is to say what it holds, and so is a name such as deaths.csv.
        Quantity? named = Caption.Single(found.Name.Replace('.', ' ').Replace('-', ' '));
        found.Notes.Add(text, 1, warns: (named ?? (found.Wanted == Quantity.Exposure ? guess : null)) != guess);
    }

    /// <summary>Rates that are per 1,000 or per 100,000 without saying so.</summary>
    public static void CheckRates(Observations found)
    {
        if (found.Options.RatesPer is not null || found.Provider.IsExact)
        {
            return;
        }

        // Single cells at the oldest ages rest on a few days lived, and can be anything.
        bool TooHigh(int age, double rate) =>
            found.Ages[age] is { Kind: not LabelKind.OpenClass, Label.Start: < 100 and int start }
            && rate > (start < 80 ? 2 : HighestRate);
        foreach (Slab slab in found.Slabs.Where(slab => slab.Quantity == Quantity.Rate))
        {
            foreach ((int place, _) in slab.Cells().Where(cell => TooHigh(found.Places[cell.Place].Age, cell.Value)))
            {
                Sighting row = found.Locate(entry => entry.Quantity == Quantity.Rate
                    && (entry.Year, entry.Age) == found.Places[place] && TooHigh(entry.Age, entry.Value))[0];
                throw found.Error(
                    row,
                    Invariant($"{found.Describe(row.Entry)} is {row.Entry.Value}, too high for deaths per year lived. ")
                        + "Set ReadOptions.RatesPer to the years that the file's rates refer to, "
                        + "such as 1,000 or 100,000, or to 1 if it is right.")
                    .Needing(nameof(ReadOptions.RatesPer), ["100000", "1000", "1000000", "1"]);
            }
        }
    }
}
