namespace Mortality.Valuation;

/// <summary>A contract's terms as flows. Contracts that differ only in their amounts share one plan.</summary>
internal sealed class FlowPlan
{
    private readonly IReadOnlyList<double>? lapseRates;
    private readonly double lapsesEnd;

    public FlowPlan(LifeContract contract)
    {
        Flows = ContractFlows.Of(contract);
        PartCount = contract.PartCount;
        FirstExpensePart = contract.PartOf(PartRole.Expense);
        IsLongevityBusiness = contract.IsLongevityBusiness;
        Lives = contract.Lives;
        HasSpouse = contract.NeedsSpouse;
        Deferment = contract.Kind == ContractKind.Annuity ? contract.ExactDeferment : 0;
        lapseRates = contract.Terms.Lapses;
        lapsesEnd = ContractFlows.LapsesEnd(contract);

        Years = Math.Max(lapseRates?.Count ?? 0, contract.Deferment + 1);
        foreach (Flow flow in Flows)
        {
            // A flow for life is regular from the year after its start and its schedule.
            double regularFrom = Math.Max(Math.Ceiling(flow.From) + 1, flow.Levels.Schedule?.Count ?? 0);
            Years = Math.Max(Years, (int)(flow.IsForLife ? regularFrom : Math.Ceiling(flow.End / flow.Steps)));
            Horizon = Math.Max(Horizon, flow.IsForLife ? 0 : flow.Horizon);
            GuaranteeEnd = Math.Max(GuaranteeEnd, flow.States.None > 0 ? flow.Horizon : 0);
            IsForLife |= flow.IsForLife;
            UsesPartYears |= flow.PerYear != 1 || flow.Trigger == Trigger.Continuous || flow.Loan is not null
                || !double.IsInteger(flow.Anchor) || !double.IsInteger(flow.From) || flow.To % 1 > 0;
        }
    }

    public Flow[] Flows { get; }

    public int PartCount { get; }

    /// <summary>The parts before this one are benefits and the premium.</summary>
    public int FirstExpensePart { get; }

    public bool IsLongevityBusiness { get; }

    public LivesCovered Lives { get; }

    public bool HasSpouse { get; }

    /// <summary>
    /// An annuity's deferment, which must be survived for a guarantee or a reversion to apply; 0 for others.
    /// </summary>
    public double Deferment { get; }

    /// <summary>The years after which only flows for life are left, each with a regular pattern.</summary>
    public int Years { get; }

    /// <summary>The last time at which survival matters to a flow that is not for life.</summary>
    public double Horizon { get; }

    /// <summary>The last time at which a payment can fall with nobody alive.</summary>
    public double GuaranteeEnd { get; }

    public bool IsForLife { get; }

    /// <summary>Whether it matters when in a year a life dies.</summary>
    public bool UsesPartYears { get; }

    public bool HasLapses => lapseRates is not null;

    /// <summary>The part of the policies that lapses at the end of a year, counted from 0.</summary>
    public double LapseRate(int year) =>
        lapseRates is null || year + 1 >= lapsesEnd ? 0 : lapseRates[Math.Min(year, lapseRates.Count - 1)];
}
