#!/usr/bin/env bash
# Builds and tests the working tree in a fresh Debian, made with debootstrap from this machine's own Debian source. It
# needs root and some minutes, and is no part of .ci/run.
#
#   tests/clean-root.sh readme RELEASE [CTest options]   the README's two commands
#   tests/clean-root.sh site RELEASE [CMake options]     the source package of build/, built by an ordinary user who
#                                                        has only a compiler, CMake, MPI, Boost and HDF5
#   tests/clean-root.sh laptop RELEASE [CMake options]   the same without MPI
#
# RELEASE is a code name, such as bookworm or trixie. CXX names another compiler by its package (g++-11, clang), and
# HDF5 another package of that library (libhdf5-openmpi-dev). If ROOT names a folder, the system is kept there and used
# again.
set -euo pipefail
cd "$(dirname "$0")/.."
if [[ $# -lt 2 || ! $1 =~ ^(readme|site|laptop)$ || $EUID != 0 ]]; then
    echo "As root: tests/clean-root.sh readme|site|laptop RELEASE [options]" >&2
    exit 2
fi
trial=$1
release=$2
shift 2

root=${ROOT:-$(mktemp -d)}
[[ -n ${ROOT:-} ]] || trap 'rm -rf --one-file-system "$root"' EXIT
if [[ ! -e $root/.mnm-clean-root ]]; then
    if [[ -d $root && -n $(ls -A "$root") ]]; then
        echo "$root is neither empty nor a finished root of this script. Name another ROOT." >&2
        exit 2
    fi
    jobs/install-packages.sh clean-root
    # shellcheck disable=SC2016 # This is apt's variable.
    source=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
    mkdir -p "$root"
    chmod 755 "$root"
    debootstrap --variant=minbase "$release" "$root" "${source:?apt knows no Debian source; run apt-get update}" >/dev/null
    cp /etc/hosts "$root/etc/hosts"
    apt-config dump --no-empty Acquire::http Acquire::https >"$root/etc/apt/apt.conf.d/proxy"
    printf '#!/bin/sh\nexit 101\n' >"$root/usr/sbin/policy-rc.d" # Packages start no daemons.
    chmod +x "$root/usr/sbin/policy-rc.d"
    echo force-unsafe-io >"$root/etc/dpkg/dpkg.cfg.d/quick"
    chroot "$root" useradd --create-home user
    touch "$root/.mnm-clean-root"
fi

# inside USER SCRIPT [ARGUMENTS]: the mounts and processes end with the script. The root is a mount of its own, so that
# the tests can make namespaces in it.
inside() {
    # shellcheck disable=SC2016
    unshare --mount --pid --fork --kill-child sh -ec '
        mount --bind "$0" "$0"
        mount -t proc proc "$0/proc"
        mount -t tmpfs tmp "$0/tmp"
        mount --rbind /dev "$0/dev"
        mount --rbind /sys "$0/sys"
        exec chroot "$@"' "$(realpath "$root")" --userspec="$1:$1" "$root" \
        env -i --chdir=/home/user HOME=/home/user PATH=/usr/sbin:/usr/bin:/sbin:/bin LANG=C.UTF-8 \
        DEBIAN_FRONTEND=noninteractive bash -euo pipefail -c "$2" bash "${@:3}"
}

if [[ $trial == readme ]]; then
    mkdir -p "$root/home/user/mnm"
    git ls-files -z --cached --others --exclude-standard | tar -c --null -T - | tar -x -C "$root/home/user/mnm"
    # shellcheck disable=SC2016
    inside root 'cd mnm; jobs/quickstart.sh; tests/run.sh "$@"' "$@"
    exit
fi

compiler=${CXX:-g++}
packages=(gcc "$compiler" cmake make libboost-dev "${HDF5:-libhdf5-dev}")
if [[ $trial == site ]]; then
    packages+=(libopenmpi-dev openmpi-bin libboost-mpi-dev libboost-serialization-dev)
    start="mpirun -np 2 --oversubscribe --mca btl_tcp_if_include lo --mca oob_tcp_if_include lo"
else
    set -- -DMNM_MPI=OFF "$@"
fi
cpack --config build/CPackSourceConfig.cmake -B "$root/var/tmp" >/dev/null
# shellcheck disable=SC2016
inside root 'apt-get -qq update; apt-get -qq install --yes --no-install-recommends "$@" >/dev/null' "${packages[@]}"
inside user "
    rm -rf source
    mkdir source
    cd source
    tar -x --strip-components=1 -f /var/tmp/mnm-*.tar.gz
    CXX=${compiler/clang/clang++} jobs/build.sh \"\$@\"
    ${start:-} build/mnm run jobs/tutorial.toml" "$@"
echo "The source package builds and runs."
