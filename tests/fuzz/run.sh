#!/bin/bash
# Builds one libFuzzer target with sanitizers and runs it. Needs: jobs/install-packages.sh fuzz
#     tests/fuzz/run.sh TARGET [SECONDS] [libFuzzer options]
# A target is TARGET.cpp here. The lines "// sources:" in it and in its headers name the files of src that it needs,
# its lines "// flags:" any further flags, and seeds/TARGET holds its first inputs. The corpus and any finding go to
# build/fuzz/TARGET.
set -euo pipefail
cd "$(dirname "$0")/../.."

target=${1:-}
seconds=${2:-600}
file=tests/fuzz/$target.cpp
if [[ ! -f $file ]]; then
    echo "usage: $0 TARGET [SECONDS]; the targets are: $(basename -s .cpp tests/fuzz/*.cpp | xargs)" >&2
    exit 2
fi
out=build/fuzz/$target
mkdir -p "$out/corpus"

mapfile -t headers < <(sed -n 's|^#include "\([a-z_]*\.hpp\)"|tests/fuzz/\1|p' "$file")
mapfile -t sources < <(sed -n 's|^// sources: ||p' "${headers[@]}" "$file" | tr ' ' '\n')
mapfile -t flags < <(sed -n 's|^// flags: ||p' "$file" | tr ' ' '\n')
for pattern in "${sources[@]}"; do compgen -G "src/$pattern"; done | sed 's/.*/#include "&"/' >"$out/unit.cpp"
echo "#include \"$file\"" >>"$out/unit.cpp"
"${CXX:-clang++}" -std=c++20 -O1 -gline-tables-only -D_GLIBCXX_ASSERTIONS -fsanitize=fuzzer,address,undefined \
    -fno-sanitize-recover=all -I. -Isrc "$out/unit.cpp" "${flags[@]}" -lfmt -o "$out/fuzzer"

folders=("$out/corpus")
[[ ! -d tests/fuzz/seeds/$target ]] || folders+=("tests/fuzz/seeds/$target")
exec "$out/fuzzer" -max_total_time="$seconds" -max_len=2048 -timeout=20 -print_final_stats=1 \
    -artifact_prefix="$out/" "${@:3}" "${folders[@]}"
