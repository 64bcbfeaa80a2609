#!/usr/bin/env bash
# Runs a measurement of Released.cs on the first release, which is built from history and kept under artifacts.
set -euo pipefail
release=f303911
cd "$(git rev-parse --show-toplevel)"
sources=(
    benchmarks/peers/Released.cs
    benchmarks/Mortality.Benchmarks/{Peer,Clock,Capital/StudyBook,Valuation/YearlyBook}.cs
    benchmarks/Mortality.Benchmarks/Forecasts/{Population,Measurement,Scorer,EnsembleTimes}.cs
)
built=artifacts/released-$(cat "${sources[@]}" | git hash-object --stdin | cut -c1-8)

if [ ! -f "$built/Released.dll" ]; then
    work=$(mktemp -d)
    trap 'rm -rf "$work"' EXIT
    git archive "$release" | tar -x -C "$work"
    mkdir "$work/measure"
    cp "${sources[@]}" "$work/measure"
    cat >"$work/measure/Released.csproj" <<'END'
<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup><OutputType>Exe</OutputType></PropertyGroup>
  <ItemGroup><ProjectReference Include="../src/Mortality.IO/Mortality.IO.csproj" /></ItemGroup>
</Project>
END
    dotnet build "$work/measure" -c Release -v:q -p:RunAnalyzersDuringBuild=false -o "$built" >&2
fi

dotnet "$built/Released.dll" "$@"
