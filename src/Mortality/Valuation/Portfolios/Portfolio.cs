using System.Collections.Concurrent;
using Mortality.CompetingRisks;
using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>A fixed list of policies. Those of equal age, sex and terms are valued once, whatever their amounts. It is safe to share between threads.</summary>
public sealed class Portfolio
{
    /// <summary>Groups are valued in batches: at least this many in each, and at most this many batches.</summary>
    private const int SmallestBatch = 128, MostBatches = 64;

    private readonly bool hasBothSexes;

    /// <summary>Reads <paramref name="policies"/> once and keeps their order.</summary>
    /// <exception cref="ArgumentException">
    /// A contract on two lives has no spouse. The message names the policy.
    /// </exception>
    public Portfolio(IEnumerable<Policy> policies)
    {
        ArgumentNullException.ThrowIfNull(policies);
        Policy[] all = [.. policies];
        Policies = all.AsReadOnly();
        Groups = PolicyGroup.Of(all);
        UnitCount = Groups is [.., PolicyGroup last] ? last.FirstUnit + last.PartCount : 0;
        bool Has(Sex sex) => Array.Exists(Groups, group => group.Life.Sex == sex || group.Spouse?.Sex == sex);
        hasBothSexes = Has(Sex.Female) && Has(Sex.Male);
    }

    /// <summary>The policies. Results by policy are in this order.</summary>
    public IReadOnlyList<Policy> Policies { get; }

    /// <summary>What was assumed or left out on the way in, such as lapsed policies in a file.</summary>
    public IReadOnlyList<DataNote> Notes
    {
        get;
        init => field = ValueList.Of(value ?? throw new ArgumentNullException(nameof(Notes)));
    } = ValueList.Of<DataNote>([]);

    internal PolicyGroup[] Groups { get; }

    /// <summary>The parts of all groups together.</summary>
    internal int UnitCount { get; }

    internal int BatchCount => Math.Clamp(Groups.Length / SmallestBatch, 1, MostBatches);

    internal bool HasRiders => Array.Exists(Groups, group => group.First.Contract.Riders.Count > 0);

    /// <summary>The date on which a file's ages and terms were counted, if it is known.</summary>
    internal DateOnly? ValuationDate { get; init; }

    /// <summary>The expected present value of benefits, expenses and premiums, in all and for each policy.</summary>
    /// <exception cref="ArgumentException">The basis cannot value a policy. The message names the first such policy.</exception>
    public PortfolioValue Value(ValuationBasis basis)
    {
        CohortSource source = SourceOn(basis);

        // Each thread clears its own cells: on a large book, first touching them takes a tenth of the time.
        double[] units = GC.AllocateUninitializedArray<double>(UnitCount);
        ForEachGroup(source, (projector, group, _) =>
        {
            Span<double> own = group.In(units);
            own.Clear();
            projector.AddValues(own, skipsPremium: group.Totals[LifeContract.PremiumPart] == 0);
        });
        return new(this, units, source);
    }

    /// <summary>The expected payments by year and kind, with their present value, duration and convexity.</summary>
    /// <exception cref="ArgumentException">The basis cannot value a policy. The message names the first such policy.</exception>
    public CashFlows CashFlows(ValuationBasis basis)
    {
        CohortSource source = SourceOn(basis);
        CashFlowSums[] batches = [.. Enumerable.Range(0, BatchCount).Select(_ => new CashFlowSums())];
        ForEachGroup(source, (projector, group, batch) => batches[batch].Add(projector, group.Totals));
        return new(
            Invariant($"{Policies.Count:N0} policies; {basis}"),
            batches.Aggregate((all, next) => all.Add(next)),
            source);
    }

    /// <summary>The change in provisions under a scenario. See <see cref="ValuationBasis.Under"/>.</summary>
    public ValueChange Change(ValuationBasis basis, Scenario scenario, Copula? copula = null) =>
        Diversification(basis, [scenario], [copula ?? Copula.Independence]).Rows[0];

    /// <summary>How far mortality and longevity business offset each other under each scenario and copula, after Ulcinaite and Tomas.</summary>
    /// <param name="basis">The central basis.</param>
    /// <param name="scenarios">The scenarios.</param>
    /// <param name="copulas">Independence alone by default.</param>
    /// <param name="scaleTo">If given, each of the two businesses is scaled so that its central provisions are this amount.</param>
    public DiversificationTable Diversification(
        ValuationBasis basis, IEnumerable<Scenario> scenarios, IEnumerable<Copula>? copulas = null, double? scaleTo = null)
    {
        ArgumentNullException.ThrowIfNull(scenarios);
        return new(this, basis, [.. scenarios], [.. copulas ?? [Copula.Independence]], scaleTo);
    }

