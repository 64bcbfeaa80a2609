namespace Mortality.Benchmarks;

/// <summary>Times the library and a peer on the same case in the same run, checks that they agree, and prints the ratio.</summary>
internal interface IComparison
{
    string Name { get; }

    void Run();
}
