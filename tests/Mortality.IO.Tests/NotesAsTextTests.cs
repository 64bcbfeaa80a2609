namespace Mortality.IO.Tests;

public sealed class NotesAsTextTests : FileTest
{
    [Fact]
    public void Notes_OfEachReader_PrintAsText()
    {
        string rates = Folder.Write("rates.csv", "year,age,value\n2000,60,0.01\n2000,61,0.02\n");
        string policies = Folder.Write("policies.csv", "issue age,duration,status\n60,2.5,death\n");
        MortalityFile.ReadRates(rates, null, out IReadOnlyList<DataNote> ofRates);
        IReadOnlyList<DataNote>[] lists =
            [ofRates, PolicyFile.Read(policies).Notes, MortalityFile.Describe(Field("stmf.csv")).Tables[0].Notes];
        foreach (IReadOnlyList<DataNote> notes in lists)
        {
            notes.ToString().Should().ContainAll(notes.Select(note => note.Text));
        }
    }
}
