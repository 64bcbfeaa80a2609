namespace Mortality.Exposure;

/// <summary>
/// Where a stretch of one life's exposure lies. Both ages follow the study's <see cref="AgeDefinition"/>.
/// </summary>
/// <param name="Age">The attained age.</param>
/// <param name="Year">The calendar year.</param>
/// <param name="IssueAge">The age on <see cref="LifeRecord.Issue"/>.</param>
/// <param name="PolicyYear">1 until the first anniversary of the issue, then 2, and so on.</param>
public readonly record struct ExposureCell(int Age, int Year, int IssueAge, int PolicyYear);
