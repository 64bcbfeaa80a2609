using Mortality.Numerics;

namespace Mortality.Aggregation;

/// <summary>Settles the loss unit and the method for a model in money, or refuses it.</summary>
internal static class LossUnits
{
    private const double MostAddedVariance = 1e-4, PointsPerDeviation = 1000, MostExactPoints = 1 << 22;

    /// <summary>Shares of the variance of the usual losses: what rounding should add at most, and beyond what the quantiles mean little.</summary>
    private const double NotableAddedVariance = 0.01, RuinousAddedVariance = 0.1;

    /// <summary>The chance, given that there is a loss, up to which the largest claims count as rare.</summary>
    private const double RareShare = 1e-3;

    /// <summary>The plan is null if there is never a loss. <paramref name="remedy"/> goes before the unit in a refusal.</summary>
    public static (RoundedModel Model, Plan? Plan) Settle(SectorModel model, AggregationOptions options, string remedy = "Set")
    {
        double units = model.IsEmpty ? 0 : model.Sizes[^1] / (options.LossUnit ?? 1);
        if (!double.IsFinite(model.Moments.Third) || units > 1e90)
        {
            string advice = units > 1e90 && double.IsFinite(model.Moments.Third)
                ? Invariant($"Use a LossUnit near the amounts, and not {options.LossUnit ?? 1}")
                : "State the amounts in a larger unit of money";
            throw new ArgumentException(
                Invariant($"Amounts of up to {model.Sizes[^1]} with expected loss {model.Moments.Mean} ")
                + $"are too large for a double. {advice}.");
        }

        if (options.LossUnit is null && !model.IsEmpty)
        {
            return Choose(model, options);
        }

        (RoundedModel rounded, Plan? plan) = Try(model, options.LossUnit ?? 1, options);
        if (plan is null || plan.Fits(options))
        {
            return (rounded, plan);
        }

        double fitting = Coarsen(model, (rounded, plan), options).Model.Rounder.Unit;
        throw new AggregationLimitException(
            Invariant($"With a loss unit of {options.LossUnit} the distribution {plan.Demand.Describe(options)}. ")
            + Invariant($"{remedy} LossUnit = {fitting}, which fits{OrLimits(plan)}."),
            fitting);
    }

    /// <summary>The amounts' common divisor if that is affordable; otherwise the largest round unit that hardly changes the distribution.</summary>
    private static (RoundedModel Model, Plan? Plan) Choose(SectorModel model, AggregationOptions options)
    {
        double deviation = Math.Sqrt(model.Moments.Variance / model.PositiveMass);
        double unit = RoundNumber.AtMost(Math.Max(deviation, model.Sizes[^1] / 1000) / PointsPerDeviation);
        double divisor = CommonDivisor(model.Sizes);
        if (divisor > 0 && Try(model, divisor, options) is (_, Plan plan) exact && plan.Fits(options) && (divisor >= unit || plan.Points <= MostExactPoints))
        {
            return exact;
        }

        // A loss that is certain has no variance to compare with, so the search is cut short.
        for (int i = 0; i < 18 && AddedVariance(model, new(unit, options.Rounding)) > MostAddedVariance * model.Moments.Variance; i++)
        {
            unit = RoundNumber.AtMost(unit * 0.99);
        }

        return Refine(model, Coarsen(model, Try(model, unit, options), options), options);
    }

