using System.Xml;
using System.Xml.Linq;

namespace Mortality.IO;

/// <summary>Writes an ultimate table as XTbML.</summary>
internal static class XtbmlWriter
{
    /// <summary>The provider's name in files that this library wrote.</summary>
    public const string Provider = "Mortality for .NET";

    public static void Write(TextWriter writer, UltimateTable table)
    {
        var classification = new XElement(
            "ContentClassification",
            new XElement("TableIdentity", 0),
            new XElement("ProviderName", Provider),
            Coded("ContentType", 4, "Insured Lives Mortality"),
            new XElement("TableName", table.Name),
            new XElement("TableDescription", table.Description),
            new XElement("Comments", XtbmlComments.Of(table)));
        var axis = new XElement(
            "AxisDef",
            new XAttribute("id", "Age"),
            Coded("ScaleType", 3, "Age"),
            new XElement("AxisName", "Age"),
            new XElement("MinScaleValue", table.Ages.Start),
            new XElement("MaxScaleValue", table.Ages[^1].Start),
            new XElement("Increment", 1));
        var metadata = new XElement(
            "MetaData",
            new XElement("ScalingFactor", 0),
            Coded("DataType", 2, "Floating Point"),
            new XElement("TableDescription", table.Description),
            axis);
        IEnumerable<XElement> values = table.Ages.Select(
            age => new XElement("Y", new XAttribute("t", age.Start), table.DeathProbability(age.Start)));
        var root = new XElement(
            "XTbML", classification,
            new XElement("Table", metadata, new XElement("Values", new XElement("Axis", values))));

        var settings =
            new XmlWriterSettings { Indent = true, NewLineChars = "\n", NewLineHandling = NewLineHandling.Entitize };
        using var xml = XmlWriter.Create(writer, settings);
        new XDocument(root).Save(xml);
    }

    private static XElement Coded(string name, int code, string text) => new(name, new XAttribute("tc", code), text);
}
