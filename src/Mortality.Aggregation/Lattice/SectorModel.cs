using Mortality.Numerics;

namespace Mortality.Aggregation;

/// <summary>The total S of independent sectors over one list of claim sizes. A binomial sector is always alone.</summary>
internal sealed class SectorModel
{
    public SectorModel(double[] sizes, Sector[] sectors)
    {
        (Sizes, Sectors) = (sizes, sectors);
        foreach (Sector sector in sectors)
        {
            LogZero += sector.LogZero;
            Moments = Moments.Plus(sector.Moments(sizes));
        }

        PositiveMass = -Accurate.ExpM1(LogZero);
    }

    /// <summary>Increasing and above 0. They are whole numbers once the model is on a lattice.</summary>
    public double[] Sizes { get; }

    public Sector[] Sectors { get; }

    /// <summary>log P(S = 0).</summary>
    public double LogZero { get; }

    /// <summary>P(S > 0).</summary>
    public double PositiveMass { get; }

    public Moments Moments { get; }

    public bool IsEmpty => Sizes.Length == 0;

    public bool IsBinomial => Sectors[0].IsBinomial;

    /// <summary>The least possible total above 0.</summary>
    public double Least => Sizes[0] * (Sectors[0].Rest == 0 ? Sectors[0].Trials : 1);

    public double Most => IsBinomial ? Sizes[^1] * Sectors[0].Trials : double.PositiveInfinity;

    /// <summary>Tail bounds for S given S > 0.</summary>
    public Chernoff Bounds
    {
        get
        {
            if (field is null)
            {
                (double[] sizes, Sector[] sectors) = Envelope.Of(Sizes, Sectors);
                field = BoundsOf((sizes == Sizes ? this : new(sizes, sectors)).PositiveCumulant);
            }

            return field;
        }
    }

    public Chernoff BoundsOf(Func<double, double> cumulant) => new(cumulant, Math.Sqrt(Moments.Variance / PositiveMass + 1), Sizes[0], Sizes[^1]);

    /// <summary>log E[exp(t S) | S > 0]; infinity where it does not exist.</summary>
    public double PositiveCumulant(double t)
    {
        double cumulant = 0, logOverZero = 0;
        foreach (Sector.Growth growth in Grow(t))
        {
            (cumulant, logOverZero) = (cumulant + growth.Cumulant, logOverZero + growth.LogOverZero);
        }

        return cumulant + Math.Log(-Accurate.ExpM1(-logOverZero)) - Math.Log(PositiveMass);
    }

    public Sector.Growth[] Grow(double t)
    {
        using var exponentials = new Exponentials(Sizes, t);
        var growths = new Sector.Growth[Sectors.Length];
        for (int k = 0; k < growths.Length; k++)
        {
            growths[k] = Sectors[k].Grow(exponentials.Powers, exponentials.Excesses);
        }

        return growths;
    }

    /// <summary>The model whose probabilities are in proportion to P(S = s) exp(t s). It is of the same family.</summary>
    public SectorModel Tilt(double t)
    {
        double[] powers = Array.ConvertAll(Sizes, y => Math.Exp(t * y));
        return new(Sizes, [.. Sectors.Zip(Grow(t), (sector, growth) => new Sector(
            sector.Variance, [.. sector.Intensities.Select((a, i) => a * powers[i] / growth.Divisor)], sector.Rest / growth.Divisor))]);
    }

    /// <summary>The same total on a lattice that is <paramref name="factor"/> times finer.</summary>
    public SectorModel Stretch(double factor) => factor == 1 ? this : new(Array.ConvertAll(Sizes, y => y * factor), Sectors);
}
