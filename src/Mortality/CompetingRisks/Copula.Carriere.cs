using MathNet.Numerics.LinearAlgebra;

namespace Mortality.CompetingRisks;

public sealed partial class Copula
{
    private const double MostCorrelation = 0.999;

    /// <summary>The Gaussian copula with one <paramref name="correlation"/> between every two causes. Kendall's tau is 2 asin(correlation) / pi.</summary>
    /// <param name="correlation">At most 0.999, and above -1 / (m - 1) for m causes. 0 is independence.</param>
    public static Copula Gaussian(double correlation) => correlation == 0
        ? Archimedean("Gaussian(0)", CopulaFamily.Gaussian, 0, 0, Generator.Independence)
        : Elliptical(Invariant($"Gaussian({correlation:G6})"), correlation, double.PositiveInfinity);

    /// <summary>The Gaussian copula with a correlation for each pair of causes.</summary>
    /// <param name="causes">The causes of the tables that it will be used on, in any order.</param>
    /// <param name="correlations">A symmetric, positive definite matrix in that order, with 1 on the diagonal.</param>
    public static Copula Gaussian(IEnumerable<string> causes, double[,] correlations) =>
        Elliptical("Gaussian(matrix)", CauseList.Of(causes), correlations, double.PositiveInfinity);

    /// <summary>The Student t copula with one <paramref name="correlation"/> between every two causes. It is not independence even at 0.</summary>
    /// <param name="correlation">At most 0.999, and above -1 / (m - 1) for m causes. Kendall's tau is 2 asin(correlation) / pi.</param>
    /// <param name="degreesOfFreedom">From 1 to 200. The fewer, the more the causes agree at both ends of life.</param>
    public static Copula StudentT(double correlation, double degreesOfFreedom) =>
        Elliptical(Invariant($"Student t({correlation:G6}, {degreesOfFreedom:G6})"), correlation, Degrees(degreesOfFreedom));

    /// <summary>The Student t copula with a correlation for each pair of causes.</summary>
    /// <param name="causes">The causes of the tables that it will be used on, in any order.</param>
    /// <param name="correlations">A symmetric, positive definite matrix in that order, with 1 on the diagonal.</param>
    /// <param name="degreesOfFreedom">From 1 to 200.</param>
    public static Copula StudentT(IEnumerable<string> causes, double[,] correlations, double degreesOfFreedom) =>
        Elliptical(Invariant($"Student t(matrix, {degreesOfFreedom:G6})"), CauseList.Of(causes), correlations, Degrees(degreesOfFreedom));

    /// <summary>Your own copula, solved by Carriere's equations with numerical derivatives.</summary>
    /// <param name="name">For tables and messages.</param>
    /// <param name="copula">C(u), from each cause's net survival. It must be smooth and accurate to rounding. Its margins are checked.</param>
    /// <param name="causes">The order of its arguments; by default that of the table it is used on.</param>
    public static Copula Custom(string name, Func<IReadOnlyList<double>, double> copula, IEnumerable<string>? causes = null)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(copula);
        CauseList? own = causes is null ? null : CauseList.Of(causes);
        return new(name, table =>
        {
            int[] order = [.. SameCauses(name, own ?? table, table).Select(table.IndexOf)];
            return new CustomDependence(name, survival => copula(Array.ConvertAll(order, c => survival[c])), table.Count);
        });
    }

    private static Copula Elliptical(string name, double correlation, double degrees)
    {
        Correlation(correlation, nameof(correlation));
        return new(name, table => correlation * (table.Count - 1) > -1
            ? Elliptical(Matrix<double>.Build.Dense(table.Count, table.Count, (i, j) => i == j ? 1 : correlation), degrees)
            : throw new ArgumentException(Invariant(
                $"{table.Count} causes cannot all have a correlation of {correlation}. It must be above {-1.0 / (table.Count - 1):G4}.")))
        {
            Parameter = correlation,
            KendallsTau = 2 / Math.PI * Math.Asin(correlation),
        };
    }

    private static Copula Elliptical(string name, CauseList causes, double[,] correlations, double degrees)
    {
        Matrix<double> matrix = CheckMatrix(causes, correlations);
        return new(name, table =>
        {
            int[] order = [.. table.Select(SameCauses(name, causes, table).IndexOf)];
            return Elliptical(Matrix<double>.Build.Dense(order.Length, order.Length, (i, j) => matrix[order[i], order[j]]), degrees);
        });
    }

    private static Dependence Elliptical(Matrix<double> correlations, double degrees) => correlations switch
    {
        { RowCount: 1 } => new ArchimedeanDependence(Generator.Independence),
        _ when correlations[0, 1] >= 0 && correlations.EnumerateIndexed().All(cell => cell.Item1 == cell.Item2 || cell.Item3 == correlations[0, 1]) =>
            new OneFactorDependence(correlations[0, 1], new(degrees)),
        _ => new MatrixDependence(correlations, new(degrees)),
    };

    private static Matrix<double> CheckMatrix(CauseList causes, double[,] correlations)
    {
        ArgumentNullException.ThrowIfNull(correlations);
        if (correlations.GetLength(0) != causes.Count || correlations.GetLength(1) != causes.Count)
        {
            throw new ArgumentException(
                Invariant($"The matrix is {correlations.GetLength(0)} by {correlations.GetLength(1)}. Give a row and a column for each of: {causes}."),
                nameof(correlations));
        }

        Matrix<double> matrix = Matrix<double>.Build.DenseOfArray(correlations);
        foreach ((int i, int j, double value) in matrix.EnumerateIndexed())
        {
            if (!(Math.Abs(i == j ? value - 1 : Correlation(value, nameof(correlations)) - matrix[j, i]) <= 1e-12))
            {
                throw new ArgumentException(
                    Invariant($"The correlation of \"{causes[i]}\" with \"{causes[j]}\" is {value}. The matrix must be symmetric, with 1 on the diagonal."),
                    nameof(correlations));
            }
        }

        double least = matrix.Evd(Symmetricity.Symmetric).EigenValues.Min(value => value.Real);
        return least > 1e-6 ? matrix : throw new ArgumentException(
            Invariant($"The matrix is not positive definite: its least eigenvalue is {least:G3}. Move the correlations towards 0."), nameof(correlations));
    }

    private static CauseList SameCauses(string name, CauseList own, CauseList table) => own.SameNamesAs(table)
        ? own
        : throw new ArgumentException($"The copula {name} joins {own}, but the causes are {table}. It must name each of them, and no other.");

    private static double Correlation(double value, string name) => Math.Abs(value) <= MostCorrelation
        ? value
        : throw new ArgumentOutOfRangeException(name, Invariant($"A correlation is {value}. It must be from {-MostCorrelation} to {MostCorrelation}."));

    private static double Degrees(double degreesOfFreedom) => degreesOfFreedom is >= 1 and <= 200
        ? degreesOfFreedom
        : throw new ArgumentOutOfRangeException(
            nameof(degreesOfFreedom), Invariant($"degreesOfFreedom is {degreesOfFreedom}. It must be from 1 to 200; beyond that use a Gaussian copula."));
}
