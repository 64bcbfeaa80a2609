using Mortality.CompetingRisks;
using Mortality.Numerics;

namespace Mortality;

/// <summary>What a <see cref="Shock"/> does with its size.</summary>
internal enum ShockKind
{
    Multiply,
    Add,
    Trend,
    MultiplyOdds,

    /// <summary>Multiplies a cause's odds by (q + size) / q, with q its crude probability.</summary>
    RaiseOdds,

    /// <summary>Adds to the all-cause probability of dying within a year.</summary>
    AddProbability,

    /// <summary>Multiplies the all-cause probability of dying within a year.</summary>
    MultiplyProbability,
}

/// <summary>One step of a <see cref="Scenario"/>: what changes, at which ages, and when.</summary>
/// <param name="Kind">What changes.</param>
/// <param name="Causes">The causes; null for all together.</param>
/// <param name="Size">The factor, the amount or the yearly change, at full strength.</param>
internal sealed record Shock(ShockKind Kind, string[]? Causes, double Size)
{
    public int? FirstAge { get; init; }

    public int? LastAge { get; init; }

    /// <summary>Whether the shock hits the one group that holds <see cref="FirstAge"/>, however wide it is.</summary>
    public bool OneGroup { get; init; }

    /// <summary>Whether a probability that would pass 1 stops there. Otherwise it is refused.</summary>
    public bool UpToOne { get; init; }

    public int? Start { get; init; }

    public int? PhaseIn { get; init; }

    public int? Duration { get; init; }

    public bool IsTimed => Kind == ShockKind.Trend || (Start ?? PhaseIn ?? Duration) is not null;

    /// <summary>Whether the shock is defined on probabilities, and so needs to know the rates it meets.</summary>
    public bool OnProbabilities => Kind is ShockKind.MultiplyOdds or ShockKind.RaiseOdds || OnOneYear;

    /// <summary>Whether the shock is defined on the probability of one year, however wide the group is.</summary>
    public bool OnOneYear => Kind is ShockKind.AddProbability or ShockKind.MultiplyProbability;

    private double Neutral => Kind is ShockKind.Add or ShockKind.RaiseOdds or ShockKind.AddProbability ? 0 : 1;

    public bool Hits(AgeGroup group) => group.Start <= (LastAge ?? int.MaxValue) && (group.End ?? int.MaxValue) > (FirstAge ?? 0);

    /// <summary>Whether the shock has any effect in the years given. A trend keeps the level that it has reached.</summary>
    public bool Reaches(int origin, int firstYear, int lastYear) =>
        (Start ?? origin) <= lastYear && (Kind == ShockKind.Trend || Duration is null || (Start ?? origin) + Duration > firstYear);

    /// <summary>The factor or amount in a calendar year; null if it changes nothing.</summary>
    /// <param name="year">The year.</param>
    /// <param name="origin">The first year of a shock that names none.</param>
    public double? SizeIn(int year, int origin)
    {
        if (!Reaches(origin, year, year))
        {
            return null;
        }

        int years = Math.Min(year - (Start ?? origin) + 1, Duration ?? int.MaxValue);
        double size = Kind == ShockKind.Trend
            ? Enumerable.Range(1, years).Aggregate(1.0, (level, k) => level * (1 + Strength(k) * Size))
            : Strength(years) * Size + (1 - Strength(years)) * Neutral;
        return size == Neutral ? null : size;
    }

    /// <summary>Adds the shock to the change so far in one group. The row is needed only by a shock on probabilities.</summary>
    public void AddTo(NetChange change, double size, CauseList causes, TableRow? row)
    {
        int[] hit = Causes is null ? [.. Enumerable.Range(0, causes.Count)] : Array.ConvertAll(Causes, causes.IndexOf);
        if (OnProbabilities)
        {
            ShiftProbabilities(change, size, hit, row!);
            return;
        }

        foreach (int c in hit)
        {
            if (Kind == ShockKind.Add)
            {
                change.Additions[c] += size;
            }
            else
            {
                change.Multiply(c, size);
            }
        }
    }

