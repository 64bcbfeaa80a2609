namespace Mortality.Valuation;

internal enum FlowKind
{
    /// <summary>At the start of each year, to a life that is then alive.</summary>
    InAdvance,

    /// <summary>At the end of each year, to a life that is then alive.</summary>
    InArrears,

    /// <summary>At the end of the year of death.</summary>
    OnDeath,
}

/// <summary>Payments of 1 in the years from <paramref name="From"/> up to, but not including, <paramref name="To"/>. The first year is 0.</summary>
/// <param name="Part">Which of a contract's amounts is paid: see <see cref="LifeContract.AmountOf"/>.</param>
/// <param name="Kind">When it is paid.</param>
/// <param name="From">The first year.</param>
/// <param name="To">Null for life.</param>
/// <param name="Cause">The one cause of death that is covered; null for all.</param>
internal readonly record struct Flow(int Part, FlowKind Kind, int From, int? To, string? Cause = null)
{
    /// <summary>The years of mortality and interest that it depends on; null for life.</summary>
    public int? Horizon => Kind == FlowKind.InAdvance ? To - 1 : To;

    public double Pays(FlowKind kind, int year) => Kind == kind && year >= From && !(year >= To) ? 1 : 0;
}
