namespace Mortality.Aggregation;

/// <summary>The range that one method would compute, and what it would take. Nothing is allocated to find that out.</summary>
/// <param name="Method">Never automatic.</param>
/// <param name="Start">The first point.</param>
/// <param name="End">One beyond the last point.</param>
/// <param name="Points">The length of the working array.</param>
/// <param name="Bytes">The memory in use at the peak, roughly.</param>
/// <param name="Cost">Rough nanoseconds, from <see cref="Costs"/>.</param>
internal sealed record Plan(AggregationMethod Method, double Start, double End, double Points, double Bytes, double Cost)
{
    public Demand Demand => new(Points, Bytes);

    /// <summary>Whether a binomial count is convolved by repeated squaring.</summary>
    private bool Squares { get; init; }

    /// <summary>The requested method, or the cheaper of those that fit.</summary>
    public static Plan Choose(SectorModel model, AggregationOptions options)
    {
        double logTail = Math.Log(options.TailProbability), end = EndOf(model, logTail);
        if (options.Method == AggregationMethod.Fft)
        {
            return Transform(model, logTail, end);
        }

        Plan exact = Exact(model, logTail, end, options);
        if (options.Method == AggregationMethod.Panjer || exact.Cost < 2 * Costs.LeastTransform && exact.Fits(options))
        {
            return exact;
        }

        Plan transform = Transform(model, logTail, end);
        bool useExact = exact.Fits(options) && transform.Fits(options)
            ? exact.Cost < transform.Cost
            : exact.Load(options) < transform.Load(options);
        return useExact ? exact : transform;
    }

    /// <summary>Half of the tail may lie above the range, and half below.</summary>
    public static double EndOf(SectorModel model, double logTail) =>
        Math.Max(Math.Min(model.Bounds.Edge(1, logTail - Math.Log(2)), model.Most + 1), model.Least + 1);

    public static Plan Exact(SectorModel model, double logTail, double end, AggregationOptions options)
    {
        Plan recursion = Recur(model, logTail, end);
        if (!model.IsBinomial)
        {
            return recursion;
        }

        double deeper = logTail + ConvolutionPower.LogMargin - 6, width = EndOf(model, deeper) - StartOf(model, deeper);
        double points = Math.Max(Math.Min(1.5 * width, model.Most + 1), width + model.Sizes[^1]);
        double cost = Costs.Convolution(model, points);

        return Recursion.IsStable(model, end) && recursion.Cost < cost && recursion.Fits(options)
            ? recursion
            : new(AggregationMethod.Panjer, 0, end, points, 48 * points, cost) { Squares = true };
    }

    public static Plan Transform(SectorModel model, double logTail, double end) =>
        TransformBetween(model, Math.Min(StartOf(model, logTail), end - 1), end);

    public static Plan TransformBetween(SectorModel model, double start, double end)
    {
        // Beyond 2^52 a double no longer tells neighbouring points apart.
        double points = FourierGrid.SizeFor(end < 4e15 ? end - start : end);
        return new(AggregationMethod.Fft, start, end, points, 56 * points, Costs.Transform(model, points));
    }

    public double Load(AggregationOptions options) => Demand.Load(options);

    public bool Fits(AggregationOptions options) => Load(options) <= 1;

    /// <summary>This plan, or a refusal that says what it was for.</summary>
    public Plan Within(AggregationOptions options, string purpose)
    {
        Demand.Check(options, purpose);
        return this;
    }

    /// <summary>P(S = s | S > 0).</summary>
    public Window Run(SectorModel model, double logTail, Work work) =>
        Method == AggregationMethod.Fft ? Fourier.Run(model, this, Math.Exp(logTail), work)
        : Squares ? ConvolutionPower.Run(model, logTail, Kernel.Widest, work)
        : Recursion.Run(model, (int)End, Math.Exp(logTail), Kernel.Widest, work);

    private static Plan Recur(SectorModel model, double logTail, double end)
    {
        // Each sector has a history of twice its reach, and coefficients that are laid out by lag and then packed.
        double reach = Math.Min(model.Sizes[^1], end) + 32, lags = Math.Min(reach, 2.0 * model.Sizes.Length);
        int gamma = model.Sectors.Count(sector => sector.Variance != 0 && sector.Total > 0);
        double bytes = 8 * end + 24 * reach + (gamma + 1) * (16 * reach + 40 * lags);
        return new(AggregationMethod.Panjer, 0, end, end, bytes, Costs.Recursion(model, logTail, end));
    }

    /// <summary>While a total of 0 is not in the tail, hardly any point above it is, and no search is made.</summary>
    private static double StartOf(SectorModel model, double logTail) => model.LogZero > logTail
        ? model.Least
        : Math.Max(model.Bounds.Edge(-1, logTail - Math.Log(2)) + 1, model.Least);
}
