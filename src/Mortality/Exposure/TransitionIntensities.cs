using MathNet.Numerics.LinearAlgebra;
using Mortality.Numerics;

namespace Mortality.Exposure;

/// <summary>A Markov model with constant yearly intensities between named states, such as healthy, sick and dead.</summary>
public sealed class TransitionIntensities
{
    /// <summary>With half an expected jump in a step, later terms are below 1e-18 of the first term of any entry.</summary>
    private const int SeriesTerms = 16;

    private readonly List<string> states = [];
    private readonly Matrix<double> rates;

    /// <summary>A model of the states that <paramref name="intensities"/> names, in any letter case. Pairs that are not given have intensity 0.</summary>
    /// <exception cref="ArgumentException">An intensity is negative, is given twice, or leads from a state to itself.</exception>
    public TransitionIntensities(IEnumerable<(string From, string To, double Intensity)> intensities)
        : this([], intensities, "intensity")
    {
    }

    internal TransitionIntensities(IEnumerable<string> firstStates, IEnumerable<(string From, string To, double Value)> entries, string quantity)
    {
        ArgumentNullException.ThrowIfNull(entries);
        (string From, string To, double Value)[] given = [.. entries];
        states.AddRange(firstStates.Concat(given.SelectMany(entry => new[] { entry.From, entry.To })).Distinct(StringComparer.OrdinalIgnoreCase));
        if (states.Count == 0 || states.Any(string.IsNullOrWhiteSpace))
        {
            throw new ArgumentException("There are no states, or one has no name. Name both ends of every transition.");
        }

        rates = Matrix<double>.Build.Dense(states.Count, states.Count);
        var seen = new HashSet<(int, int)>();
        foreach ((string from, string to, double value) in given)
        {
            (int i, int j) = Pair(from, to);
            rates[i, j] = seen.Add((i, j))
                ? Require.NonNegative(value, $"The {quantity} from \"{from}\" to \"{to}\"")
                : throw new ArgumentException($"The {quantity} from \"{from}\" to \"{to}\" is given twice. Give each pair once.");
        }
    }

    /// <summary>The states, in the order of their first mention.</summary>
    public IReadOnlyList<string> States => states.AsReadOnly();

    /// <summary>The yearly rate of direct moves between two different states.</summary>
    public double Intensity(string from, string to)
    {
        (int i, int j) = Pair(from, to);
        return rates[i, j];
    }

    /// <summary>The probability of being in <paramref name="to"/> after <paramref name="years"/>, by any route: an entry of exp(years × generator).</summary>
    public double Probability(string from, string to, double years = 1) => Exponential(Require.NonNegative(years))[IndexOf(from), IndexOf(to)];

    /// <summary>The probability of never leaving <paramref name="state"/> during <paramref name="years"/>.</summary>
    public double StayProbability(string state, double years = 1) => Math.Exp(-Leaving(state) * Require.NonNegative(years));

    /// <summary>The intensities, with a row for each state left and a column for each state entered.</summary>
    public override string ToString()
    {
        var table = new TextTable("Transition intensities, a year", ["from", .. states]);
        for (int i = 0; i < states.Count; i++)
        {
            table.Add([states[i], .. rates.Row(i).Select((rate, j) => i == j ? "-" : (object)rate)]);
        }

        return table.ToString();
    }

    internal double Leaving(string state) => rates.Row(IndexOf(state)).Sum();

    private int IndexOf(string state) => states.FindIndex(name => name.Equals(state, StringComparison.OrdinalIgnoreCase)) is >= 0 and var index
        ? index
        : throw new ArgumentException($"No state \"{state}\". The states are: {string.Join(", ", states)}.", nameof(state));

    private (int From, int To) Pair(string from, string to) => IndexOf(from) != IndexOf(to)
        ? (IndexOf(from), IndexOf(to))
        : throw new ArgumentException($"A transition leads from \"{from}\" to itself. Give two different states.", nameof(to));

    /// <summary>
    /// Uniformisation over a short step, then repeated squaring. No term is negative, so small probabilities keep their relative accuracy,
    /// and equal eigenvalues need no special case. Scaling each row to 1 stands for the Poisson weight, and stops rounding from compounding.
    /// </summary>
    private Matrix<double> Exponential(double years)
    {
        Vector<double> leaving = rates.RowSums();
        double fastest = leaving.Maximum(), jumps = Require.Finite(fastest * years, "The largest intensity times the years");
        int squarings = jumps > 0.5 ? Math.ILogB(jumps) + 2 : 0;
        Matrix<double> step = (rates + Matrix<double>.Build.DenseOfDiagonalVector(fastest - leaving)) * Math.ScaleB(years, -squarings);
        Matrix<double> term = Matrix<double>.Build.DenseIdentity(states.Count), sum = term;
        for (int k = 1; k <= states.Count + SeriesTerms; k++)
        {
            term = term * step / k;
            sum += term;
        }

        sum = sum.NormalizeRows(1);
        for (int i = 0; i < squarings; i++)
        {
            sum = (sum * sum).NormalizeRows(1);
        }

        return sum;
    }
}