    /// <summary>The number of lives and the total amount and premium of each kind of contract, with the notes.</summary>
    public override string ToString()
    {
        var table = new TextTable(Invariant($"Portfolio of {Policies.Count:N0} policies"), "kind", "lives", "amount", "premium");
        foreach (IGrouping<ContractKind, Policy> kind in Policies.GroupBy(policy => policy.Contract.Kind).OrderBy(kind => kind.Key))
        {
            string Total(Func<Policy, double> each) => Money.Show(kind.Sum(policy => policy.Count * each(policy)));
            table.Add(kind.Key, Total(_ => 1), Total(policy => policy.Contract.Amount), Total(policy => policy.Contract.Premium));
        }

        return table.ToString(Notes.Select(note => note.ToString()));
    }

    /// <summary>The years of rates, from the valuation date, that the whole book needs. It is at least 1.</summary>
    internal int YearsNeeded(AgeGrid ages)
    {
        int years = 1;
        foreach (PolicyGroup group in Groups)
        {
            double youngest = Math.Min(group.Life.RatedAge, group.Spouse?.RatedAge ?? double.PositiveInfinity);
            years = Math.Max(years, (int)Math.Ceiling(group.Plan.Horizon));
            years = Math.Max(years, group.Plan.IsForLife ? CohortSource.YearsForLife((int)youngest, ages) : 0);
        }

        return years;
    }

    /// <summary>
    /// The variance of the book's present value from who dies and lapses when, with the rates taken as known.
    /// </summary>
    internal double Variance(ValuationBasis basis)
    {
        var byBatch = new double[BatchCount];
        ForEachGroup(SourceOn(basis), (projector, group, batch) =>
        {
            PartCovariance covariance = PartCovariance.Of(projector);
            for (int member = 0; member < group.Size; member++)
            {
                byBatch[batch] += group.Lives(member) * covariance.Variance(group.Amounts(member));
            }
        });
        return byBatch.Sum();
    }

    /// <summary>Next year's outcomes: one for each life of each group.</summary>
    /// <param name="basis">The rates of next year, and by default of later ones.</param>
    /// <param name="opening">The provisions that the loss is measured from; by default those on the basis.</param>
    /// <param name="later">The basis of the provisions at the end of the year, if it is another.</param>
    internal GroupYear[] NextYear(ValuationBasis basis, PortfolioValue? opening = null, ValuationBasis? later = null)
    {
        CohortSource source = later is null ? new(basis) : new(later, firstYear: new(basis));
        var years = new GroupYear[Groups.Length][];
        ForEachGroup(source, (projector, group, _) => years[group.Number] = FirstYear.Of(projector, group, opening));
        return [.. years.SelectMany(lives => lives)];
    }

    /// <summary>
    /// Does the work for each group, with an engine that has taken the group up. A batch's groups come in order.
    /// </summary>
    private void ForEachGroup(CohortSource source, Action<Projector, PolicyGroup, int> work)
    {
        int batches = BatchCount;
        var idle = new ConcurrentStack<Projector>();
        var refusals = new ArgumentException?[batches];
        void Run(int batch)
        {
            Projector projector = idle.TryPop(out Projector? free) ? free : new(source);
            int first = (int)((long)Groups.Length * batch / batches);
            int end = (int)((long)Groups.Length * (batch + 1) / batches);
            foreach (PolicyGroup group in Groups.AsSpan(first..end))
            {
                PolicyGroup.FetchAhead(Groups, group.Number);
                try
                {
                    projector.Begin(group.Plan, group.Life, group.Spouse);
                    work(projector, group, batch);
                }
                catch (ArgumentException error)
                {
                    string policy = Invariant($"the policy at position {group.IndexOf(0)} ({group.First})");
                    refusals[batch] = new($"Cannot value {policy}. {error.Message}", error);
                    return;
                }
            }

            idle.Push(projector);
        }

        ParallelLoop.For(batches, Run, CancellationToken.None);

        // The earliest refusal is the same on any number of threads.
        if (Array.Find(refusals, refusal => refusal is not null) is ArgumentException earliest)
        {
            throw earliest;
        }
    }

    /// <summary>The cohorts of a basis, with the notes that come from setting this book on it.</summary>
    private CohortSource SourceOn(ValuationBasis basis)
    {
        ArgumentNullException.ThrowIfNull(basis);
        var source = new CohortSource(basis);
        if (!basis.IsBySex && hasBothSexes)
        {
            source.Findings.Note(NoteTopic.Sexes, "Women and men are valued on the same rates.");
        }

        if (ValuationDate is DateOnly date && date.Year + (date.Month > 6 ? 1 : 0) is int nearest && nearest != basis.Year && date.Year != basis.Year)
        {
            source.Findings.Note(
                NoteTopic.Date,
                Invariant($"The policies are as at {date:yyyy-MM-dd}, but are valued on rates from {basis.Year}. ")
                + Invariant($"Set Year = {nearest} in the ValuationBasis or the OneYearOptions."));
        }

        return source;
    }
}
