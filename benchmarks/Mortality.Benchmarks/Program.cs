using System.Runtime.InteropServices;
using Mortality.Benchmarks;

// Runs the comparisons named on the command line, or all of them.
Dictionary<string, IComparison> comparisons = typeof(IComparison).Assembly.GetTypes()
    .Where(type => type.IsClass && type.IsAssignableTo(typeof(IComparison)))
    .Select(type => (IComparison)Activator.CreateInstance(type)!)
    .ToDictionary(comparison => comparison.Name);

string[] names = args is ["all"] ? [.. comparisons.Keys.Order()] : args;
if (names.Length == 0 || !names.All(comparisons.ContainsKey))
{
    Console.Error.WriteLine($"Name a comparison, or \"all\": {string.Join(", ", comparisons.Keys.Order())}");
    return 1;
}

Console.WriteLine($"{RuntimeInformation.FrameworkDescription}, {RuntimeInformation.ProcessArchitecture}, {Environment.ProcessorCount} cores");
foreach (string name in names)
{
    Console.WriteLine($"\n== {name}");
    comparisons[name].Run();
}

return 0;
