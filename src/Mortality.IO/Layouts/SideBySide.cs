namespace Mortality.IO;

/// <summary>Splits a header into blocks that stand side by side, each with its own column of ages or years.</summary>
internal static class SideBySide
{
    /// <summary>The columns of each block. A key that only the first block has is shared by all.</summary>
    public static List<int[]> Blocks(IReadOnlyList<string> header, HeaderName[] names, IEnumerable<int> columns)
    {
        bool IsKey(int i) => names[i].Role is > Role.Unknown and < Role.Value;
        bool IsValue(int i) => header[i] != "" && names[i].Role is Role.Value or Role.Unknown;
        var blocks = new List<List<int>> { new() };
        foreach (int i in columns)
        {
            List<int> current = blocks[^1];
            int twin = current.FindIndex(
                earlier => IsKey(i) && names[i].Role < Role.Measure && header[earlier] == header[i]);
            if (twin >= 0 && current.Skip(twin).Any(IsValue))
            {
                blocks.Add([]);
            }

            blocks[^1].Add(i);
        }

        // A key repeated at the far edge, for the eye, starts no block.
        if (blocks.Count > 1 && !blocks[^1].Exists(IsValue))
        {
            blocks[^2].AddRange(blocks[^1]);
            blocks.RemoveAt(blocks.Count - 1);
        }

        // Beyond a blank column after the last of some equal blocks, a sheet may have its author's workings.
        string Leaf(int i) => header[i].Split(TableLocation.TierBreak)[^1];
        string[] pattern =
            [.. blocks[0].Select(Leaf).Reverse().SkipWhile(name => name == "").Reverse().SkipWhile(name => name == "")];
        if (blocks is [_, .., List<int> last] && last.Count > pattern.Length && header[last[pattern.Length]] == ""
            && last.Take(pattern.Length).Select(Leaf).SequenceEqual(pattern))
        {
            last.RemoveRange(pattern.Length, last.Count - pattern.Length);
        }

        int[] leading = [.. blocks[0].TakeWhile(i => !IsValue(i)).Where(IsKey)];
        return blocks.ConvertAll<int[]>(block =>
            [.. leading.Where(key => !block.Exists(i => names[i].Role == names[key].Role)), .. block]);
    }
}
