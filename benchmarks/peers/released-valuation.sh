#!/usr/bin/env bash
# Measures the yearly book in the first release. The build is kept under artifacts.
set -euo pipefail
release=f303911
root=$(git rev-parse --show-toplevel)
built="$root/artifacts/released-valuation"

if [ ! -f "$built/Book.dll" ]; then
  work=$(mktemp -d)
  trap 'rm -rf "$work"' EXIT
  git -C "$root" archive "$release" | tar -x -C "$work"
  mkdir "$work/book"
  cp "$root/benchmarks/Mortality.Benchmarks/Valuation/YearlyBook.cs" "$work/book"
  cat > "$work/book/Book.csproj" <<'END'
<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup><OutputType>Exe</OutputType></PropertyGroup>
  <ItemGroup><ProjectReference Include="../src/Mortality/Mortality.csproj" /></ItemGroup>
</Project>
END
  cat > "$work/book/Program.cs" <<'END'
foreach ((string name, double value) in Mortality.Benchmarks.Valuation.YearlyBook.Measure())
{
    Console.WriteLine(Invariant($"{name}={value:R}"));
}
END
  dotnet build "$work/book" -c Release -m:1 -v:q -p:RunAnalyzersDuringBuild=false -o "$built" >&2
fi

dotnet "$built/Book.dll"
