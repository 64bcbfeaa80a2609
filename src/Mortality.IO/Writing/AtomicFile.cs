namespace Mortality.IO;

/// <summary>Replaces a file only once the new one is whole and on disk.</summary>
internal static class AtomicFile
{
    public static void Write(string path, Action<TextWriter> write)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        var given = new FileInfo(path);
        string target = (given.LinkTarget is null ? given : given.ResolveLinkTarget(returnFinalTarget: true)!).FullName;
        string folder = Directory.Exists(target)
            ? throw new IOException($"{path} is a folder. Give the path of a file in it.")
            : Directory.CreateDirectory(Path.GetDirectoryName(target)!).FullName;
        string staging = Path.Combine(folder, $".{Path.GetRandomFileName()}.tmp");
        try
        {
            using (var stream = new FileStream(staging, FileMode.CreateNew, FileAccess.Write))
            using (var writer = new StreamWriter(stream))
            {
                if (!OperatingSystem.IsWindows() && File.Exists(target))
                {
                    File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(target));
                }

                write(writer);
                writer.Flush();
                stream.Flush(flushToDisk: true);
            }

            File.Move(staging, target, overwrite: true);
        }
        finally
        {
            File.Delete(staging);
        }
    }
}
