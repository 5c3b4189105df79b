#!/bin/bash
# Holds the NEON kernels to their plain twins on a machine without NEON. Needs: jobs/install-packages.sh emulation
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
gtest=/usr/src/googletest/googletest
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"

compile=(aarch64-linux-gnu-g++ -std=c++20 -Wno-psabi -I"$root/src" -I"$gtest/include" -I"$gtest")
"${compile[@]}" -O3 -fno-trapping-math -Wall -Wextra -Werror -c "$root"/src/solver/kernels/{plain,neon}.cpp
"${compile[@]}" "$root/tests/solver/kernels_test.cpp" "$gtest"/src/gtest{-all,_main}.cc plain.o neon.o -o kernels_test
qemu-aarch64 -L /usr/aarch64-linux-gnu ./kernels_test
