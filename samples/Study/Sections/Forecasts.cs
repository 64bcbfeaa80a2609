using Mortality.Models;

namespace Study;

/// <summary>The fits that the data allowed, the chosen one first.</summary>
internal sealed class Forecasts(Population population, StudyOptions options)
{
    public const int Horizon = 20;

    /// <summary>The models that every study shows.</summary>
    public static readonly Type[] Usual =
        [typeof(EnsembleModel), typeof(LeeCarterModel), typeof(CompositionalModel), typeof(MultinomialLogitModel)];

    private readonly List<IFittedModel> fits = [];
    private string? refusal;

    public IReadOnlyList<IFittedModel> Fits => fits;

    public IReadOnlyList<int> ShockYears { get; private set; } = [];

    public int Seed => options.Seed;

    /// <summary>The shock years, and those that the user left out.</summary>
    public IReadOnlyList<int> ExcludedYears => [.. ShockYears.Union(options.ExcludedYears)];

    /// <summary>The fit of the chosen model, or if that failed, the first that stands.</summary>
    public IFittedModel Lead => fits[0];

    /// <summary>The fit of the chosen model. Money is never valued on another.</summary>
    public IFittedModel Chosen => refusal is null ? Lead : throw new ArgumentException(refusal);

    /// <summary>A model with no settings but the years to leave out and the jump-off.</summary>
    public static IMortalityModel Create(Type type, IReadOnlyList<int> excludedYears, JumpOff? jumpOff = null)
    {
        var model = (IMortalityModel)Activator.CreateInstance(type)!;
        type.GetProperty(nameof(LeeCarterModel.ExcludedYears))?.SetValue(model, excludedYears);
        if (jumpOff is not null)
        {
            type.GetProperty(nameof(LeeCarterModel.JumpOff))?.SetValue(model, jumpOff);
        }

        return model;
    }

    public void Fit(Section section)
    {
        foreach (Type type in Usual.Union([options.Model]))
        {
            IMortalityModel model = Create(type, ExcludedYears, options.JumpOff);
            int before = fits.Count;
            section.Step($"Fitting the {model.Name} model", () =>
            {
                IFittedModel fit = model.Fit(population.Data);
                fits.Insert(type == options.Model ? 0 : fits.Count, fit);

                // The ensemble finds one-off years, such as a pandemic's. The other models leave out the same ones.
                ShockYears = (fit as EnsembleFit)?.ShockYears ?? ShockYears;
            });
            if (type == options.Model && fits.Count == before && section.Blocks[^1] is Omission failure)
            {
                refusal = $"The {model.Name} model cannot be fitted. {failure.Reason} Choose another with --model.";
            }
        }

        // A model that was asked for by name is never replaced.
        if (refusal is not null && options.Arguments["--model"] is not null)
        {
            throw new ArgumentException(refusal);
        }
    }
}
