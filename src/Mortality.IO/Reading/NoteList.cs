using System.Collections;

namespace Mortality.IO;

/// <summary>The notes of one reading. A note that concerns nothing is not kept, and a repeated one is kept once.</summary>
internal sealed class NoteList : IEnumerable<DataNote>
{
    private readonly List<DataNote> notes = [];

    public void Add(string text, long count)
    {
        if (count > 0 && !notes.Exists(note => note.Text == text))
        {
            notes.Add(new(text, count));
        }
    }

    public IEnumerator<DataNote> GetEnumerator() => notes.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
