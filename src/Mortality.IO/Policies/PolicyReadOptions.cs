using Mortality.Exposure;
using Mortality.Numerics;

namespace Mortality.IO;

/// <summary>What a policy file does not say about itself.</summary>
public sealed record PolicyReadOptions : TableReadOptions
{
    /// <summary>The names of columns that are not recognised, or that are not the ones wanted.</summary>
    public PolicyColumns Columns { get; init => field = value ?? throw new ArgumentNullException(nameof(Columns)); } = new();

    /// <summary>The order of day and month. Needed only when no date in the file settles what 03/04/2010 means.</summary>
    public DateOrder? DateOrder { get; init => field = value is DateOrder order ? Require.Defined(order, nameof(DateOrder)) : null; }

    /// <summary>What the age at issue means in a row with no birth date. Last birthday by default.</summary>
    /// <remarks>The life is put in the middle of that year of age: 56 is exact age 56.5 if last birthday, 56 if nearest and 55.5 if next.</remarks>
    public AgeDefinition IssueAgeDefinition { get; init => field = Require.Defined(value, nameof(IssueAgeDefinition)); }

    /// <summary>The unit of ages. By default what the header or a row of units says, or else years.</summary>
    public TimeUnit? AgeUnit
    {
        get;
        init => field = value is TimeUnit unit ? Require.Defined(unit, nameof(AgeUnit)) : null;
    }

    /// <summary>The unit of durations. By default what the header or a row of units says, or else years.</summary>
    public TimeUnit? DurationUnit
    {
        get;
        init => field = value is TimeUnit unit ? Require.Defined(unit, nameof(DurationUnit)) : null;
    }

    /// <summary>
    /// The day on which every life enters if the file has ages but no dates: 1 January 2000 by default.
    /// </summary>
    public DateOnly AssumedEntry
    {
        get;
        init
        {
            Require.Between(
                value.Year, TimeColumn.FirstYear, TimeColumn.LastYear, $"The year of {nameof(AssumedEntry)}");
            field = value;
        }
    } = new(2000, 1, 1);

    /// <summary>The meaning of status codes, in any letter case. They add to the usual words, and overrule them.</summary>
    public IReadOnlyDictionary<string, PolicyStatus> Statuses
    {
        get;
        init => field = PortfolioReadOptions.Codes(value, nameof(Statuses));
    } = SettingMap<PolicyStatus>.None;
}

/// <summary>What a status in a policy file means for a study.</summary>
public enum PolicyStatus
{
    /// <summary>Alive and observed, up to the exit date if there is one.</summary>
    InForce,

    /// <summary>Died on the exit date.</summary>
    Death,

    /// <summary>Left alive on the exit date, as by lapse, surrender or maturity.</summary>
    OtherExit,
}
