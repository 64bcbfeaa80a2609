namespace Mortality.Graduation;

/// <summary>One estimated parameter of a law or of a positioning.</summary>
public sealed record FittedParameter
{
    internal FittedParameter(string name, double value, double? standardError)
    {
        Name = name;
        Value = value;
        StandardError = standardError;
    }

    /// <summary>The symbol in the method's formula, such as "log B".</summary>
    public string Name { get; }

    /// <summary>The estimate.</summary>
    public double Value { get; }

    /// <summary>
    /// The standard error from the expected information; null if the estimate is at a bound of its range.
    /// </summary>
    public double? StandardError { get; }

    /// <summary>The name, the value and the standard error.</summary>
    public override string ToString() =>
        Invariant($"{Name} = {Value:G6} ")
        + (StandardError is double error ? Invariant($"(standard error {error:G3})") : "(at its bound)");
}
