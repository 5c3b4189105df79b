"""The installed program, library and packages, away from the checkout."""
import os
import re
import subprocess
import tarfile
from pathlib import Path

import numpy as np
import pytest
from processes import BUILD
from processes import needs_mpi


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done


@pytest.fixture(scope="module")
def build():
    if os.environ.get("MNM_SANITIZE"):
        pytest.skip("a build with sanitizers is not for installing")
    return BUILD


@pytest.fixture(scope="module")
def prefix(build, tmp_path_factory):
    folder = tmp_path_factory.mktemp("prefix")
    run("cmake", "--install", build, "--prefix", folder)
    return folder


def assert_works(mnm, prefix):
    mnm.path = str(prefix / "bin/mnm")
    mnm("simulate", prefix / "share/mnm/jobs/models/paper.toml", "--rows", 858, "-o", "data.csv")
    assert "V1 - V12 - V13" in mnm("fit", "data.csv", "-o", "model.h5", ranks=2).stdout
    for command, name, mark in (("plot", "model.svg", "<svg"), ("report", "model.html", "<html")):
        mnm(command, "model.h5", "-o", name)
        assert mark in (mnm.folder / name).read_text()
    for name in ("mnm/jobs/tutorial.toml", "mnm/slurm/bootstrap.sbatch", "bash-completion/completions/mnm"):
        assert (prefix / "share" / name).is_file()


def test_the_installed_program_works(mnm, prefix):
    assert_works(mnm, prefix)


def test_a_project_finds_the_library_and_gets_the_programs_model(mnm, prefix, root):
    run("cmake", "-S", root / "tests/api/consumer", "-B", mnm.folder, f"-DCMAKE_PREFIX_PATH={prefix}")
    run("cmake", "--build", mnm.folder)
    a, b, noise = np.random.default_rng(1).normal(size=(3, 400))
    rows = "".join(f"{x},{y},{z}\n" for x, y, z in zip(a, b, 0.5 * a + 0.5 * a * b + noise)) + "1,NaN,2\n"
    done = run(mnm.folder / "consumer", input=rows, cwd=mnm.folder)
    assert "cannot read absent.h5" in done.stderr

    mnm("fit", "-", "--gamma", 0.25, "-o", "program.h5", input="a,b,c\n" + rows)
    expected, saved = mnm.json("program.h5"), mnm.json("api.h5")
    for key in ("effects", "nodes", "options", "rows", "rows_dropped"):
        assert saved[key] == expected[key]
    printed = {name: float(weight) for name, weight in map(str.split, done.stdout.splitlines())}
    assert "abc" in printed
    mnm("condition", "program.h5", "--at", "b=1sd", "-o", "expected.h5")
    assert done.stderr.startswith(mnm("export", "expected.h5").stdout)
    assert printed == {"".join(effect["variables"]): effect["weight"] for effect in expected["effects"]}


def test_the_library_exports_only_its_interface(prefix):
    symbols = run("nm", "-DC", "--defined-only", "--format=just-symbols", next(prefix.rglob("libmnm.so"))).stdout
    assert "mnm::api::fit" in symbols
    assert all(line.startswith("mnm::api::") for line in symbols.splitlines())


def test_the_man_page_has_every_option(mnm, prefix):
    done = run("groff", "-man", "-ww", "-Tascii", "-P-cbou", prefix / "share/man/man1/mnm.1")
    assert done.stderr == ""
    for command in re.findall(r"^  (\w+)  ", mnm("--help").stdout, re.M):
        assert f"MNM {command.upper()}" in done.stdout
        assert all(option in done.stdout for option in re.findall(r"--[\w-]+", mnm(command, "--help").stdout))


@pytest.mark.parametrize("words, offered", [
    ("mnm fi", ["fit"]),
    ("mnm fit data.csv --ga", ["--gamma"]),
    ("mnm fit --rule ''", ["and", "or"]),
    ("mnm show ''", []),
])
def test_bash_completes(prefix, words, offered):
    script = f'source "$0"; COMP_WORDS=({words}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1)); _mnm; echo ${{COMPREPLY[@]}}'
    assert run("bash", "-c", script, prefix / "share/bash-completion/completions/mnm").stdout.split() == offered


@needs_mpi
def test_the_debian_package_names_its_dependencies_and_works(mnm, build):
    if not Path("/usr/bin/dpkg-shlibdeps").exists():
        pytest.skip("dpkg-dev is not installed")
    run("cpack", "--config", build / "CPackConfig.cmake", "-B", mnm.folder)
    [package] = mnm.folder.glob("mnm_*.deb")
    depends = run("dpkg-deb", "--field", package, "Depends").stdout
    assert all(name in depends for name in ("openmpi-bin", "libopenmpi", "libhdf5", "libc6"))
    run("dpkg-deb", "--extract", package, mnm.folder / "root")
    assert [path.name for path in (mnm.folder / "root").iterdir()] == ["usr"]
    assert_works(mnm, mnm.folder / "root/usr")


def test_the_source_archive_holds_the_tracked_files_and_the_small_libraries(build, root, tmp_path):
    if not (root / ".git").exists():
        pytest.skip("this is no git checkout")
    run("cpack", "--config", build / "CPackSourceConfig.cmake", "-B", tmp_path)
    with tarfile.open(next(tmp_path.glob("mnm-*.tar.gz"))) as archive:
        names = {member.name.split("/", 1)[1] for member in archive if not member.isdir()}
    assert {f"third_party/{file}" for file in ("Eigen3/Eigen/Core", "fmt/fmt/format.h", "zlib/COPYRIGHT")} <= names
    assert set(run("git", "ls-files", cwd=root).stdout.splitlines()) <= names
    assert not [name for name in names if name.startswith((".git/", "build")) or "__pycache__" in name]
