#!/usr/bin/env bash
# Builds the study of the first release into FOLDER/released, and today's into FOLDER/today.
set -euo pipefail
release=f303911
root=$(git rev-parse --show-toplevel)
mkdir -p "$1/source"
git -C "$root" archive "$release" | tar -x -C "$1/source"
dotnet build "$1/source/samples/Study" -c Release -v:q -p:RunAnalyzersDuringBuild=false -o "$1/released" >&2
dotnet build "$root/samples/Study" -c Release -v:q -o "$1/today" >&2
