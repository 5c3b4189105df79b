#!/usr/bin/env bash
# Makes mnm-VERSION-linux-ARCH.tar.gz: the program without MPI, with every library that it needs. It is made on Debian,
# whose packages supply the libraries and their licence notices.
#   jobs/bundle.sh [BUILD]    takes that build folder as it is, and writes there; the default is to build in build/
set -euo pipefail
project=$(realpath "$(dirname "$0")/..")
build=$(realpath -m "${1:-$project/build}")
cd "$project"

refuse() {
    echo "$*" >&2
    exit 2
}
setting() { sed -n "s/^$1:[A-Z]*=//p" "$build/CMakeCache.txt"; }

command -v dpkg-query >/dev/null || refuse "The bundle is made from Debian's packages, and this system has no dpkg."
if (($# == 0)); then
    jobs/install-packages.sh required optional
    if [[ -f $build/CMakeCache.txt ]]; then jobs/build.sh; else jobs/build.sh -DMNM_TESTS=OFF; fi
fi
[[ -x $build/mnm_for_bundle ]] || refuse "$build holds no finished build. Run jobs/bundle.sh without a folder."
[[ $(setting MNM_NATIVE) == OFF && $(setting MNM_OPTIONAL) == ON && -z $(setting MNM_SANITIZE) ]] ||
    refuse "A bundle needs a build with -DMNM_NATIVE=OFF -DMNM_OPTIONAL=ON -DMNM_SANITIZE=."

# The libraries that mnm loads on first use, by the names that it asks for.
system=$(dirname "$(realpath "$(cc -print-file-name=libc.so.6)")")
loaded=("$system/librsvg-2.so.2")
for library in BZ2 EXPAT LZMA READSTAT ZIP; do loaded+=("$(setting "MNM_${library}_LIBRARY")"); done
fonts=(/usr/share/fonts/truetype/liberation/LiberationSans-*.ttf)
for file in "${loaded[@]}" "${fonts[@]}"; do
    [[ -f $file ]] || refuse "An optional package is missing ($file). Run jobs/bundle.sh without a folder."
done
mapfile -t needed < <(ldd "$build/mnm_for_bundle" "${loaded[@]}" | sed -n 's/.* => \(.*\) (0x.*/\1/p' | sort -u)

# The packages of the files that are copied, and of what is compiled into the program. dpkg may know a file by its path
# with or without /usr.
packages=$(realpath "${loaded[@]}" "${needed[@]}" "${fonts[@]}" "$(setting MNM_LIB_aec)" "$(setting Boost_DIR)" |
    sed 's|^/usr||; s|^|*|' | xargs -d '\n' dpkg-query --search | sed 's/[:,].*//') ||
    refuse "That file is from no Debian package, so its licence notice is unknown. Build with Debian's libraries only."
packages=$({ echo "$packages" && grep -e '-dev$' jobs/packages/required.txt | grep -v -e mpi -e serialization; } | sort -u)

name=mnm-$(setting CMAKE_PROJECT_VERSION)-linux-$(uname -m)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
top=$scratch/$name
mkdir -p "$top"/{bin,lib/fonts,licences,jobs}

cc -static -Os -s -Wall -Wextra -o "$top/bin/mnm" src/bundle/start.c
strip -o "$top/lib/program" "$build/mnm_for_bundle"
loader=$(readelf --program-headers "$build/mnm_for_bundle" | sed -n 's/.*: \(\/.*\)]$/\1/p')
cp "$loader" "$top/lib/mnm"
for library in "${loaded[@]}" "${needed[@]}"; do
    cp "$library" "$top/lib/$(objdump -p "$library" | awk '$1 == "SONAME" { print $2 }')"
done
ln -s libbz2.so.1.0 "$top/lib/libbz2.so.1" # mnm asks for each by its major version.
cp -r "$system/gconv" src/bundle/fonts.conf "$top/lib" # gconv holds the text encodings.
cp "${fonts[@]}" "$top/lib/fonts"
cp -r jobs/*.toml jobs/models "$top/jobs"
cp -r README.md docs slurm "$top"

{
    echo "mnm comes with parts of these packages of $(sed -n 's/^PRETTY_NAME=//p' /etc/os-release), unchanged."
    echo "Each has its notice in this folder. Where one refers to /usr/share/common-licenses, see common-licenses here."
    echo "The command beside a package fetches its source on that system."
    # shellcheck disable=SC2016 # These are dpkg's variables.
    xargs dpkg-query --show --showformat '\n${Package}: apt-get source ${source:Package}=${source:Version}' <<<"$packages"
    echo
} >"$top/licences/README"
while read -r package; do cp "/usr/share/doc/$package/copyright" "$top/licences/$package"; done <<<"$packages"
cp -r /usr/share/common-licenses "$top/licences"

tar --create --gzip --file "$scratch/archive" --owner=0 --group=0 --mode=go+rX --directory "$scratch" "$name"
mv "$scratch/archive" "$build/$name.tar.gz"
echo "$build/$name.tar.gz"
