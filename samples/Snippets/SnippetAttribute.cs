namespace Snippets;

/// <summary>Marks a public static method as a snippet that runs under <paramref name="name"/>.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class SnippetAttribute(string name) : Attribute
{
    public string Name => name;
}
