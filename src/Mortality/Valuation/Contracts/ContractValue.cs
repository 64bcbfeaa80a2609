using Mortality.Numerics;

namespace Mortality.Valuation;

/// <summary>The value of one contract on one life. The variances come from the time and cause of death alone: the rates are taken as known.</summary>
public sealed class ContractValue
{
    private readonly LifeContract contract;
    private readonly Cohort cohort;
    private readonly (Flow Flow, double Amount)[] benefits;
    private readonly Flow premiums;
    private readonly string title;

    internal ContractValue(LifeContract contract, Cohort cohort, string title, List<string> notes)
    {
        (this.contract, this.cohort, this.title, Notes) = (contract, cohort, title, notes.AsReadOnly());
        (Flow Flow, double Amount)[] all = [.. contract.Flows().Select(flow => (flow, contract.AmountOf(flow.Part)))];
        (Flow, double)[] main = Array.FindAll(all, item => item.Flow.Part == LifeContract.MainPart);
        (Flow, double)[] riders = Array.FindAll(all, item => item.Flow.Part >= LifeContract.FirstRiderPart);
        (benefits, premiums) = ([.. main, .. riders], Array.Find(all, item => item.Flow.Part == LifeContract.PremiumPart).Flow);

        MainBenefit = Moments(main);
        (Riders, Benefits, RiderCovariance) = riders is [] ? (default, MainBenefit, 0) : (Moments(riders), Moments(benefits), cohort.Covariance(main, riders));
        Loss = contract.Premium == 0 ? Benefits : Moments(all);
        NetPremium = Benefits.Mean / cohort.Mean(premiums, 0);
    }

    /// <summary>The present value of all benefits. Its mean is the net single premium.</summary>
    public PresentValue Benefits { get; }

    /// <summary>The present value of the benefits without the riders.</summary>
    public PresentValue MainBenefit { get; }

    /// <summary>The present value of the riders together; 0 if there are none.</summary>
    public PresentValue Riders { get; }

    /// <summary>The covariance of <see cref="MainBenefit"/> and <see cref="Riders"/>. The variance of <see cref="Benefits"/> is theirs plus twice this.</summary>
    public double RiderCovariance { get; }

    /// <summary>The present value of the benefits less the contract's own premiums.</summary>
    public PresentValue Loss { get; }

    /// <summary>The level yearly premium, over <see cref="LifeContract.PremiumYears"/>, whose expected present value is that of the benefits.</summary>
    public double NetPremium { get; }

    /// <summary>The cohort's life table, under any scenario of the basis.</summary>
    public LifeTable Table => cohort.Table;

    /// <summary>The assumptions about late years and high ages that the value rests on.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>The value of future benefits less the contract's own premiums, for a life that is alive after <paramref name="years"/>.</summary>
    /// <remarks>
    /// It is taken just before the premium, annuity due or maturity sum of that date, and just after an immediate annuity's payment. So an endowment's
    /// last reserve is its sum assured. It may be negative. Interest is the curve's forward rates.
    /// </remarks>
    public double Reserve(int years) => Reserve(years, contract.Premium);

    /// <summary>The <see cref="Reserve(int)"/> with <see cref="NetPremium"/> as the premium, which is 0 at the start.</summary>
    public double NetPremiumReserve(int years) => years == 0 ? 0 : Reserve(years, NetPremium);

    /// <summary>The moments of each part, the net premium and the notes.</summary>
    public override string ToString()
    {
        var table = new TextTable($"Present value: {title}", "", "mean", "variance", "standard deviation");
        void Row(string name, PresentValue value) => table.Add(name, Money.Show(value.Mean), value.Variance, Money.Show(value.StandardDeviation));
        if (contract.Riders.Count > 0)
        {
            Row("main benefit", MainBenefit);
            Row("riders", Riders);
            table.Add("twice their covariance", "", 2 * RiderCovariance);
        }

        Row("benefits", Benefits);
        if (contract.Premium > 0)
        {
            Row("less premiums", Loss);
        }

        return table.Add($"net premium {ContractText.Span(contract.PremiumYears)}", Money.Show(NetPremium)).ToString(Notes);
    }

    private double Reserve(int years, double premium)
    {
        Require.Between(years, 0, contract.End ?? AgeGrid.OldestAge);
        return benefits.Sum(item => item.Amount * cohort.Mean(item.Flow, years)) - premium * cohort.Mean(premiums, years);
    }

    private PresentValue Moments((Flow Flow, double Amount)[] items) =>
        new(items.Sum(item => item.Amount * cohort.Mean(item.Flow, 0)), cohort.Covariance(items, items));
}

/// <summary>The first two moments of a random present value.</summary>
/// <param name="Mean">The expected present value.</param>
/// <param name="Variance">Its variance.</param>
public readonly record struct PresentValue(double Mean, double Variance)
{
    /// <summary>The square root of the variance.</summary>
    public double StandardDeviation => Math.Sqrt(Variance);

    /// <summary>Both moments, to six digits.</summary>
    public override string ToString() => Invariant($"mean {Mean:G6}, variance {Variance:G6}");
}
