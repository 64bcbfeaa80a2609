using System.Collections;

namespace Mortality.IO;

/// <summary>What a file is read for.</summary>
/// <param name="Options">The caller's choices.</param>
/// <param name="Wanted">What the call asks for, and so what numbers are taken for if nothing says.</param>
/// <param name="Notes">Receives what is left out or assumed.</param>
internal sealed record Request(ReadOptions Options, Quantity Wanted, NoteList Notes)
{
    /// <summary>Whether this is the second file, whose options may name columns that only the first has.</summary>
    public bool IsForExposure => Wanted == Quantity.Exposure;
}

/// <summary>The notes of one reading. A note that concerns nothing is not kept, and a repeated one is kept once.</summary>
internal sealed class NoteList : IEnumerable<DataNote>
{
    private readonly List<DataNote> notes = [];

    public IEnumerable<MortalityWarning> Warnings => notes.Select(note => note.Warning).OfType<MortalityWarning>();

    public void Add(string text, long count) => Add(new DataNote(text, count));

    public void Add(string text, long count, bool warns) =>
        Add(warns ? new MortalityWarning(text).ToNote(count) : new DataNote(text, count));

    /// <summary>Adds a note that casts doubt on the figures, and so travels with them.</summary>
    /// <param name="text">What was guessed or filled in.</param>
    /// <param name="count">The rows or cells concerned.</param>
    /// <param name="ages">The ages concerned; null for all.</param>
    /// <param name="years">The years concerned; null for all.</param>
    public void Warn(string text, long count, AgeSpan? ages = null, IEnumerable<int>? years = null)
    {
        if (count > 0)
        {
            var warning = new MortalityWarning(text)
            {
                FirstAge = ages?.Start,
                LastAge = ages?.End == AgeLabel.Open ? null : ages?.End - 1,
                FirstYear = years?.Min(),
                LastYear = years?.Max(),
            };
            Add(warning.ToNote(count));
        }
    }

    /// <summary>Warns of some cells of a plane, in which ages run fastest.</summary>
    /// <param name="text">Makes the text from the cells' ages and years, as in "ages 85+ in 1999-2019".</param>
    /// <param name="places">The cells.</param>
    /// <param name="ages">The plane's ages.</param>
    /// <param name="years">The plane's years.</param>
    public void Warn(Func<string, string> text, IReadOnlyCollection<int> places, AgeGrid ages, YearRange years)
    {
        if (places.Count > 0)
        {
            AgeGroup youngest = ages[places.Min(place => place % ages.Count)];
            AgeGroup oldest = ages[places.Max(place => place % ages.Count)];
            var span = new AgeSpan(youngest.Start, AgeSpan.Of(oldest).End);
            var range = new YearRange(years[places.Min() / ages.Count], years[places.Max() / ages.Count]);
            Warn(text($"ages {span} in {range}"), places.Count, span, range);
        }
    }

    public void Add(DataNote note)
    {
        if (note.Count > 0 && !notes.Exists(earlier => earlier.Text == note.Text))
        {
            notes.Add(note);
        }
    }

    public IEnumerator<DataNote> GetEnumerator() => notes.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
