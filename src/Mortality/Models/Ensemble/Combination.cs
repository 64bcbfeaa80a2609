namespace Mortality.Models;

/// <summary>The members of an ensemble on one data set, and their weights for each cause.</summary>
/// <remarks>
/// A weight is the member's prior weight times a negative power of its backtest errors, in that cause and in all causes.
/// A few overlapping backtests cannot pick a winner reliably, so the power is moderate and grows with their number.
/// </remarks>
internal sealed class Combination
{
    /// <summary>
    /// No member counts as further than this factor from the guide, so one that explodes or forecasts
    /// 0 cannot take the mean with it.
    /// </summary>
    private const double Leash = 2;

    private const double CausePower = 4, OverallPower = 2, HalfLife = 5;

    /// <summary>Prior weights, against 1 for the guide. The added models share theirs.</summary>
    private const double RecentPrior = 0.5, SteadyPrior = 0.3, NoChangePrior = 0.3, ModelsPrior = 0.2;

    private readonly List<(string Name, double Prior, Func<int, int, MortalityRates> Project)> members = [];
    private readonly List<FitNote> notes = [];
    private readonly MortalityData data;

    public Combination(EnsembleModel model, MortalityData data, int[] origins, Action<double> report, CancellationToken cancellationToken)
    {
        this.data = data;
        void Add(string name, double prior, Func<int, int, MortalityRates> project)
        {
            members.Add((name, prior, project));
            report(members.Count / (4.0 + model.Models.Count));
        }

        TrendFilter AddTrend(TrendMemory memory, Func<TrendFilter, double> prior)
        {
            var filter = new TrendFilter(data, memory, model.LongRunImprovement, cancellationToken);
            Add(new DampedTrendModel { Memory = memory }.Name, prior(filter), filter.Project);
            return filter;
        }

        Guide = AddTrend(TrendMemory.Medium, _ => 1);
        AddTrend(TrendMemory.Recent, _ => RecentPrior);

        // Whether there are cohorts and turns to follow shows far more sharply in the log score than in misallocated deaths.
        AddTrend(TrendMemory.Steady, steady => SteadyPrior * Math.Exp(Math.Clamp(0.3 * (steady.LogScore - Guide.LogScore), -2, 2.5)));
        var latest = new LatestRates(data);

        // A pause that the backtests support is no reason to expect none for ever: after their horizon, no change moves with the guide.
        Add(new NoChangeModel().Name, NoChangePrior, (origin, years) => Guide.Continue(latest.Project(origin, PastForecast.Horizon), years));
        foreach (IMortalityModel added in model.Models)
        {
            var member = new RefittedMember(added, data, origins, Guide, latest, cancellationToken);
            NoteFailures(added.Name, member, data.Causes.Count == 1 ? data.Causes[0] : null);
            Add(added.Name, member.IsUsable ? ModelsPrior / model.Models.Count : 0, member.Project);
        }

        Names = ModelList.DistinctNames(members.Select(member => member.Name));
        Weights = Weigh(Errors(origins), origins.Length);
    }

    /// <summary>The damped trend of medium memory.</summary>
    public TrendFilter Guide { get; }

    public string[] Names { get; }

    /// <summary>By cause and member; each cause's add up to 1.</summary>
    public double[][] Weights { get; }

    public IReadOnlyList<FitNote> Notes => notes;

    public MortalityRates Project(int origin, int years)
    {
        MortalityRates[] forecasts = Forecasts(origin, years);
        Layout layout = forecasts[0].Layout;
        return new(layout, layout.Fill((a, t, c) =>
        {
            double log = 0;
            for (int m = 0; m < forecasts.Length; m++)
            {
                log += Weights[c][m] > 0 ? Weights[c][m] * Math.Log(forecasts[m].RateCells[layout.At(a, t, c)]) : 0;
            }

            return Math.Exp(log);
        }));
    }

    private MortalityRates[] Forecasts(int origin, int years)
    {
        MortalityRates guide = Guide.Project(origin, years);
        Layout layout = guide.Layout;
        int last = data.Years.IndexOf(origin);

        // Where under one death a year is expected, a member's 0 says nothing, and would only pull the mean down.
        double[] leash = layout.Fill((a, _, c) => guide.RateCells[layout.At(a, 0, c)] * data.ExposureCells[data.Layout.At(a, last)] < 1 ? 1 : Leash);
        double Held(double rate, int i) => Math.Clamp(rate, guide.RateCells[i] / leash[i], guide.RateCells[i] * leash[i]);
        return [guide, .. members.Skip(1).Select(member => new MortalityRates(layout, [.. member.Project(origin, years).RateCells.Select(Held)]))];
    }

    /// <summary>Misallocated deaths by member and cause. Each horizon counts about alike, and recent years count most.</summary>
    private double[][] Errors(int[] origins)
    {
        double[][] errors = [.. members.Select(_ => data.Causes.Select(_ => 1e-9).ToArray())];
        double[] recency = [.. data.Years.Select((_, ago) => Math.Pow(0.5, ago / HalfLife))];
        foreach (int origin in origins)
        {
            foreach ((MortalityRates forecast, double[] sums) in Forecasts(origin, PastForecast.YearsAfter(data, origin)).Zip(errors))
            {
                PastForecast.Compare(data, forecast, cell =>
                    sums[cell.Cause] += recency[cell.YearsAgo] / cell.Ahead * Math.Abs(cell.Expected - cell.Observed));
            }
        }

        return errors;
    }

    private double[][] Weigh(double[][] errors, int origins)
    {
        double evidence = Math.Sqrt(origins / 8.0);
        double[] overall = [.. errors.Select(sums => sums.Sum())];
        return [.. errors[0].Select((guideError, c) =>
        {
            double[] weights = [.. members.Select((member, m) => member.Prior
                * Math.Pow(guideError / errors[m][c], evidence * CausePower) * Math.Pow(overall[0] / overall[m], evidence * OverallPower))];
            double sum = weights.Sum();
            return Array.ConvertAll(weights, weight => weight / sum);
        })];
    }

    private void NoteFailures(string name, RefittedMember member, string? cause)
    {
        if (member.Failures is [var first, ..])
        {
            string origins = string.Join(", ", member.Failures.Select(failure => failure.Origin));
            notes.Add(new(FitNoteKind.Fallback, cause, member.IsUsable
                ? $"{name} failed in the backtests from {origins} and counts as no change there: {first.Message}"
                : $"{name} failed and has no weight: {first.Message}"));
        }
    }
}
