using System.Text.Json.Nodes;

namespace Mortality.Tests.Validation;

/// <summary>The six cases of forecast-baseline.json: 25 years to fit and the 10 after them.</summary>
public static class ReferenceCases
{
    public static IEnumerable<string> Names => Reference.Load("forecast-baseline").AsObject().Select(item => item.Key);

    public static TheoryData<string> All => [.. Names];

    public static (MortalityData Data, JsonNode Expected) Load(string name)
    {
        JsonNode expected = Reference.Load("forecast-baseline")[name];
        MortalityData panel = Panels.Read(name.Split(' ')[0], Enum.Parse<Sex>(name.Split(' ')[1], ignoreCase: true));
        return (panel.SelectYears((int)expected["fitYears"][0], (int)expected["fitYears"][1] + 10), expected);
    }
}
