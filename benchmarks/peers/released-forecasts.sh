#!/usr/bin/env bash
# Scores the ensemble of the first release with today's scorer, and writes the scores to the file named.
set -euo pipefail
release=f303911
root=$(git rev-parse --show-toplevel)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

git -C "$root" archive "$release" | tar -x -C "$work"
mkdir "$work/score"
cp "$root"/benchmarks/Mortality.Benchmarks/{Peer,Forecasts/Population,Forecasts/Measurement,Forecasts/Scorer}.cs "$work/score"
cat > "$work/score/Score.csproj" <<'END'
<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup><OutputType>Exe</OutputType></PropertyGroup>
  <ItemGroup><ProjectReference Include="../src/Mortality.IO/Mortality.IO.csproj" /></ItemGroup>
</Project>
END
cat > "$work/score/Program.cs" <<'END'
using Mortality.Benchmarks.Forecasts;

foreach (Population population in Population.Countries.SelectMany(Population.Of))
{
    Console.WriteLine(string.Join('\n', new Scorer(new Mortality.Models.EnsembleModel(), population).All()));
}
END

dotnet build "$work/score" -c Release -m:1 -v:q -p:RunAnalyzersDuringBuild=false -o "$work/out" >&2
mkdir -p "$(dirname "$1")"
dotnet "$work/out/Score.dll" > "$1.part"
mv "$1.part" "$1"
