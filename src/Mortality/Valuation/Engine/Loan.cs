using System.Runtime.CompilerServices;
using Mortality.Numerics;
using Years = System.Numerics.Vector<double>;

namespace Mortality.Valuation;

/// <summary>A loan of 1 that is repaid by level instalments in arrears over what remains of a contract.</summary>
/// <param name="Rate">Its yearly effective interest.</param>
/// <param name="PerYear">The instalments in a year; 0 if it is repaid continuously.</param>
internal sealed record Loan(double Rate, int PerYear)
{
    /// <summary>The loan's force of interest.</summary>
    public double Force { get; } = Accurate.Log1p(Rate);

    /// <summary>
    /// The balance after the last instalment before a phase of each year: (1 - v^(n - t)) / (1 - v^n).
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    public Years Balance(Years years, double phase, double term)
    {
        double repaidUntil = PerYear == 0 ? phase : Math.Floor(phase * PerYear) / PerYear;
        Years left = new Years(term - repaidUntil) - years;
        return Rate == 0
            ? left / term
            : new Exponential(Force, steepest: term).Less1(left) / Accurate.ExpM1(-Force * term);
    }
}
