namespace Mortality.CompetingRisks;

/// <summary>A change within one age group: each cause's net intensity becomes factor x intensity + addition.</summary>
internal sealed record NetChange(double[] Factors, double[] Additions)
{
    /// <summary>Whether the one-year death probability has reached 1. The factors then only share the deaths among the causes.</summary>
    public bool IsCertainDeath { get; set; }

    public bool IsNone => !IsCertainDeath && Factors.All(factor => factor == 1) && Additions.All(addition => addition == 0);

    /// <summary>A change of nothing, to be filled in.</summary>
    public static NetChange None(int causes) => new([.. Enumerable.Repeat(1.0, causes)], new double[causes]);

    /// <summary>Multiplies what one cause has come to so far.</summary>
    public void Multiply(int cause, double factor)
    {
        Factors[cause] *= factor;
        Additions[cause] *= factor;
    }

    /// <summary>Each cause's hazard over <paramref name="years"/> under independence, from the all-cause hazard and its shares.</summary>
    public double[] Hazards(double hazard, double[] shares, double years) => [.. shares.Select((share, c) => Factors[c] * share * hazard + Additions[c] * years)];

    public void RequireSomeCause(IReadOnlyList<string> causes)
    {
        if (Factors.All(factor => factor == 0) && Additions.All(addition => addition == 0))
        {
            throw new ArgumentException($"Every cause would be removed ({string.Join(", ", causes)}), so nobody could die. Keep at least one.", nameof(causes));
        }
    }
}
