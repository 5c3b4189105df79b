#!/usr/bin/env bash
# Installs what is missing, builds build/mnm, and analyses the paper's example in build/quickstart.
set -euo pipefail
cd "$(dirname "$0")/.."

jobs/install-packages.sh required optional || echo "Trying to build with what is there." >&2
jobs/build.sh -DMNM_TESTS=OFF

step() {
    printf '\n$ %s\n' "$*"
    "$@"
}

# These let OpenMPI start as root, and on a single core.
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1
export PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
out=build/quickstart
mkdir -p "$out"
step build/mnm simulate jobs/models/paper.toml --rows 858 -o "$out/data.csv"
step mpirun -np 2 build/mnm fit "$out/data.csv" -o "$out/model.h5"
step build/mnm show "$out/model.h5" V1 V12 V13
step build/mnm report "$out/model.h5" -o "$out/report.html"
printf '\nOpen %s in a browser. For your own data: build/mnm fit DATA.csv\n' "$out/report.html"
