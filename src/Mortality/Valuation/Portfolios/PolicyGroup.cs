namespace Mortality.Valuation;

/// <summary>Policies that differ only in their amounts and counts. One valuation of each part serves them all.</summary>
internal sealed class PolicyGroup(Policy first)
{
    private readonly List<int> members = [];

    /// <summary>For each member, its count and then the amount of each part.</summary>
    private readonly List<double> rows = [];

    public static IEqualityComparer<Policy> SameGroup { get; } = EqualityComparer<Policy>.Create(
        (a, b) => a!.Life == b!.Life && a.Contract.HasShapeOf(b.Contract),
        policy => HashCode.Combine(policy.Age, policy.Sex, policy.Contract.ShapeHash()));

    public Policy First => first;

    public Flow[] Flows => field ??= first.Life == new Life(first.Age, first.Sex)
        ? first.Contract.Flows()
        : throw new NotSupportedException($"{first} cannot be valued yet.");

    public int PartCount { get; } = first.Contract.PartCount;

    public int Size => members.Count;

    public void Add(int index, Policy policy)
    {
        members.Add(index);
        rows.Add(policy.Count);
        for (int part = 0; part < PartCount; part++)
        {
            rows.Add(policy.Contract.AmountOf(part));
        }
    }

    /// <summary>A member's position in the portfolio.</summary>
    public int IndexOf(int member) => members[member];

    public double Lives(int member) => rows[member * (PartCount + 1)];

    /// <summary>A quantity for one life of a member, given that quantity for 1 of each part.</summary>
    public double PerLife(int member, double[] perPart)
    {
        double sum = 0;
        for (int part = 0, place = member * (PartCount + 1) + 1; part < perPart.Length; part++)
        {
            sum += rows[place + part] * perPart[part];
        }

        return sum;
    }

    /// <summary>A quantity of flows, summed for each part.</summary>
    public double[] ByPart(Func<Flow, double> quantity)
    {
        var sums = new double[PartCount];
        foreach (Flow flow in Flows)
        {
            sums[flow.Part] += quantity(flow);
        }

        return sums;
    }
}
