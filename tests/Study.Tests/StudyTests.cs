namespace Study.Tests;

public sealed class StudyTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly StringWriter output = new(), errors = new();

    public static MatrixTheoryData<string, string> Panels => new(["usa-21-causes", "usa-6-causes", "usa-single-ages", "australia"], ["female", "male"]);

    public void Dispose()
    {
        folder.Dispose();
        output.Dispose();
        errors.Dispose();
    }

    [Theory]
    [MemberData(nameof(Panels))]
    public void Run_RealPanel(string panel, string sex)
    {
        Run(RealData.File($"panels/{panel}.csv"), "--sex", sex).Should().Be(0, errors.ToString());
        File.ReadLines(folder.PathOf("life-expectancy.csv")).First().Should().Be("year,age,basis,life_expectancy");
    }

    [Fact]
    public void Run_BadInput_LeavesEarlierOutput()
    {
        Run().Should().Be(0);
        string report = File.ReadAllText(folder.PathOf("report.html"));
        report.Should().Contain("simulated").And.Contain("<svg");
        Run(folder.Write("bad.csv", "year,age,deaths,exposure\n2000,0,-1,10\n")).Should().Be(1);
        errors.ToString().Should().Contain("line 2");
        File.ReadAllText(folder.PathOf("report.html")).Should().Be(report);
    }

    private int Run(params string[] args) => StudyCommand.Run([.. args, "--out", folder.Path], output, errors);
}
