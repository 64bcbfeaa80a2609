using System.Runtime.InteropServices;
using Mortality.CompetingRisks;
using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>A fixed list of policies. Those of equal age, sex and terms are valued once, whatever their amounts. It is safe to share between threads.</summary>
public sealed class Portfolio
{
    /// <summary>Reads <paramref name="policies"/> once and keeps their order.</summary>
    public Portfolio(IEnumerable<Policy> policies)
    {
        ArgumentNullException.ThrowIfNull(policies);
        Policy[] all = [.. policies];
        var groups = new Dictionary<Policy, PolicyGroup>(PolicyGroup.SameGroup);
        for (int i = 0; i < all.Length; i++)
        {
            Policy policy = all[i] ?? throw new ArgumentException(Invariant($"The policy at position {i} is null."), nameof(policies));
            (CollectionsMarshal.GetValueRefOrAddDefault(groups, policy, out _) ??= new(policy)).Add(i, policy);
        }

        (Policies, Groups) = (all.AsReadOnly(), [.. groups.Values]);
    }

    /// <summary>The policies. Results by policy are in this order.</summary>
    public IReadOnlyList<Policy> Policies { get; }

    /// <summary>What was assumed or left out on the way in, such as lapsed policies in a file.</summary>
    public IReadOnlyList<DataNote> Notes { get; init => field = [.. value ?? throw new ArgumentNullException(nameof(Notes))]; } = [];

    internal PolicyGroup[] Groups { get; }

    /// <summary>The date on which a file's ages and terms were counted, if it is known.</summary>
    internal DateOnly? ValuationDate { get; init; }

    /// <summary>The expected present value of benefits and premiums, in all and for each policy.</summary>
    /// <exception cref="ArgumentException">The basis cannot value a policy. The message names the first such policy.</exception>
    public PortfolioValue Value(ValuationBasis basis)
    {
        var notes = new List<string>();
        return new(this, ByGroup(basis, notes, (group, cohort) => group.ByPart(flow => cohort.Mean(flow, 0))), basis, notes);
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

    /// <summary>One result for each group, from its cohort. Each cohort is built once.</summary>
    internal T[] ByGroup<T>(ValuationBasis basis, List<string> notes, Func<PolicyGroup, Cohort, T> value)
    {
        ArgumentNullException.ThrowIfNull(basis);
        if (!basis.IsBySex && Array.Exists(Groups, group => group.First.Sex == Sex.Female) && Array.Exists(Groups, group => group.First.Sex == Sex.Male))
        {
            notes.Add("Women and men are valued on the same rates.");
        }

        if (ValuationDate is DateOnly date && date.Year + (date.Month > 6 ? 1 : 0) is int nearest && nearest != basis.Year && date.Year != basis.Year)
        {
            notes.Add(Invariant($"The policies are as at {date:yyyy-MM-dd}, but are valued on rates from {basis.Year}. ")
                + Invariant($"Set Year = {nearest} in the ValuationBasis or the OneYearOptions."));
        }

        var cohorts = new Dictionary<(int, Sex?), Cohort>();
        return Array.ConvertAll(Groups, group =>
        {
            (int age, Sex? sex) = (group.First.Age, basis.IsBySex ? group.First.Sex : null);
            try
            {
                Cohort cohort = CollectionsMarshal.GetValueRefOrAddDefault(cohorts, (age, sex), out _) ??= basis.CohortOf(age, sex);
                basis.Admit(cohort, group.Flows, sex, notes);
                return value(group, cohort);
            }
            catch (ArgumentException error)
            {
                throw new ArgumentException(Invariant($"Cannot value the policy at position {group.IndexOf(0)} ({group.First}). {error.Message}"), error);
            }
        });
    }
}
