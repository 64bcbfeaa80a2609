namespace Mortality;

/// <summary>The border between public values and flat arrays: refuses bad cells on the way in and missing cells on the way out.</summary>
internal static class Cells
{
    public static double Checked(double? value, string quantity, Layout layout, int place, bool withCause = true) => value switch
    {
        null => double.NaN,
        >= 0 and < double.PositiveInfinity => value.Value,
        _ => throw new ArgumentException(Invariant(
            $"The value of {quantity} for {layout.Describe(place, withCause)} is {value}. It must be finite and not negative; give null for a missing cell.")),
    };

    public static double Read(double[] values, string quantity, Layout layout, int place, bool withCause = true) => double.IsNaN(values[place])
        ? throw new MissingDataException(
            $"There is no value of {quantity} for {layout.Describe(place, withCause)}: the cell is missing. Select ages and years that are complete, or use a model's fitted rates.")
        : values[place];

    /// <summary>The sum over causes, refused with the name of the first cause that is missing.</summary>
    public static double ReadTotal(double[] values, string quantity, Layout layout, int place)
    {
        double sum = 0;
        for (int i = place; i < values.Length; i += layout.PlaneSize)
        {
            sum += Read(values, quantity, layout, i);
        }

        return sum;
    }
}
