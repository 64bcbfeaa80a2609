namespace Study.Tests.Manual;

public class DocumentationTests
{
    [Fact]
    public void CodeBlocks_AreTakenFromTheSnippets()
    {
        Example[] blocks = [.. Page.All().SelectMany(page => page.Examples).Where(block => block.Language == "csharp")];
        blocks.Should().NotBeEmpty();
        ShouldBeNone("Not in samples/Snippets", blocks.Where(block => Excerpt.Find(block.Code.Value) is null));
    }

    [Fact]
    public void Links_LeadToAFileAndAHeading() => ShouldBeNone(
        "Broken links",
        from page in Page.All()
        from link in page.Links
        where !Resolves(page, link)
        select $"{page.Name}: {link}");

    private static bool Resolves(Page page, string link)
    {
        string file = page.Resolve(link);
        return link.Split('#') is [_, string anchor]
            ? File.Exists(file) && new Page(file).Anchors.Contains(anchor)
            : Path.Exists(file);
    }

    private static void ShouldBeNone(string heading, IEnumerable<object> faults)
    {
        string list = string.Join('\n', faults);
        Assert.True(list == "", $"{heading}:\n{list}");
    }
}
