using Mortality.Models;
using Mortality.Validation;
using Mortality.Valuation;

namespace Mortality.Tests.Data;

/// <summary>Printing a list of notes gives the notes, and not the name of the list's type.</summary>
public class NoteTextTests
{
    [Fact]
    public void Notes_OfAPortfolio_PrintAsText()
    {
        var book = new Portfolio([new(age: 65, LifeContract.Annuity())]);
        var noted = new Portfolio(book.Policies) { Notes = [new("One.", 1), new("Two.", 2)] };
        book.Notes.ToString().Should().Be("[]");
        noted.Notes.ToString().Should().Be("One. (count: 1)\nTwo. (count: 2)");
    }

    [Fact]
    public void Notes_OfABacktestAndItsRuns_PrintAsText()
    {
        MortalityData data = new SimulatedPopulation { Years = new(2010, 2024) }.Generate(seed: 1).SelectAges(60, 79);
        var failing = new LeeCarterModel { ExcludedYears = data.Years };
        BacktestResult result = new Backtest { Horizon = 2, Paths = 0 }.Run(data, [failing]);
        object[] lists = [result.Notes, .. result.Models.SelectMany(model => model.Runs).Select(run => run.Notes)];
        lists.Should().AllSatisfy(list => list.ToString().Should().NotContain(list.GetType().Name));
    }
}
