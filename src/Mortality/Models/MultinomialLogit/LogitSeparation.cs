namespace Mortality.Models;

/// <summary>
/// Finds the cells without deaths whose log-odds the terms can send to minus infinity at no cost elsewhere, so that the
/// likelihood has no finite maximum. Its supremum gives them a probability of 0 and fits the other cells alone.
/// </summary>
/// <remarks>
/// Only the pattern of zeros matters. So the search fits one death to every cell that has any, which is well scaled whatever
/// the population, and watches Newton's steps: they shrink to nothing except in separated cells, which keep falling by 1 or more.
/// </remarks>
internal static class LogitSeparation
{
    private const int MostIterations = 60;
    private const double Settled = 1e-4, Falling = -0.5, Survivors = 1000;

    /// <summary>Takes the separated cells out of <paramref name="used"/>, and returns the factor for those that remain.</summary>
    public static BlockCholesky Remove(LogitCounts counts, bool[] used, BlockCholesky information, CancellationToken cancellationToken)
    {
        LogitDesign design = counts.Design;
        bool[] positive = Array.ConvertAll(counts.Deaths, deaths => deaths > 0);
        if (positive.AsSpan().SequenceEqual(used))
        {
            return information;
        }

        // No direction is free of the cells with deaths once they determine every coefficient.
        int positiveRank = new BlockCholesky(design, positive).Rank;
        while (information.Rank > positiveRank && RemoveFalling(design, positive, used, information, cancellationToken))
        {
            information = new(design, used);
        }

        return information;
    }

    private static bool RemoveFalling(LogitDesign design, bool[] positive, bool[] used, BlockCholesky information, CancellationToken cancellationToken)
    {
        double[] deaths = Array.ConvertAll(positive, any => any ? 1.0 : 0), survivors = [.. Enumerable.Repeat(Survivors, design.Ages * design.Years)];
        var likelihood = new LogitLikelihood(design, deaths, survivors, used, information);
        var steps = new double[design.Cells];
        int[] cells = [.. Enumerable.Range(0, design.Cells).Where(cell => used[cell])];
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            design.Predict(likelihood.Step().Direction, steps);
            if (Array.TrueForAll(cells, cell => Math.Abs(steps[cell]) <= Settled || (!positive[cell] && steps[cell] < Falling)))
            {
                int[] falling = Array.FindAll(cells, cell => steps[cell] < Falling);
                Array.ForEach(falling, cell => used[cell] = false);
                return falling.Length > 0;
            }
        }

        throw LogitLikelihood.Failure();
    }
}
