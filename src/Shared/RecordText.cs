using System.Globalization;
using System.Text;

namespace Mortality.Numerics;

internal static class RecordText
{
    /// <summary>The text that the compiler gives a record, but in the invariant culture: 0.5 never prints as 0,5 between the commas.</summary>
    public static string Of(object record, Func<StringBuilder, bool> printMembers)
    {
        CultureInfo culture = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            var members = new StringBuilder();
            printMembers(members);
            return $"{record.GetType().Name} {{ {members} }}";
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }
    }
}
