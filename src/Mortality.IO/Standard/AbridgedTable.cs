using Mortality.Numerics;

namespace Mortality.IO;

/// <summary>Single ages from the probabilities of an abridged life table.</summary>
internal static class AbridgedTable
{
    public const string Note =
        "The table is abridged. Each group was split into single ages with a constant force, "
        + "which keeps survival over the group.";

    /// <summary>
    /// The one-year probabilities under a constant force in each group, so that survival over every group is kept.
    /// </summary>
    /// <param name="groups">The width of each group and the probability of dying in it. A probability of 1 ends the
    /// table.</param>
    public static IEnumerable<double> SingleAges(IEnumerable<(int Width, double Probability)> groups)
    {
        foreach ((int width, double probability) in groups)
        {
            if (probability == 1)
            {
                yield return 1;
                yield break;
            }

            // q = 1 - (1 - nq)^(1/n)
            double q = width == 1 ? probability : -Accurate.ExpM1(Accurate.Log1p(-probability) / width);
            for (int i = 0; i < width; i++)
            {
                yield return q;
            }
        }
    }

    /// <summary>The doubt about a last group that has a probability of 1 and no rate.</summary>
    public static MortalityWarning Unclosed(int openAge) => new(
        Invariant($"The abridged table gives no rate for {openAge} and over, only q = 1, ")
        + Invariant($"so nobody survives age {openAge}. ")
        + "Life expectancies and annuities for life are too low.")
    {
        FirstAge = openAge,
    };
}
