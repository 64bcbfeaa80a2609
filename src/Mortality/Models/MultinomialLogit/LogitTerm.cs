namespace Mortality.Models;

/// <summary>A term of a <see cref="MultinomialLogitModel"/>. Multiply terms for their interaction: <c>LogitTerm.Age * LogitTerm.Time</c>.</summary>
/// <remarks>A product is the interaction alone, R's <c>age:t</c>, and does not bring in its factors as terms.</remarks>
public readonly record struct LogitTerm
{
    /// <summary>The number of functions of time that a term can hold: 1, t, log t and t log t.</summary>
    internal const int TimeShapes = 4;

    private const int TimeBit = 1, LogTimeBit = 2, CauseBit = 4, AgeBit = 8;

    private readonly int bits;

    private LogitTerm(int bits) => this.bits = bits;

    /// <summary>The constant. A model has it without being asked, unless <c>Cause * Age</c> alone gives every level.</summary>
    public static LogitTerm Intercept => default;

    /// <summary>One effect for each cause.</summary>
    public static LogitTerm Cause => new(CauseBit);

    /// <summary>One effect for each age group.</summary>
    public static LogitTerm Age => new(AgeBit);

    /// <summary>A slope in t, which is 1 in the first year of the data.</summary>
    public static LogitTerm Time => new(TimeBit);

    /// <summary>A slope in log t, which is 0 in the first year of the data.</summary>
    public static LogitTerm LogTime => new(LogTimeBit);

    internal bool HasCause => (bits & CauseBit) != 0;

    internal bool HasAge => (bits & AgeBit) != 0;

    /// <summary>Which function of time the term holds; 0 for none.</summary>
    internal int TimeShape => bits & (TimeBit | LogTimeBit);

    internal int Degree => int.PopCount(bits);

    /// <summary>The interaction of two terms. A factor that both hold counts once.</summary>
    public static LogitTerm operator *(LogitTerm left, LogitTerm right) => new(left.bits | right.bits);

    /// <summary>The term as R writes it, such as cause:age:t.</summary>
    public override string ToString() => Label(null, null);

    internal static double TimeValue(int shape, double t) => ((shape & TimeBit) != 0 ? t : 1) * ((shape & LogTimeBit) != 0 ? Math.Log(t) : 1);

    /// <summary>Whether every effect of <paramref name="other"/> can be written as an effect of this term.</summary>
    internal bool Spans(LogitTerm other) => TimeShape == other.TimeShape && (other.bits & ~bits) == 0;

    internal LogitTerm Without(LogitTerm other) => new(bits & ~other.bits);

    /// <summary>The name of one coefficient, such as cause[dementia]:age[85-89]:t.</summary>
    internal string Label(string? cause, string? age)
    {
        string?[] parts =
        [
            HasCause ? "cause" + (cause is null ? "" : $"[{cause}]") : null,
            HasAge ? "age" + (age is null ? "" : $"[{age}]") : null,
            (bits & TimeBit) != 0 ? "t" : null,
            (bits & LogTimeBit) != 0 ? "log(t)" : null,
        ];
        return bits == 0 ? "(Intercept)" : string.Join(':', parts.OfType<string>());
    }
}
