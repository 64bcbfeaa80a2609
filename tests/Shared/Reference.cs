using System.Text.Json.Nodes;

namespace Mortality.Testing;

/// <summary>Independently computed answers, from tests/Reference.</summary>
internal static class Reference
{
    public static JsonNode Load(string name) => JsonNode.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Reference", name + ".json")));

    public static double[] Numbers(this JsonNode array) => [.. array.AsArray().Select(item => (double)item)];
}
