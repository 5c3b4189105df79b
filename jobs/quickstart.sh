#!/usr/bin/env bash
# Installs what is missing, builds build/mnm, and analyses the paper's example in build/quickstart.
set -euo pipefail
cd "$(dirname "$0")/.."

jobs/install-packages.sh required optional || echo "Trying to build with what is there." >&2
# Of the build's lines on single files, only the progress in front is shown.
jobs/build.sh -DMNM_TESTS=OFF | while IFS= read -r line; do
    case $line in
    \[*\]*) printf 'Building mnm %s]\r' "${line%%]*}" ;;
    *) printf '%s\n' "$line" ;;
    esac
done

step() {
    printf '\n$ %s\n' "$*"
    "$@"
}

out=build/quickstart
mkdir -p "$out"
step build/mnm simulate jobs/models/paper.toml --rows 858 -o "$out/data.csv"
step build/mnm fit "$out/data.csv" -o "$out/model.h5"
step build/mnm show "$out/model.h5" V1 V12 V13
step build/mnm report "$out/model.h5" -o "$out/report.html"
printf '\nOpen %s in a browser. For your own data, start with: build/mnm check DATA.csv\n' "$out/report.html"
