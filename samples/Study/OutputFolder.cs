namespace Study;

/// <summary>Replaces earlier output only once every new file is whole.</summary>
internal static class OutputFolder
{
    public static void Write(string folder, IReadOnlyDictionary<string, string> files)
    {
        DirectoryInfo staging = Directory.CreateDirectory(Path.Combine(folder, "." + Path.GetRandomFileName()));
        try
        {
            foreach ((string name, string text) in files)
            {
                File.WriteAllText(Path.Combine(staging.FullName, name), text);
            }

            foreach (string name in files.Keys)
            {
                File.Move(Path.Combine(staging.FullName, name), Path.Combine(folder, name), overwrite: true);
            }
        }
        finally
        {
            staging.Delete(recursive: true);
        }
    }
}