    public override string ToString()
    {
        string causes = Causes is null ? "all causes" : string.Join(" and ", Causes);
        string what = Kind switch
        {
            ShockKind.Multiply => Size == 0 ? $"no {causes}" : Invariant($"{causes} x {Size:G6}"),
            ShockKind.Add => Invariant($"{causes} + {Size:G6}"),
            ShockKind.Trend => Invariant($"{causes} {100 * Size:+0.####;-0.####}% a year"),
            ShockKind.MultiplyOdds => Invariant($"odds of {causes} x {Size:G6}"),
            ShockKind.RaiseOdds => Invariant($"odds of {causes} x (q + {Size:G6}) / q"),
            ShockKind.MultiplyProbability => Invariant($"death probability x {Size:G6}"),
            _ => Invariant($"death probability + {Size:G6}"),
        };
        return what
            + (FirstAge is null ? ""
                : FirstAge == LastAge ? Invariant($" at age {FirstAge}")
                : Invariant($" at ages {FirstAge}{(LastAge is null ? "+" : "-")}{LastAge}"))
            + (Start is null ? "" : Invariant($" from {Start}"))
            + (PhaseIn is null ? "" : $" over {Years(PhaseIn.Value)}")
            + (Duration is null ? "" : $" for {Years(Duration.Value)}");
    }

    private static string Years(int count) => count == 1 ? "1 year" : Invariant($"{count} years");

    private double Strength(int years) => Math.Min((double)years / (PhaseIn ?? 1), 1);

    /// <summary>Finds the hazards that the shock leads to under independence, and records them as factors on those it met.</summary>
    private void ShiftProbabilities(NetChange change, double size, int[] hit, TableRow row)
    {
        double[] met = change.Hazards(row.HazardTo(row.Span), row.Shares, row.Span);
        double[] wanted = OnOneYear ? ShiftOneYear(change, met, size, row) : ShiftOdds(met, size, hit);
        for (int c = 0; c < met.Length; c++)
        {
            if (met[c] > 0)
            {
                change.Multiply(c, wanted[c] / met[c]);
            }
            else if (wanted[c] > 0)
            {
                change.Additions[c] = wanted[c] / row.Span;
            }
        }
    }

    /// <summary>Valter (3.1) and (3.2), with top and bottom multiplied by the survival probability so that nothing overflows.</summary>
    private double[] ShiftOdds(double[] hazards, double size, int[] hit)
    {
        double total = hazards.Sum(), dead = -Accurate.ExpM1(-total);
        double[] weights = Array.ConvertAll(hazards, hazard => hazard > 0 ? dead * hazard / total : 0);
        foreach (int c in hit)
        {
            weights[c] = Kind == ShockKind.MultiplyOdds ? weights[c] * size : weights[c] + size;
        }

        double shifted = LogScale.OnePlus(Math.Log(LifeTable.ToShares(weights, 1)[0]) + total);
        return Array.ConvertAll(weights, share => share * shifted);
    }

    /// <summary>The hazards once the one-year probability q has become q + size or q x size. A probability of 1 stays 1.</summary>
    private double[] ShiftOneYear(NetChange change, double[] hazards, double size, TableRow row)
    {
        if (change.IsCertainDeath || (!row.Step.IsOpen && double.IsInfinity(row.Step.Hazard)))
        {
            return hazards;
        }

        double total = hazards.Sum();
        double q = -Accurate.ExpM1(-total / row.Span);
        double shifted = Kind == ShockKind.AddProbability ? q + size : q * size;
        if (shifted >= 1 && !UpToOne)
        {
            throw new InvalidOperationException(Invariant(
                $"At age {row.Start} the one-year death probability is {q:G6}, so adding {size} would pass 1. Limit the scenario with AtAges."));
        }

        change.IsCertainDeath = shifted >= 1;
        double force = change.IsCertainDeath ? TableRow.CertainDeath : -Accurate.Log1p(-shifted);
        return Array.ConvertAll(hazards, hazard => force * row.Span * (total > 0 ? hazard / total : 1.0 / hazards.Length));
    }
}
