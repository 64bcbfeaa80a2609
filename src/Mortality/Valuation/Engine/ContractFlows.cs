namespace Mortality.Valuation;

/// <summary>Writes the terms of a contract as flows. All that the terms mean is here.</summary>
internal sealed class ContractFlows
{
    private readonly LifeContract contract;
    private readonly ContractTerms terms;
    private readonly double start, end;
    private readonly List<Flow> flows = [];

    /// <summary>The states in which premiums are paid. The death that leaves them pays any death benefit.</summary>
    private readonly StateWeights status;

    private ContractFlows(LifeContract contract)
    {
        this.contract = contract;
        terms = contract.Terms;
        start = contract.ExactDeferment;
        end = contract.ExactEnd ?? double.PositiveInfinity;
        status = terms.Lives switch
        {
            LivesCovered.JointLife or LivesCovered.Reversionary => StateWeights.BothAlive,
            LivesCovered.LastSurvivor => StateWeights.EitherAlive,
            _ => StateWeights.FirstAlive,
        };
    }

    /// <summary>
    /// The states in which a contract is in force before an annuity begins, and throughout an insurance.
    /// </summary>
    private StateWeights InForce =>
        terms.RevertsInDeferment ? StateWeights.EitherAlive with { EarlySpouse = 1 } : status;

    public static Flow[] Of(LifeContract contract)
    {
        var writer = new ContractFlows(contract);
        writer.AddBenefit(LifeContract.MainPart, new Levels(contract.Escalation, Schedule: contract.Terms.Schedule));
        if (contract.Terms.HasIncrease)
        {
            writer.AddBenefit(contract.PartOf(PartRole.Increase), new Levels(CountsYears: true));
        }

        writer.AddPremiums(LifeContract.PremiumPart, CashFlowKind.Premiums, firstYear: 1, laterYears: 1);
        writer.AddRiders();
        writer.AddSurrenders();
        writer.AddExpenses();
        return [.. writer.flows];
    }

    /// <summary>The time from which nobody lapses.</summary>
    public static double LapsesEnd(LifeContract contract) =>
        contract.Kind == ContractKind.Annuity ? contract.ExactDeferment : contract.ExactEnd ?? double.PositiveInfinity;

    /// <summary>The payments in a year; 0 if they are continuous.</summary>
    public static int PerYear(PaymentFrequency frequency) => frequency switch
    {
        PaymentFrequency.Yearly => 1,
        PaymentFrequency.HalfYearly => 2,
        PaymentFrequency.Quarterly => 4,
        PaymentFrequency.Monthly => 12,
        _ => 0,
    };

    /// <summary>1 a year in instalments: the whole periods, and then a short one that is paid in proportion.</summary>
    private static Flow[] Instalments(Flow window, PaymentFrequency frequency)
    {
        int perYear = PerYear(frequency);
        if (perYear == 0)
        {
            return [window with { Trigger = Trigger.Continuous }];
        }

        Flow regular = window with { PerYear = perYear, Anchor = window.From, Size = 1.0 / perYear };
        double periods = TermChecks.Snap((window.To - window.From) * perYear);
        if (window.IsForLife || double.IsInteger(periods))
        {
            return [regular];
        }

        double lastStart = window.From + Math.Floor(periods) / perYear;
        double lastDate = window.Trigger == Trigger.InAdvance ? lastStart : window.To;
        Flow shortPeriod = window with { From = lastStart, Anchor = lastDate, Size = window.To - lastStart };
        return [regular with { To = lastStart }, shortPeriod];
    }

    private void AddBenefit(int part, Levels levels)
    {
        if (contract.Kind == ContractKind.Annuity)
        {
            AddAnnuity(part, levels);
            return;
        }

        if (contract.Kind != ContractKind.PureEndowment)
        {
            Add(OnDeath(part, CashFlowKind.DeathBenefits) with { Levels = levels, Loan = terms.Loan });
        }

        if (contract.Kind is ContractKind.Endowment or ContractKind.PureEndowment)
        {
            // It is in advance so that the reserve on that date still holds it, and has the level of the year that it
            // ends.
            var maturity = new Flow(part, CashFlowKind.Maturities, Trigger.InAdvance, status, end, end + 1);
            Add(maturity with { Anchor = end, Size = levels.In((int)Math.Ceiling(end) - 1) });
        }
    }

