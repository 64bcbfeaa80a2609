using CsCheck;

namespace Mortality.Testing;

/// <summary>Property tests that draw the same cases on every run. CsCheck's own seed fixes only the first case.</summary>
internal static class Seeded
{
    public static void ForAll<T>(this Gen<T> generator, Action<T> property, int cases = 100)
    {
        for (uint i = 0; i < cases; i++)
        {
            generator.Sample(property, seed: new PCG(i + 1, 0x9E3779B97F4A7C15 * (i + 1)).ToString(), iter: 1, threads: 1);
        }
    }
}
