"""The bundle of jobs/bundle.sh, for an ordinary user in a root that holds nothing else."""
import bz2
import gzip
import json
import lzma
import os
import re
import shutil
import subprocess

import pytest
from processes import BUILD

NOBODY = 65534
WRITE_FORMATS = """
data <- read.csv("data.csv")
haven::write_sav(data, "data.sav")
haven::write_dta(data, "data.dta")
openxlsx::write.xlsx(data, "data.xlsx")
saveRDS(data, "data.rds", compress = "xz")
"""


@pytest.fixture(scope="module")
def bundle(root, module_mnm):
    """The unpacked folder, alone in its parent."""
    made = subprocess.run([root / "jobs/bundle.sh", BUILD], capture_output=True, text=True)
    if made.returncode == 2:
        pytest.skip(made.stderr)
    assert made.returncode == 0 and not made.stderr, made.stderr
    empty = module_mnm.folder / "root"
    empty.mkdir()
    subprocess.run(["tar", "-xf", made.stdout.strip(), "-C", empty], check=True)
    [folder] = empty.iterdir()
    assert folder.name == f"mnm-{module_mnm('--version').stdout.split()[1]}-linux-{os.uname().machine}"
    return folder


@pytest.fixture(scope="module")
def confined(bundle, module_mnm):
    """Runs the bundle in /work of that root, where data.csv lies."""
    if os.geteuid() != 0:
        pytest.skip("needs root, to change the root")
    work = bundle.parent / "work"
    work.mkdir()
    bundle.parent.chmod(0o755)
    os.chown(work, NOBODY, NOBODY)

    def confine():
        os.chroot(bundle.parent)
        os.chdir("/work")
        os.setgroups([])
        os.setgid(NOBODY)
        os.setuid(NOBODY)

    def run(*words):
        done = subprocess.run([f"../{bundle.name}/bin/mnm", *map(str, words)], env={"HOME": "/work"}, text=True,
                              preexec_fn=confine, stdin=subprocess.DEVNULL, capture_output=True, timeout=120)
        assert done.returncode == 0, done.stderr
        return done

    run.work = work
    run("simulate", f"/{bundle.name}/jobs/models/paper.toml", "--rows", 858, "-o", "data.csv")
    assert "on 2 threads" in run("fit", "data.csv", "--threads", 2, "-o", "model.h5").stderr
    return run


def effects(confined, file, *options):
    confined("fit", file, *options, "-o", "other.h5")
    return json.loads(confined("export", "other.h5", "--format", "json").stdout)["effects"]


def test_it_gives_the_model_of_the_program(confined, mnm):
    mnm("fit", confined.work / "data.csv", "-o", "model.h5")
    assert effects(confined, "data.csv") == mnm.json("model.h5")["effects"] != []


def test_it_reads_compressed_files_and_other_encodings(confined):
    text = (confined.work / "data.csv").read_text()
    expected = effects(confined, "data.csv")
    for name, pack in (("gz", gzip), ("bz2", bz2), ("xz", lzma)):
        (confined.work / f"data.csv.{name}").write_bytes(pack.compress(text.encode()))
        assert effects(confined, f"data.csv.{name}") == expected
    for encoding, name in (("utf-16", "é"), ("windows-1250", "ř"), ("euc-jp", "眠")):
        (confined.work / "coded.csv").write_bytes(text.replace("V13", name).encode(encoding))
        assert any(name in effect["variables"] for effect in effects(confined, "coded.csv", "--encoding", encoding))


def test_it_reads_the_files_of_other_programs(confined):
    packages = ["Rscript", "-e", "stopifnot(nzchar(sapply(c('haven', 'openxlsx'), \\(x) system.file(package = x))))"]
    if not shutil.which("Rscript") or subprocess.run(packages, capture_output=True).returncode != 0:
        pytest.skip("needs R with haven and openxlsx")
    subprocess.run(["Rscript", "-"], input=WRITE_FORMATS, cwd=confined.work, text=True, check=True)
    expected = [effect["weight"] for effect in effects(confined, "data.csv")]
    for kind in ("sav", "dta", "xlsx", "rds"):
        assert [effect["weight"] for effect in effects(confined, f"data.{kind}")] == pytest.approx(expected)


def test_it_draws_with_its_own_font(confined):
    for command, name, mark in (("plot", "a.png", b"IDAT"), ("plot", "a.pdf", b"LiberationSans"),
                                ("report", "a.html", b"<svg")):
        assert confined(command, "model.h5", "-o", name).stderr.count("\n") <= 1
        assert mark in (confined.work / name).read_bytes()


def test_it_loads_nothing_of_the_machine_wherever_it_lies(bundle, mnm):
    moved = mnm.folder / "a: $ORIGIN; b"
    shutil.copytree(bundle, moved, copy_function=os.link)
    (mnm.folder / "link").symlink_to(moved / "bin/mnm")
    mnm.path = str(mnm.folder / "link")
    mnm("simulate", moved / "jobs/models/paper.toml", "--rows", 100, "-o", "data.csv")
    (mnm.folder / "data.xz").write_bytes(lzma.compress((mnm.folder / "data.csv").read_text().encode("utf-16")))
    for words in (["fit", "data.xz", "-o", "model.h5"], ["plot", "model.h5", "-o", "model.png"]):
        log = mnm(*words, env={**os.environ, "LD_DEBUG": "files", "LD_LIBRARY_PATH": "/usr/lib"}).stderr
        started = [line.split("calling init: ")[1] for line in log.splitlines() if "calling init: " in line]
        assert len(started) > 4 and all(path.startswith("/proc/self/fd/") for path in started), started


def test_it_carries_the_notices(bundle):
    listed = (bundle / "licences/README").read_text()
    for package in ("libc6", "librsvg2-2", "libhdf5-dev", "libeigen3-dev", "fonts-liberation"):
        assert f"\n{package}: " in listed and "opyright" in (bundle / "licences" / package).read_text()


def test_a_library_without_a_known_notice_is_refused(bundle, root, tmp_path):
    own = shutil.copy(next(bundle.glob("lib/libzip.*")), tmp_path)
    settings = (BUILD / "CMakeCache.txt").read_text()
    (tmp_path / "CMakeCache.txt").write_text(re.sub("(MNM_ZIP_LIBRARY:FILEPATH=).*", rf"\g<1>{own}", settings))
    (tmp_path / "mnm_for_bundle").symlink_to(BUILD / "mnm_for_bundle")
    made = subprocess.run([root / "jobs/bundle.sh", tmp_path], capture_output=True, text=True)
    assert made.returncode == 2 and own in made.stderr and "from no Debian package" in made.stderr
    assert not list(tmp_path.glob("*.tar.gz"))


@pytest.mark.parametrize("launcher", [{"OMPI_COMM_WORLD_SIZE": "2"}, {"PMIX_RANK": "0"},
                                      {"SLURM_STEP_ID": "0", "SLURM_STEP_NUM_TASKS": "2", "PMIX_RANK": "0"}])
def test_as_several_ranks_it_says_that_it_has_no_mpi(bundle, mnm, launcher):
    mnm.path = str(bundle / "bin/mnm")
    assert "built without MPI" in mnm.refuses("--version", env=launcher)
    mnm("--version", env={**launcher, "MNM_ALONE": "1"})
