using Mortality.Valuation;

namespace Mortality.Tests.Valuation;

/// <summary>Every way in which a life can end, with its payments added up one by one. It uses no life table and no recursion.</summary>
internal static class Enumeration
{
    /// <summary>By then nobody is left in any of the tests' tables.</summary>
    private const int LongestLife = 260;

    public static MortalityRates Rates(double level = 1) => MortalityRates.Create(
        AgeGrid.SingleYears(20, 100, open: true), new(2025, 2130), ["accident", "cancer", "heart"], (age, year, cause) => level * cause switch
        {
            "accident" => 4e-4 + 1e-5 * (age % 7),
            "cancer" => 2e-5 * Math.Exp(0.08 * age - 0.005 * (year - 2025)),
            _ => 1e-5 * Math.Exp(0.108 * age - 0.008 * (year - 2025)),
        });

    /// <summary>The chance and the present values of each year and cause of death, with a constant force in each year.</summary>
    /// <remarks>As in a cohort table, the rate at age 120 stays for all later years.</remarks>
    public static List<(double Chance, double Main, double Riders, double Premiums)> Outcomes(
        LifeContract contract, int age, int year, Func<int, int, string, double> rate, IReadOnlyList<string> causes, Func<int, double> discount)
    {
        List<(double, double, double, double)> outcomes = [];
        int first = contract.Deferment, end = first + (contract.Years ?? int.MaxValue / 2);
        double alive = 1, received = 0, premiums = 0;
        for (int k = 0; k < LongestLife; k++)
        {
            int paidFor = contract.Timing == AnnuityTiming.Due ? k : k - 1;
            received += contract.Kind == ContractKind.Annuity && paidFor >= first && paidFor < end ? contract.Amount * discount(k) : 0;
            received += contract.Kind is ContractKind.Endowment or ContractKind.PureEndowment && k == end ? contract.Amount * discount(k) : 0;
            premiums += k < (contract.PremiumYears ?? LongestLife) ? discount(k) : 0;
            int held = Math.Min(k, 120 - age);
            double total = causes.Sum(cause => rate(age + held, year + held, cause));
            bool covered = contract.Kind is not (ContractKind.Annuity or ContractKind.PureEndowment) && k >= first && k < end;
            foreach (string cause in causes)
            {
                double extra = contract.Riders.Where(rider => rider.Cause == cause && k >= first && k - first < (rider.Years ?? LongestLife))
                    .Sum(rider => rider.SumAssured);
                double chance = alive * (1 - Math.Exp(-total)) * rate(age + held, year + held, cause) / total;
                outcomes.Add((chance, received + (covered ? contract.Amount * discount(k + 1) : 0), extra * discount(k + 1), premiums));
            }

            alive *= Math.Exp(-total);
        }

        Assert.True(alive < 1e-20);
        return outcomes;
    }

    public static double Provision(Policy policy, int year, Func<int, int, string, double> rate, IReadOnlyList<string> causes, double interest) =>
        policy.Count * Outcomes(policy.Contract, policy.Age, year, rate, causes, k => Math.Pow(1 + interest, -k))
            .Sum(outcome => outcome.Chance * (outcome.Main + outcome.Riders - policy.Contract.Premium * outcome.Premiums));
}
