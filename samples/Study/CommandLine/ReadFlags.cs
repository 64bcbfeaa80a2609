using System.Collections;
using System.Globalization;
using System.Reflection;
using System.Text;
using System.Text.Json;
using Mortality.IO;

namespace Study;

/// <summary>
/// A flag for each property of one reader's options, so that the command can follow every remedy that the reader names.
/// </summary>
/// <param name="Title">The file, as the help calls it.</param>
/// <param name="Prefix">What its flags start with: "--portfolio-".</param>
/// <param name="Options">The type of the reader's options.</param>
internal sealed record ReadFlags(string Title, string Prefix, Type Options)
{
    public static ReadFlags Deaths { get; } = new("FILE", "--", typeof(ReadOptions));

    public static ReadFlags Exposure { get; } = new("--exposure", "--exposure-", typeof(ReadOptions));

    public static ReadFlags Portfolio { get; } = new("--portfolio", "--portfolio-", typeof(PortfolioReadOptions));

    public static ReadFlags History { get; } = new("--history", "--history-", typeof(PolicyReadOptions));

    public static ReadFlags Table { get; } = new("--table", "--table-", typeof(StandardTableReadOptions));

    public static ReadFlags TableFile { get; } = new("--table", "--table-file-", typeof(ReadOptions));

    public static ReadFlags Curve { get; } = new("--curve", "--curve-", typeof(YieldCurveReadOptions));

    public static ReadFlags Limits { get; } = new("any file", "--", typeof(ReadLimits));

    public static IReadOnlyList<ReadFlags> Every { get; } =
        [Deaths, Exposure, Portfolio, History, Table, TableFile, Curve, Limits];

    /// <summary>The flags that the list of main options does not already have.</summary>
    public IEnumerable<Flag> Flags => Settings
        .Select(property => new Flag(NameOf(property.Name), Hint(property.PropertyType)))
        .Where(flag => !StudyFlags.Has(flag.Name));

    private IEnumerable<PropertyInfo> Settings => Options.GetProperties()
        .Where(property => property.CanWrite && (property.Name != "Sex" || this == Exposure))
        .Where(property => property.Name is not ("Limits" or "ExposureOptions" or "FileOptions" or "ExposurePath"));

    public static string Kebab(string name) => JsonNamingPolicy.KebabCaseLower.ConvertName(name);

    public bool Has(string property) => Options.GetProperty(property) is not null;

    /// <summary>The flag that sets a property.</summary>
    public string NameOf(string property) => property switch
    {
        "Sex" when this != Exposure => "--sex",
        "ExposurePath" => "--exposure",
        "ExposureOptions" => "the --exposure-... flags",
        "FileOptions" => "the --table-file-... flags",
        "ValuationDate" => "--valuation-date",
        "DecimalSeparator" => Prefix + "decimal",
        "TableNumber" => Prefix + "number",
        _ => Prefix + Kebab(property),
    };

    /// <summary>Those of its flags that were given.</summary>
    public IEnumerable<string> GivenIn(Arguments arguments) =>
        Settings.Select(property => NameOf(property.Name)).Intersect(arguments.Given);

    /// <summary>
    /// Sets the properties whose flags were given on <paramref name="options"/>, which must be a new copy.
    /// </summary>
    public T Fill<T>(T options, Arguments arguments)
        where T : class
    {
        foreach (PropertyInfo property in Settings)
        {
            string flag = NameOf(property.Name);
            if (arguments.All(flag) is { Length: > 0 } words)
            {
                Set(options, property, Value(property.PropertyType, words, flag), flag);
            }
        }

        Options.GetProperty("Limits")?.SetValue(options, Limits.Fill(new ReadLimits(), arguments));
        return options;
    }

    /// <summary>One word as a value of that type. A refusal names the flag.</summary>
    public static object Single(Type type, string word, string flag)
    {
        Type plain = Nullable.GetUnderlyingType(type) ?? type;
        bool isDecimal = flag.EndsWith("decimal", StringComparison.Ordinal);
        string accepted = plain == typeof(char) ? isDecimal ? "point or comma" : "one character, tab or space"
            : plain == typeof(Encoding) ? "a name such as utf-8 or windows-1250"
            : plain.IsEnum ? "one of " + Hint(plain)!.Replace("|", ", ", StringComparison.Ordinal)
            : plain == typeof(DateOnly) ? "a date as YYYY-MM-DD" : "a number";
        try
        {
            return plain switch
            {
                { IsEnum: true } =>
                    Enum.Parse(plain, Array.Find(Enum.GetNames(plain), name => IsSpelling(word, name)) ?? ""),
                _ when plain == typeof(char) => Character(word),
                _ when plain == typeof(Encoding) =>
                    CodePagesEncodingProvider.Instance.GetEncoding(word) ?? Encoding.GetEncoding(word),
                _ when plain == typeof(DateOnly) =>
                    DateOnly.ParseExact(word, "yyyy-MM-dd", CultureInfo.InvariantCulture),

                // A comma is refused, since 1,5 and 1,000 would both be misread by someone.
                _ when plain == typeof(double) => double.Parse(word, NumberStyles.Float, CultureInfo.InvariantCulture),
                _ => Convert.ChangeType(word, plain, CultureInfo.InvariantCulture),
            };
        }
        catch (Exception error) when (error is FormatException or OverflowException or ArgumentException)
        {
            throw new ArgumentException($"{flag} is \"{word}\". Write {accepted}.", error);
        }
    }

