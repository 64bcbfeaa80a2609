using Mortality.Numerics;

namespace Mortality.Models;

/// <summary>Lists of models that a user supplies.</summary>
internal static class ModelList
{
    /// <summary>A read-only copy, refused if it or a model in it is null.</summary>
    public static IReadOnlyList<IMortalityModel> Checked(IEnumerable<IMortalityModel> models, string name)
    {
        ArgumentNullException.ThrowIfNull(models, name);
        return ValueList.Of(models.Select((model, i) =>
            model ?? throw new ArgumentException(Invariant($"Model number {i + 1} is null. Give a model, or leave it out."), name)));
    }

    /// <summary>The names, with a number after each repeat: "Lee-Carter", "Lee-Carter (2)".</summary>
    public static string[] DistinctNames(IEnumerable<string> names)
    {
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        return [.. names.Select(name => Enumerable.Range(1, int.MaxValue).Select(n => n == 1 ? name : Invariant($"{name} ({n})")).First(taken.Add))];
    }

    /// <summary>The position of <paramref name="model"/> among <paramref name="names"/>, in any letter case.</summary>
    public static int IndexOf(IReadOnlyList<string> names, string model)
    {
        ArgumentNullException.ThrowIfNull(model);
        int index = names.TakeWhile(name => !name.Equals(model, StringComparison.OrdinalIgnoreCase)).Count();
        return index < names.Count
            ? index
            : throw new ArgumentException($"No model \"{model}\". The models are: {string.Join("; ", names)}.", nameof(model));
    }

    /// <summary>Returns <paramref name="rates"/> if a model gave them for exactly the axes of <paramref name="future"/>, with none missing.</summary>
    public static MortalityRates CheckForecast(MortalityRates rates, Layout future) =>
        rates.Ages.Equals(future.Ages) && rates.Years == future.Years && rates.Causes.SequenceEqual(future.Causes, StringComparer.OrdinalIgnoreCase)
            ? MortalityRates.Computed(future, rates.RateCells, "The forecast")
            : throw new InvalidOperationException(
                $"The forecast is for {rates.Layout} ({rates.Layout.Causes}). It must be for {future} ({future.Causes}).");
}