    /// <summary>A rare huge claim or a wild factor can make nearly all the variance, and so hide a unit that is too coarse for the usual losses.</summary>
    private static (RoundedModel Model, Plan? Plan) Refine(SectorModel model, (RoundedModel Model, Plan? Plan) found, AggregationOptions options)
    {
        SectorModel usual = Usual(model);
        double Added(SectorModel part) => AddedVariance(part, found.Model.Rounder) / part.Moments.Variance;
        while (Added(usual) > NotableAddedVariance && Try(model, RoundNumber.AtMost(found.Model.Rounder.Unit * 0.99), options) is var finer
            && finer.Plan?.Fits(options) == true)
        {
            found = finer;
        }

        // Rounding that shows in the whole variance is not hidden: the diagnostics report it.
        if (!(Added(usual) > RuinousAddedVariance && Added(model) < NotableAddedVariance))
        {
            return found;
        }

        double unit = found.Model.Rounder.Unit;
        while (Added(usual) > RuinousAddedVariance && found.Plan?.Demand.Limits() is not null)
        {
            found = Try(model, RoundNumber.AtMost(found.Model.Rounder.Unit * 0.99), options);
        }

        throw new AggregationLimitException(
            Invariant($"Rare, very large losses need a loss unit of {unit} to fit the limits, ")
            + "which is too coarse for the usual ones and would distort the VaR. "
            + "Cap the largest amounts or factor variances, "
            + Invariant($"or set LossUnit = {unit} to accept that{OrLimits(found.Plan)}."),
            unit);
    }

    /// <summary>Higher limits as a last remedy, if there are any that would do.</summary>
    private static string OrLimits(Plan? plan) => plan?.Demand.Limits() is string limits ? $", or set {limits}" : "";

    /// <summary>The model without its rare largest claims, as Poisson claims on factors with a variance of 1 at most.</summary>
    private static SectorModel Usual(SectorModel model)
    {
        int kept = model.Sizes.Length;
        double rare = 0;
        while (kept > 1 && (rare += model.Sectors.Sum(sector => sector.Intensities[kept - 1])) <= RareShare * model.PositiveMass)
        {
            kept--;
        }

        return new(model.Sizes[..kept], [.. model.Sectors.Select(sector => new Sector(Math.Clamp(sector.Variance, 0, 1), sector.Intensities[..kept]))]);
    }

    private static (RoundedModel Model, Plan? Plan) Try(SectorModel model, double unit, AggregationOptions options)
    {
        RoundedModel rounded = new Rounder(unit, options.Rounding).Round(model);
        return (rounded, rounded.Model.IsEmpty ? null : Plan.Choose(rounded.Model, options));
    }

    private static (RoundedModel Model, Plan? Plan) Coarsen(SectorModel model, (RoundedModel Model, Plan? Plan) found, AggregationOptions options)
    {
        while (found.Plan?.Fits(options) == false)
        {
            if (found.Model.Rounder.Unit > 1e40 * model.Sizes[^1])
            {
                Demand demand = found.Plan.Demand;
                string remedy = demand.Limits() is string limits ? $"Set {limits}" : "Lower the factor variances";
                throw new AggregationLimitException(
                    $"Whatever the loss unit, the distribution {demand.Describe(options)}. {remedy}.", null);
            }

            double growth = Math.Clamp(found.Plan.Load(options) / 4, 1.01, 1e6);
            found = Try(model, RoundNumber.AtLeast(found.Model.Rounder.Money(found.Model.Step) * growth), options);
        }

        return found;
    }

    private static double AddedVariance(SectorModel model, Rounder rounder)
    {
        double[] added = Array.ConvertAll(model.Sizes, amount =>
        {
            (double size, double share, double nextShare) = rounder.Split(amount);
            return (share * size * size + nextShare * (size + 1) * (size + 1)) * rounder.Unit * rounder.Unit - amount * amount;
        });
        return model.Sectors.Sum(sector => Sums.Dot(sector.Intensities, added));
    }

    /// <summary>The largest decimal that divides every amount, or the smallest amount if that does; otherwise 0.</summary>
    private static double CommonDivisor(double[] amounts)
    {
        bool Divides(double unit) => amounts[^1] / unit < 1e12 && Array.TrueForAll(amounts, amount => new Rounder(unit).Split(amount).NextShare == 0);
        if (Divides(amounts[0]))
        {
            return amounts[0];
        }

        for (double parts = 1e-6; parts <= 1e9; parts = RoundNumber.AtLeast(parts * 9))
        {
            if (Divides(1 / parts))
            {
                double count = amounts.Aggregate(0.0, (divisor, amount) => Rounder.Divisor(divisor, Math.Round(amount * parts)));
                return parts < 1 ? count * Math.Round(1 / parts) : count / parts;
            }
        }

        return 0;
    }
}
