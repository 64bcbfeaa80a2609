using Mortality.Numerics;

namespace Mortality;

/// <summary>A what-if change to death rates. It applies to observed rates and to any model's forecast.</summary>
public sealed class Scenario
{
    private readonly string cause;
    private readonly double factor;

    private Scenario(string cause, double factor) => (this.cause, this.factor) = (cause, factor);

    /// <summary>A short description for tables and charts.</summary>
    public string Name => Invariant($"{cause} x {factor}");

    /// <summary>Multiplies one cause's rate by <paramref name="factor"/> at every age and year.</summary>
    public static Scenario Multiply(string cause, double factor)
    {
        ArgumentNullException.ThrowIfNull(cause);
        return new(cause, Require.NonNegative(factor));
    }

    /// <summary>The rates under this scenario, with the causes taken as independent.</summary>
    public MortalityRates Apply(MortalityRates rates)
    {
        ArgumentNullException.ThrowIfNull(rates);
        Layout layout = rates.Layout;
        int shocked = layout.Causes.IndexOf(cause);
        return new(layout, layout.Fill((a, t, c) => rates.RateCells[layout.At(a, t, c)] * (c == shocked ? factor : 1)));
    }

    /// <inheritdoc cref="Name"/>
    public override string ToString() => Name;
}
