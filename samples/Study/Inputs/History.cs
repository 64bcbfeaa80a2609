using Mortality;
using Mortality.Exposure;
using Mortality.IO;

namespace Study;

/// <summary>The insurer's past policies, and the period in which they are studied.</summary>
internal sealed class History
{
    private readonly PolicyFile file;

    public History(string path, StudyOptions options)
    {
        file = Open(path, options);
        DateOnly first = DateOnly.MaxValue, last = DateOnly.MinValue;
        Sexes = Wording.Reading(ReadFlags.History, () =>
        {
            HashSet<Sex?> sexes = [];
            foreach (PolicyRow row in file)
            {
                sexes.Add(row.HasSex ? row.Sex : null);
                first = row.Life.Entry < first ? row.Life.Entry : first;

                // A term's end may lie in the future, but a death cannot.
                last = row.Life is { Cause: not null, Exit: DateOnly death } && death > last ? death : last;
            }

            return sexes;
        });
        if (last < first)
        {
            throw new ArgumentException(
                $"{Path.GetFileName(path)} has no deaths, so it shows no level of mortality. Leave --history out.");
        }

        if (options.HistoryYears?.First > last.Year || options.HistoryYears?.Last < first.Year)
        {
            throw new ArgumentException($"--history-years is {options.Arguments["--history-years"]}, "
                + Invariant($"but the history runs from {first.Year} to its last death in {last.Year}."));
        }

        IsPeriodGuessed = options.HistoryYears is not (not null, not null);
        DateOnly start = options.HistoryYears?.First is int from ? new(from, 1, 1) : first;
        DateOnly end = options.HistoryYears?.Last is int to ? new(to + 1, 1, 1) : last.AddDays(1);
        Study = start < end
            ? new(start, end)
            : throw new ArgumentException(
                "--history-years leaves no time to study. "
                + Invariant($"The history runs from {first.Year} to {last.Year}."));
    }

    public IReadOnlySet<Sex?> Sexes { get; }

    public ExposureStudy Study { get; }

    public bool IsPeriodGuessed { get; }

    public IReadOnlyList<DataNote> Notes => file.Notes;

    public static PolicyFile Open(string path, StudyOptions options)
    {
        PolicyReadOptions read = ReadFlags.History.Fill(new PolicyReadOptions(), options.Arguments);
        return Wording.Reading(ReadFlags.History, () => PolicyFile.Read(path, read));
    }

    /// <summary>The lives of one sex; all of them if the population or the history is not divided by sex.</summary>
    public Experience Of(Sex? sex) => Wording.Reading(ReadFlags.History, () =>
    {
        bool isPooled = sex is null or Sex.Both || Sexes.All(one => one is null);
        return isPooled || Sexes.Contains(sex)
            ? Study.Run(file.Where(row => isPooled || row.Sex == sex).Select(row => row.Life))
            : throw new ArgumentException(
                $"The history has no {Section.People(sex)}. Study the other sex alone with --sex, or give --sex both.");
    });
}
