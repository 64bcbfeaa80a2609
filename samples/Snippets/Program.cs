using System.Globalization;
using System.Reflection;
using Snippets;

// Runs the snippets named on the command line, or all of them. After "--record FOLDER" it keeps their files there,
// with what each line of code printed, for the test of the manual.
SortedDictionary<string, MethodInfo> snippets = new(typeof(SnippetAttribute).Assembly.GetTypes()
    .SelectMany(type => type.GetMethods())
    .Where(method => method.IsDefined(typeof(SnippetAttribute)))
    .ToDictionary(method => method.GetCustomAttribute<SnippetAttribute>()!.Name));

bool recording = args is ["--record", _, ..];
string[] names = recording ? args[2..] : args is ["all"] ? [.. snippets.Keys] : args;
if (names.Length == 0 || !names.All(snippets.ContainsKey))
{
    Console.Error.WriteLine($"Name a snippet, or \"all\": {string.Join(", ", snippets.Keys)}");
    return 1;
}

// The manual shows numbers in this culture.
CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;

// Snippets may write files; each does so in a folder of its own.
DirectoryInfo scratch = recording ? new(args[1]) : Directory.CreateTempSubdirectory("mortality-snippets-");
foreach (string name in names)
{
    Console.WriteLine($"== {name}");
    Directory.SetCurrentDirectory(scratch.CreateSubdirectory(name).FullName);
    using Recorder? recorder = recording ? Recorder.Start("printed.json") : null;
    snippets[name].CreateDelegate<Action>()();
}

Directory.SetCurrentDirectory(AppContext.BaseDirectory);
if (recording || scratch.EnumerateFiles("*", SearchOption.AllDirectories).Any())
{
    Console.WriteLine($"The files are in {scratch.FullName}");
}
else
{
    scratch.Delete(recursive: true);
}

return 0;
