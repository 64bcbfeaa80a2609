using System.Runtime.CompilerServices;

namespace Mortality.IO;

/// <summary>What the numbers of the current row are, worked out once for each measure and unit.</summary>
internal sealed partial class BlockReader
{
    /// <summary>The measure and each unit of a row take so many bits of the number that stands for them all.</summary>
    private const int KindBits = 12;

    private readonly List<(HeaderName Name, string Label)> measures = [];
    private readonly List<UnitLabel> units = [];
    private readonly Dictionary<long, Meaning[]> meanings = [];
    private Meaning[]? lastMeanings;
    private long lastKind;
    private Sex? rowMeasureSex;

    private int Measure(string label, LabelPlace place) =>
        scan.Labels.Plain(Role.Measure, label, place.Column) is string plain
        ? Numbered(measures, (LifeTableNames.Measure(plain), label), place)
        : LabelReader.LeftOut;

    private int Unit(string label, LabelPlace place)
    {
        if (scan.Labels.Plain(Role.Unit, label, place.Column, _ => !NumberText.IsNumber(label)) is not string plain)
        {
            return LabelReader.LeftOut;
        }

        bool isPower = Words.Key(place.Column).StartsWith("unitmult", StringComparison.Ordinal)
            && NumberText.IsNumber(plain);
        UnitLabel unit = isPower ? UnitLabel.Power(plain) : UnitLabel.Parse(plain, label);
        return unit.Scale is null || Schema.Values.DistinctBy(value => value.Quantity).Count() == 1
            || unit.Kind == UnitKind.Rate
            ? Numbered(units, unit, place)
            : throw place.Error("It could apply to more than one column. Put it in the right one's name, "
                + "as in \"population (thousands)\", and take this column out.");
    }

    private static int Numbered<T>(List<T> known, T item, LabelPlace place)
    {
        known.Add(item);
        return known.Count < 1 << KindBits ? known.Count - 1 : throw place.Error("The column has thousands of labels, "
            + "so it is no measure or unit. Map its name to an empty text with ReadOptions.Labels.");
    }

    /// <summary>One number for the row's measure and units; negative if the caller leaves it out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long RowKind()
    {
        long kind = measureKey?.Current() ?? 0;
        rowMeasureSex = measureKey is not null && kind >= 0 && sexKey is null ? measures[(int)kind].Name.Sex : null;
        foreach (KeyColumn unit in unitKeys)
        {
            kind = (kind << KindBits) | (long)unit.Current();
        }

        return kind;
    }

    private Meaning[] MeaningsOf(long kind)
    {
        if (!meanings.TryGetValue(kind, out lastMeanings))
        {
            (HeaderName, string)? measure = measureKey is not null ? measures[measureKey.Current()]
                : Schema.Values.All(column => column.Quantity is null) ? scan.FixedMeasure()
                : null;
            UnitLabel unit = unitKeys.Aggregate(UnitLabel.None, (all, key) => all.Or(units[key.Current()]))
                .Or(scan.FixedUnit());
            bool oneQuantity = Schema.Values.DistinctBy(value => value.Quantity).Count() == 1;
            UnitLabel UnitOf(ValueColumn column) =>
                scan.UnitBelow(column).Or(oneQuantity
                    || (unit.Kind == UnitKind.Rate && column.Quantity == Quantity.Rate) ? unit : UnitLabel.None);
            meanings[kind] = lastMeanings =
                [.. targets.Select(target => Meaning.Of(target.Column, measure, UnitOf(target.Column), scan))];
            foreach ((Target target, Meaning meaning) in targets.Zip(lastMeanings))
            {
                scan.Record(target.Column, meaning);
            }
        }

        lastKind = kind;
        return lastMeanings is []
            ? throw table.FileError("ReadOptions.Labels leaves out every column of numbers.")
            : lastMeanings;
    }
}