    private static void Set(object options, PropertyInfo property, object value, string flag)
    {
        try
        {
            property.SetValue(options, value, BindingFlags.DoNotWrapExceptions, null, null, null);
        }
        catch (ArgumentException error)
        {
            throw new ArgumentException(error.Message.Replace(property.Name, flag, StringComparison.Ordinal), error);
        }
    }

    private static bool IsMap(Type type) =>
        type.IsGenericType && type.GetGenericTypeDefinition() == typeof(IReadOnlyDictionary<,>);

    /// <summary>A record of column names, such as <see cref="ColumnMapping"/>.</summary>
    private static bool IsRoles(Type type) => type.IsClass && type.Assembly == typeof(ReadOptions).Assembly;

    private static string? Hint(Type type) => (Nullable.GetUnderlyingType(type) ?? type) switch
    {
        var plain when plain == typeof(bool) => null,
        { IsEnum: true } choice => string.Join('|', Enum.GetNames(choice).Select(Kebab)),
        var map when IsMap(map) => $"KEY={Hint(map.GenericTypeArguments[1])} ...",
        var roles when IsRoles(roles) => "ROLE=NAME ...",
        { IsGenericType: true } => "TEXT ...",
        var plain =>
            plain == typeof(DateOnly) ? "YYYY-MM-DD" : plain.IsPrimitive && plain != typeof(char) ? "NUMBER" : "TEXT",
    };

    private static object Value(Type type, string[] words, string flag)
    {
        if (IsMap(type))
        {
            var map = (IDictionary)Activator.CreateInstance(
                typeof(Dictionary<,>).MakeGenericType(type.GenericTypeArguments))!;
            foreach ((string key, string value) in words.Select(word => Pair(word, flag)))
            {
                map[Single(type.GenericTypeArguments[0], key, flag)] =
                    Single(type.GenericTypeArguments[1], value, flag);
            }

            return map;
        }

        return IsRoles(type)
            ? Roles(type, words, flag)
            : type == typeof(IReadOnlyList<string>) ? words : Single(type, words[^1], flag);
    }

    private static object Roles(Type type, string[] words, string flag)
    {
        object roles = Activator.CreateInstance(type)!;
        PropertyInfo[] known = type.GetProperties();
        foreach (IGrouping<string, string> role in words.Select(word => Pair(word, flag, atFirst: true))
            .GroupBy(pair => pair.Key, pair => pair.Value))
        {
            PropertyInfo property = Array.Find(known, one => IsSpelling(role.Key, one.Name))
                ?? throw new ArgumentException(
                    $"{flag} has no role \"{role.Key}\". "
                    + $"The roles are: {string.Join(", ", known.Select(one => Kebab(one.Name)))}.");
            Set(roles, property, Value(property.PropertyType, [.. role], flag), flag);
        }

        return roles;
    }

    /// <summary>A key may hold an equals sign, as a label with its column does; a role may not.</summary>
    private static (string Key, string Value) Pair(string word, string flag, bool atFirst = false)
    {
        int at = atFirst ? word.IndexOf('=', StringComparison.Ordinal) : word.LastIndexOf('=');
        return at > 0
            ? (word[..at], word[(at + 1)..])
            : throw new ArgumentException($"{flag} is \"{word}\". Write a pair, as in KEY=VALUE.");
    }

    private static bool IsSpelling(string word, string name) =>
        word.Replace("-", "", StringComparison.Ordinal).Equals(name, StringComparison.OrdinalIgnoreCase);

    private static char Character(string word) => word.ToLowerInvariant() switch
    {
        "point" => '.',
        "comma" => ',',
        "semicolon" => ';',
        "tab" or @"\t" => '\t',
        "space" => ' ',
        _ => char.Parse(word),
    };
}
