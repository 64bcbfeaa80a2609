namespace Mortality.Aggregation;

/// <summary>
/// One book near the VaR point q. Everything follows from g(k, s) = E[L(k) 1{S = s}] at and just below q: claims of size y in sector k
/// have E[their loss 1{S = s}] = intensity y g(k, s - y), and dp(s) / d intensity = g(k, s - y) - g(k, s).
/// </summary>
internal sealed class BookTail
{
    private readonly Book book;
    private readonly SectorModel model;
    private readonly bool isAlone;
    private readonly double worse;
    private readonly AggregationMethod method;
    private Profile[] profiles;

    /// <summary><paramref name="law"/> is the book's own distribution, or null in a mixture, which has not kept it.</summary>
    public BookTail(Book book, TailPoint point, LatticeLaw? law, Work work)
    {
        (this.book, Point, isAlone) = (book, point, law is not null);
        if (book.Weight == 0)
        {
            (model, profiles) = (new([], [.. book.Factors.Select(_ => new Sector(0, []))]), []);
            return;
        }

        model = book.Rounded.Model.Stretch(book.Rounded.Step / point.Scale.Step);
        Plan? plan = law is not null || model.IsEmpty ? null : Plan.Choose(model, book.Options).Within(book.Options, "A component of the mixture");
        law ??= LatticeLaw.Compute(model, plan, Math.Exp(model.LogZero), 1, book.Options, work);
        (worse, method) = (law.Answer(point.Scale.Worse, point.Point, isAlone ? 0 : 1 - point.Level), law.Method);
        profiles = Compute(model.IsEmpty ? 0 : model.Sizes[^1], work);
    }

    public TailPoint Point { get; }

    public int SectorCount => book.Factors.Length;

    private int Side => Point.Scale.Side;

    /// <summary>The contribution of all of a sector's claims.</summary>
    public RiskMeasures OfSector(int sector) => OverSector(sector, Contribution);

    /// <summary>The derivative by a common multiplier of a sector's intensities.</summary>
    public RiskMeasures BySector(int sector) => OverSector(sector, Derivative);

    /// <summary>The contribution of one unit of intensity with this amount and these weights.</summary>
    public RiskMeasures OfClaims(double amount, ReadOnlySpan<double> weights) => OverClaims(amount, weights, Contribution);

    /// <summary>The derivative by the intensity of claims with this amount and these weights.</summary>
    public RiskMeasures ByClaims(double amount, ReadOnlySpan<double> weights) => OverClaims(amount, weights, Derivative);

    /// <summary>The derivatives by each factor's variance.</summary>
    public RiskMeasures[] ByVariances(Work work)
    {
        var result = new RiskMeasures[SectorCount];
        using TiltedTransform? transform =
            model.IsEmpty || SectorCount == 1 ? null : new(model, Point.Point, book.Options);
        for (int k = 1; k < SectorCount && transform is not null; k++)
        {
            if (!book.Factors[k].IsFixed && model.Sectors[k].Total > 0)
            {
                // The mean does not move, so the derivative c(s) of E[(s + 1 - S)+] serves both tails; its differences give F and p.
                (double at, double before, double earlier) = transform.VarianceDerivative(k, work);
                double mass = at - 2 * before + earlier, tail = Side > 0 ? before - at : before - earlier;
                result[k] = Measures(Point.IsLeastLoss ? 0 : tail + Point.Share * mass, before);
            }
        }

        return result;
    }

    private RiskMeasures OverSector(int sector, Func<int, double, RiskMeasures> measure) =>
        RiskMeasures.Sum(model.Sizes.Select((size, i) => measure(sector, size).Times(model.Sectors[sector].Intensities[i])));

    private RiskMeasures OverClaims(double amount, ReadOnlySpan<double> weights, Func<int, double, RiskMeasures> measure)
    {
        RiskMeasures sum = default;
        foreach ((double size, double share) in book.Weight == 0 ? [] : book.Place(amount, Point.Scale.Step))
        {
            for (int k = 0; k < weights.Length; k++)
            {
                sum = sum.Plus(measure(k, size).Times(share * weights[k] * book.Factors[k].Level));
            }
        }

        return sum;
    }

    private RiskMeasures Contribution(int sector, double size)
    {
        (double mass, double tail, _) = At(sector, size);
        return Measures(mass, tail + Point.Share * mass).Times(Side * size);
    }

    private RiskMeasures Derivative(int sector, double size)
    {
        (double mass, double tail, double excess) = At(sector, size);
        (double massNow, double tailNow, _) = At(sector, 0);
        return Measures(Point.IsLeastLoss ? 0 : tail - tailNow + Point.Share * (mass - massNow), excess);
    }

    private RiskMeasures Measures(double atPoint, double inTail) =>
        new RiskMeasures(atPoint / Point.Mass, inTail / (1 - Point.Level)).Times(book.Weight * Point.Scale.Spacing);

    private Profile.Shift At(int sector, double size)
    {
        // Only an amount larger than any in the book needs a longer history. Threads that race here each compute a sufficient one.
        Profile[] current = profiles;
        if (Math.Min(size, Point.Point + 1) >= current[sector].Shifts.Length)
        {
            profiles = current = Compute(2 * size, default);
        }

        Profile.Shift[] shifts = current[sector].Shifts;
        return size < shifts.Length
            ? shifts[(int)size]
            : shifts[^1] with { Excess = shifts[^1].Excess + (Side > 0 ? (size - shifts.Length + 1) * shifts[^1].Tail : 0) };
    }

    private Profile[] Compute(double size, Work work)
    {
        // One step below 0 every g is 0, and nothing changes further down.
        double depth = Math.Min(size, Point.Point + 1);
        new Demand(depth, 32 * depth * SectorCount).Check(book.Options, "The contribution of the largest amount");
        double[][] masses = FactorMasses((int)depth, work);

        // A second pass may differ from the first by a common factor, of the order of the rounding in log p(0).
        double correction = isAlone ? Point.Mass / masses[0][0] : 1;
        return [.. masses.Select((g, k) =>
        {
            Sums.Scale(g, correction);
            return new Profile(model.Sizes, model.Sectors[k], g, worse, Point);
        })];
    }

    private double[][] FactorMasses(int depth, Work work)
    {
        if (model.IsEmpty)
        {
            return [.. book.Factors.Select(_ => Enumerable.Range(0, depth + 1).Select(j => j == Point.Point ? 1.0 : 0).ToArray())];
        }

        Plan exact = Plan.Exact(model, 0, Point.Point + 1, book.Options);
        if (method == AggregationMethod.Fft && (exact.Cost > 1e6 || !exact.Fits(book.Options)))
        {
            using var transform = new TiltedTransform(model, Point.Point, book.Options);
            bool pays = transform.Plan.Fits(book.Options) && (!exact.Fits(book.Options) || transform.Plan.Cost * 2 < exact.Cost);
            if (pays && transform.FactorMasses(depth, Point.Mass, work) is double[][] masses)
            {
                return masses;
            }
        }

        return Recursion.FactorMasses(model, (int)exact.Within(book.Options, "The recursion for contributions").End - 1, depth, Kernel.Widest, work);
    }
}
