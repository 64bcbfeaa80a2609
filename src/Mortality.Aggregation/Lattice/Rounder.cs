using System.Runtime.CompilerServices;

namespace Mortality.Aggregation;

/// <summary>Puts amounts on the multiples of a unit, keeping the expected loss.</summary>
internal readonly record struct Rounder(double Unit, AmountRounding Rounding = AmountRounding.Stochastic)
{
    /// <summary>The nearest whole number if the two differ only by rounding in numbers of this magnitude, as 0.3 / 0.1 does from 3.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Snap(double value, double magnitude)
    {
        double whole = Math.Round(value);
        return Math.Abs(value - whole) <= 1e-13 * magnitude ? whole : value;
    }

    /// <summary>The greatest common divisor of two whole numbers.</summary>
    public static double Divisor(double a, double b)
    {
        while (b > 0)
        {
            (a, b) = (b, a % b);
        }

        return a;
    }

    /// <summary>A number of units in money. Three units of 0.1 are 0.3, not 0.30000000000000004.</summary>
    public double Money(double units) => Unit < 1 && Math.Round(1 / Unit) is double parts && 1 / parts == Unit ? units / parts : units * Unit;

    /// <summary>The size in units at or below an amount, and the shares of its intensity that go to that size and to the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Size, double Share, double NextShare) Split(double amount)
    {
        double units = Snap(amount / Unit, amount / Unit), size = Math.Floor(units), up = units - size;
        return up == 0 ? (size, 1, 0) : Rounding == AmountRounding.Banding ? (size, 0, units / (size + 1)) : (size, 1 - up, up);
    }

    /// <summary>Moves a model from money to the coarsest lattice that holds its rounded amounts.</summary>
    public RoundedModel Round(SectorModel model)
    {
        if (WholeSizes(model.Sizes) is double[] whole)
        {
            return Reduce(whole, model.Sectors, dropped: 0);
        }

        var table = new IntensityTable(model.Sectors.Length);
        var row = new double[model.Sectors.Length];
        double dropped = 0;
        for (int i = 0; i < model.Sizes.Length; i++)
        {
            for (int k = 0; k < row.Length; k++)
            {
                row[k] = model.Sectors[k].Intensities[i];
            }

            (double size, double share, double nextShare) = Split(model.Sizes[i]);
            table.Add(size, share, row);
            table.Add(size + 1, nextShare, row);
            dropped += size == 0 ? share * row[0] : 0;
        }

        (double[] sizes, double[][] intensities) = table.Read();
        Sector[] sectors = [.. model.Sectors.Select((sector, k) => new Sector(sector.Variance, intensities[k], sector.Rest - sector.Variance * dropped))];
        return Reduce(sizes, sectors, dropped);
    }

    [MethodImpl(Compiled.Hot)]
    private static bool AreWhole(double[] amounts)
    {
        foreach (double amount in amounts)
        {
            if (amount != Math.Floor(amount))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The amounts in units, if they are different multiples of the unit and so need no rounding.</summary>
    [MethodImpl(Compiled.Hot)]
    private double[]? WholeSizes(double[] amounts)
    {
        if (Unit == 1 && AreWhole(amounts))
        {
            return amounts;
        }

        var sizes = new double[amounts.Length];
        double previous = 0;
        for (int i = 0; i < sizes.Length; i++)
        {
            (sizes[i], _, double nextShare) = Split(amounts[i]);
            if (nextShare != 0 || sizes[i] == previous)
            {
                return null;
            }

            previous = sizes[i];
        }

        return sizes;
    }

    /// <summary>Takes the common divisor out of the sizes.</summary>
    private RoundedModel Reduce(double[] sizes, Sector[] sectors, double dropped)
    {
        double step = sizes.Length == 0 ? 1 : sizes[0];
        for (int i = 1; i < sizes.Length && step > 1; i++)
        {
            step = Divisor(sizes[i], step);
        }

        return new(new(step == 1 ? sizes : Array.ConvertAll(sizes, size => size / step), sectors), this, step, dropped);
    }
}

/// <summary>A model on a lattice.</summary>
/// <param name="Model">Its sizes have no common divisor.</param>
/// <param name="Rounder">How it got there.</param>
/// <param name="Step">The loss units between its points.</param>
/// <param name="Dropped">The expected number of the first sector's claims that were rounded to 0.</param>
internal sealed record RoundedModel(SectorModel Model, Rounder Rounder, double Step, double Dropped)
{
    /// <summary>In money.</summary>
    public Moments Moments => Model.Moments.Times(Rounder.Money(Step));
}
