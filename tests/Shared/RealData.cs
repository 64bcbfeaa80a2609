namespace Mortality.Testing;

/// <summary>The real data in the folder named by MORTALITY_DATA. Unset, a test that asks for it is skipped; set, a missing file fails.</summary>
internal static class RealData
{
    public static string File(string name)
    {
        string folder = Environment.GetEnvironmentVariable("MORTALITY_DATA");
        Assert.SkipWhen(string.IsNullOrEmpty(folder), "MORTALITY_DATA is not set.");
        string path = Path.Combine(folder, name);
        Assert.True(System.IO.File.Exists(path), $"MORTALITY_DATA has no {name}.");
        return path;
    }
}