    private void AddAnnuity(int part, Levels levels)
    {
        double early = terms.RevertsInDeferment ? terms.Reversion : 0;
        StateWeights alive = terms.Lives switch
        {
            LivesCovered.OneLife => new(Both: 1, First: 1, Spouse: terms.Reversion, EarlySpouse: early),
            LivesCovered.Reversionary => new(Both: 0, First: 0, Spouse: 1),
            _ => status,
        };
        Trigger trigger = contract.Timing == AnnuityTiming.Due ? Trigger.InAdvance : Trigger.InArrears;
        var window = new Flow(part, CashFlowKind.Annuities, trigger, alive, start, end)
        {
            Levels = levels,
            FollowsDeferment = start > 0,
        };

        StateWeights guaranteed = StateWeights.Certain with { EarlySpouse = early };
        double guaranteeEnd = TermChecks.Snap(start + terms.Guarantee);
        foreach (Flow flow in Instalments(window, terms.Frequency))
        {
            Add(flow with { To = Math.Min(flow.To, guaranteeEnd), States = guaranteed });
            Add(flow with { From = Math.Max(flow.From, guaranteeEnd) });
        }
    }

    /// <summary>The premiums, or a part of them that differs between the first year and later ones.</summary>
    private void AddPremiums(int part, CashFlowKind kind, double firstYear, double laterYears)
    {
        double stop = contract.ExactPremiumYears ?? double.PositiveInfinity;
        var window = new Flow(part, kind, Trigger.InAdvance, status, terms.FirstPremiumIn, stop)
        {
            Levels = new(terms.PremiumEscalation),
        };
        double change = firstYear == laterYears ? 0 : 1;
        foreach (Flow flow in Instalments(window, terms.PremiumFrequency))
        {
            Add(flow with { To = Math.Min(flow.To, change), Size = firstYear * flow.Size });
            Add(flow with { From = Math.Max(flow.From, change), Size = laterYears * flow.Size });
        }
    }

    private void AddRiders()
    {
        foreach ((int i, Rider rider) in contract.Riders.Index())
        {
            double coverEnd = rider.Years is int years ? Math.Min(start + years, end) : end;
            Flow cover = OnDeath(LifeContract.FirstRiderPart + i, CashFlowKind.Riders);
            Add(cover with { To = coverEnd, Cause = rider.Cause });
        }
    }

    private void AddSurrenders()
    {
        if (terms.SurrenderValues is { } values)
        {
            int part = contract.PartOf(PartRole.Surrender);
            double lastLapse = Math.Ceiling(LapsesEnd(contract)) - 1;
            var onLapse = new Flow(part, CashFlowKind.Surrenders, Trigger.OnLapse, InForce, 0, lastLapse);
            Add(onLapse with { Levels = new(Schedule: values) });
        }
    }

    private void AddExpenses()
    {
        if (terms.Expenses is not Expenses expenses)
        {
            return;
        }

        double firstShare = expenses.FirstYearShareOfPremium ?? expenses.ShareOfPremium;
        AddPremiums(
            contract.PartOf(PartRole.PremiumExpense), CashFlowKind.Expenses, firstShare, expenses.ShareOfPremium);

        int part = contract.PartOf(PartRole.Expense);
        var inflation = new Levels(expenses.Inflation);
        Add(OnDeath(part, CashFlowKind.Expenses) with { Size = expenses.PerDeath, Levels = inflation });

        var yearly = new Flow(part, CashFlowKind.Expenses, Trigger.InAdvance, InForce, 1, end)
        {
            Size = expenses.PerYear,
            Levels = inflation,
        };
        Add(yearly with { From = 0, To = 1, Size = expenses.FirstYear ?? expenses.PerYear });
        if (terms.Reversion == 0 && terms.Lives != LivesCovered.Reversionary)
        {
            Add(yearly);
            return;
        }

        // Once the annuity has begun, the policy stays in force for a spouse who will be paid.
        var withSpouse = new StateWeights(1, First: status.First, Spouse: 1, EarlySpouse: InForce.EarlySpouse);
        Add(yearly with { To = start });
        Add(yearly with { From = Math.Max(start, 1), States = withSpouse, FollowsDeferment = start > 0 });
    }

    private Flow OnDeath(int part, CashFlowKind kind)
    {
        StateWeights covered = terms.Lives == LivesCovered.Reversionary ? StateWeights.FirstAlive : status;
        return new(part, kind, Trigger.OnDeath, covered, start, end)
        {
            PerYear = terms.DeathTiming switch
            {
                DeathBenefitTiming.EndOfYear => 1,
                DeathBenefitTiming.EndOfMonth => 12,
                _ => 0,
            },
        };
    }

    /// <summary>Keeps a flow, unless it can never pay.</summary>
    private void Add(Flow flow)
    {
        if (flow.To > flow.From && flow.Size != 0 && flow.Numbered() is var numbered && numbered.End > numbered.Start)
        {
            flows.Add(numbered);
        }
    }
}
