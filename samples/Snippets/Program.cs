using System.Reflection;
using Snippets;

// Runs the snippets named on the command line, or all of them.
SortedDictionary<string, MethodInfo> snippets = new(typeof(SnippetAttribute).Assembly.GetTypes()
    .SelectMany(type => type.GetMethods())
    .Where(method => method.IsDefined(typeof(SnippetAttribute)))
    .ToDictionary(method => method.GetCustomAttribute<SnippetAttribute>()!.Name));

string[] names = args is ["all"] ? [.. snippets.Keys] : args;
if (names.Length == 0 || !names.All(snippets.ContainsKey))
{
    Console.Error.WriteLine($"Name a snippet, or \"all\": {string.Join(", ", snippets.Keys)}");
    return 1;
}

// Snippets may write files; they do so in a folder of their own.
DirectoryInfo scratch = Directory.CreateTempSubdirectory("mortality-snippets-");
Directory.SetCurrentDirectory(scratch.FullName);
foreach (string name in names)
{
    Console.WriteLine($"== {name}");
    snippets[name].CreateDelegate<Action>()();
}

Directory.SetCurrentDirectory(AppContext.BaseDirectory);
if (scratch.EnumerateFileSystemInfos().Any())
{
    Console.WriteLine($"The files are in {scratch.FullName}");
}
else
{
    scratch.Delete();
}

return 0;
