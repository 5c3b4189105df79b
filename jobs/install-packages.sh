#!/usr/bin/env bash
# Installs the missing packages of some lists in jobs/packages, on Debian:
#   jobs/install-packages.sh required optional test lint
# Where it cannot install, it lists them and exits with 1.
set -euo pipefail
lists=$(dirname "$0")/packages

if (($# == 0)); then set -- required optional; fi
wanted=()
for list in "$@"; do
    if [[ ! -f $lists/$list.txt ]]; then
        echo "There is no package list '$list'. See $lists." >&2
        exit 2
    fi
    mapfile -t -O "${#wanted[@]}" wanted < <(sed -E 's/[[:space:]]*(#.*)?$//; /^$/d' "$lists/$list.txt")
done

give_up() {
    printf '%s\n' "$1" >&2
    shift
    printf '  %s\n' "$@" >&2
    exit 1
}

if ! command -v dpkg-query >/dev/null; then
    give_up "This system has no apt. Provide what these Debian packages hold (see docs/guide/install.md):" \
        "${wanted[@]}"
fi
missing=()
for package in "${wanted[@]}"; do
    status=$(dpkg-query --show --showformat '${db:Status-Status} ' "$package" 2>/dev/null || true)
    if [[ " $status" != *" installed "* ]]; then missing+=("$package"); fi
done
if ((${#missing[@]} == 0)); then exit 0; fi

apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq)
if ! command -v apt-get >/dev/null; then
    give_up "These packages are missing, and there is no apt-get to install them:" "${missing[@]}"
elif [[ $(id -u) != 0 ]]; then
    echo "To install: ${missing[*]}" >&2
    if ! command -v sudo >/dev/null || ! { sudo -n true 2>/dev/null || { [[ -t 0 ]] && sudo -v; }; }; then
        give_up "These packages are missing, and installing them with apt-get needs root:" "${missing[@]}"
    fi
    apt=(sudo "${apt[@]}")
fi

# One unreachable source need not stop the others from serving.
"${apt[@]}" update || true
available=()
for package in "${missing[@]}"; do
    # For a name that is only mentioned by other packages, apt-cache succeeds and prints nothing.
    if ! grep -qxF "$package" "$lists/required.txt" && [[ -z $(apt-cache show "$package" 2>/dev/null) ]]; then
        echo "This release lacks the package $package; going on without it." >&2
    else
        available+=("$package")
    fi
done
echo "Installing ${available[*]}" >&2
"${apt[@]}" install --yes --no-install-recommends "${available[@]}" >/dev/null
