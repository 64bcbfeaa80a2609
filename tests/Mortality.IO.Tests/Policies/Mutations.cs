using System.Text;
using CsCheck;

namespace Mortality.IO.Tests.Policies;

/// <summary>A file with a few bytes changed, dropped or repeated.</summary>
internal static class Mutations
{
    /// <summary>Each such file must be read, or refused with its name; any other exception fails.</summary>
    public static void ShouldReadOrRefuse(string text, string path, Func<string, object> read, int cases) => Of(text).ForAll(
        bytes =>
        {
            File.WriteAllBytes(path, bytes);
            Exception error = Record.Exception(() => read(path).ToString());
            bool isRefusal = error is MortalityFileException refusal && refusal.FileName == Path.GetFileName(path);
            Assert.True(error is null || isRefusal, error?.ToString());
        },
        cases: cases);

    private static Gen<byte[]> Of(string text) =>
        Gen.Select(Gen.Int[0, text.Length], Gen.Int[0, 3], Gen.Int[1, 12], Gen.OneOf(Gen.Byte, Gen.Char["0123456789-,.\"\n"].Select(c => (byte)c))).Array[1, 3].Select(edits =>
        {
            byte[] bytes = Encoding.UTF8.GetBytes(text);
            foreach ((int place, int kind, int length, byte value) in edits)
            {
                int from = Math.Min(place, bytes.Length - 1), to = Math.Min(from + length, bytes.Length);
                bytes = kind switch
                {
                    0 => [.. bytes[..from], .. bytes[to..]],
                    1 => [.. bytes[..to], .. bytes[from..]],
                    2 => [.. bytes[..from], value, .. bytes[from..]],
                    _ => [.. bytes[..from], value, .. bytes[(from + 1)..]],
                };
            }

            return bytes;
        });
}
