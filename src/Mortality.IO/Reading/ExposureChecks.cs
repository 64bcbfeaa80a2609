namespace Mortality.IO;

/// <summary>Checks that deaths and exposure can belong together.</summary>
internal static class ExposureChecks
{
    public static void Run(Source main, Source lived, Layout layout, double[] deaths, double[] exposure)
    {
        long unexposed = 0, positive = 0;
        bool same = lived != main;
        double died = 0;
        for (int start = 0; start < deaths.Length; start += exposure.Length)
        {
            for (int place = 0; place < exposure.Length; place++)
            {
                double count = deaths[start + place];
                if (count + exposure[place] >= 0)
                {
                    died += count;
                    positive += count > 0 ? 1 : 0;
                    same &= count == exposure[place];
                }

                if (count > 0 && exposure[place] == 0)
                {
                    CheckUnexposed(main, lived, layout, start + place, count);
                    unexposed++;
                }
            }
        }

        if (same && positive > 1)
        {
            throw lived.Found.Error(
                "it is given as the exposure, but has the same numbers as the deaths. Check ReadOptions.ExposurePath.");
        }

        main.Found.Notes.Warn(
            "There are more deaths than years lived. Check that the two are not swapped, and that the exposure is not in thousands.",
            died > exposure.Where(double.IsFinite).Sum() ? 1 : 0);
        main.Found.Notes.Add(
            "Some cells have deaths on an exposure of 0. They count as deaths but have no rate.",
            unexposed);
    }

    private static void CheckUnexposed(Source main, Source lived, Layout layout, int place, double deaths)
    {
        (int a, int t, _) = layout.Positions(place);
        var group = AgeSpan.Of(layout.Ages[a]);
        if (main.Found.Options.AllowDeathsWithoutExposure || group.Start >= main.Found.Provider.ExposureRoundsAwayFrom)
        {
            return;
        }

        string problem = Invariant($"deaths for {layout.Describe(place)} is {deaths}, but the exposure is 0. ")
            + "Correct it, leave it empty, or set ReadOptions.AllowDeathsWithoutExposure.";
        Func<Entry, bool> inCell =
            lived[Quantity.Exposure].At(cell => cell.Year == layout.Years[t] && group.Contains(cell.Ages));
        Sighting? row = lived.Found.Locate(entry => inCell(entry) && entry.Value == 0).FirstOrDefault();
        throw (row is null ? lived.Found.Error(problem) : lived.Found.Error(row, problem))
            .Needing(nameof(ReadOptions.AllowDeathsWithoutExposure), [bool.TrueString]);
    }
}
