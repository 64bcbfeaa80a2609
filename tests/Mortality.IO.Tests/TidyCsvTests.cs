namespace Mortality.IO.Tests;

public sealed class TidyCsvTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Read_ExposureIsNotSummedOverCauses()
    {
        MortalityData data = Read("2000,female,85,a,1.5,100\n2000,female,85,b,2,100\n2000,male,85,a,9,50\n", Sex.Female);
        (data.Deaths(90, 2000), data.Exposure(90, 2000)).Should().Be((3.5, 100));
    }

    [Theory]
    [InlineData("2000,female,85,a,-3,100\n", "*line 2*age 85*2000*\"a\"*-3*")]
    [InlineData("2000,female,85,a,3,100\n2000,female,85,b,3,101\n", "*line 3*101*100*")]
    [InlineData("2000,female,85,a,3,100\n2000,female,85,a,3,100\n", "*line 3*twice*")]
    [InlineData("2000,female,85,a,3,0\n", "*age 85*2000*exposure is 0*")]
    [InlineData("2000,female,85,a,3,100\n2000,male,85,a,3,100\n", "*ReadOptions.Sex*")]
    public void Read_BadRow_NamesIt(string rows, string message) =>
        FluentActions.Invoking(() => Read(rows, null)).Should().Throw<MortalityFileException>().WithMessage(message);

    private MortalityData Read(string rows, Sex? sex) =>
        MortalityFile.Read(folder.Write("deaths.csv", "year,sex,age,cause,deaths,exposure\n" + rows), new ReadOptions { Sex = sex });
}
