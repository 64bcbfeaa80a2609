namespace Mortality.IO;

/// <summary>Reads deaths and exposure from files.</summary>
public static class MortalityFile
{
    /// <summary>Reads a tidy CSV with the columns year, age, deaths, exposure and, optionally, sex and cause.</summary>
    /// <remarks>An age is a group's lower bound, and the last group is open. An empty value or an absent row is a missing cell.</remarks>
    /// <exception cref="MortalityFileException">A value is invalid, or two rows disagree.</exception>
    public static MortalityData Read(string path, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        options ??= new();
        var cells = new TidyCsv(options.Sex);
        cells.Add(path, options.ExposurePath is null ? ["deaths", "exposure"] : ["deaths"]);
        if (options.ExposurePath is not null)
        {
            cells.Add(options.ExposurePath, ["exposure"]);
        }

        return cells.ToData(Path.GetFileName(path));
    }
}
