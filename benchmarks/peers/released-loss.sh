#!/usr/bin/env bash
# Times the study's one-year loss in the first release, on the file named. The build is kept under artifacts; with no file it only builds.
set -euo pipefail
release=f303911
root=$(git rev-parse --show-toplevel)
built="$root/artifacts/released-loss"

if [ ! -f "$built/Loss.dll" ]; then
  work=$(mktemp -d)
  trap 'rm -rf "$work"' EXIT
  git -C "$root" archive "$release" | tar -x -C "$work"
  mkdir "$work/loss"
  cp "$root"/benchmarks/Mortality.Benchmarks/Capital/{Clock,StudyBook}.cs "$work/loss"
  cat > "$work/loss/Loss.csproj" <<'END'
<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup><OutputType>Exe</OutputType><InvariantGlobalization>true</InvariantGlobalization></PropertyGroup>
  <ItemGroup><ProjectReference Include="../src/Mortality.IO/Mortality.IO.csproj" /></ItemGroup>
</Project>
END
  echo 'Console.WriteLine(string.Join(" ", Mortality.Benchmarks.Capital.StudyBook.Measure(args[0], new(), runs: 2)));' > "$work/loss/Program.cs"
  dotnet build "$work/loss" -c Release -m:1 -v:q -p:RunAnalyzersDuringBuild=false -o "$built" >&2
fi

[ $# -eq 0 ] || dotnet "$built/Loss.dll" "$1"
