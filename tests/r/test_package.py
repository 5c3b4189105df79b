"""The R package: checked as CRAN would, installed from git, and used."""
import os
import shutil
import subprocess
from pathlib import Path

import pytest

HERE = Path(__file__).resolve().parent

pytestmark = pytest.mark.skipif(not shutil.which("Rscript"), reason="R is not installed")


def run(*words, cwd, **variables):
    done = subprocess.run(list(map(str, words)), cwd=cwd, env={**os.environ, **variables}, text=True, timeout=500,
                          stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    assert done.returncode == 0, done.stdout
    return done.stdout


@pytest.fixture(scope="module")
def installed(module_mnm, root):
    """The environment of a session with the package, installed from the sub-directory of a git repository."""
    repository, library = module_mnm.folder / "repository", module_mnm.folder / "library"
    shutil.copytree(root / "src" / "r", repository / "src" / "r")
    library.mkdir()
    run("git", "init", "-q", cwd=repository)
    run("git", "add", ".", cwd=repository)
    run("git", "-c", "user.name=test", "-c", "user.email=test@example.org", "commit", "-q", "-m", "Add", cwd=repository)
    run("Rscript", "-e", "remotes::install_git(Sys.getenv('URL'), subdir = 'src/r', dependencies = FALSE)",
        cwd=module_mnm.folder, URL=repository.as_uri(), R_LIBS=str(library))
    assert (library / "mnm" / "DESCRIPTION").exists()
    return {"R_LIBS": str(library), "MNM": module_mnm.path, "LC_ALL": "C.UTF-8"}


def test_r_cmd_check(mnm, root):
    run("R", "CMD", "build", root / "src" / "r", cwd=mnm.folder)
    version = mnm("--version").stdout.split()[1]
    # An empty repository of its own keeps the check of dependencies off the network.
    (mnm.folder / "cran" / "src" / "contrib").mkdir(parents=True)
    (mnm.folder / "cran" / "src" / "contrib" / "PACKAGES").touch()
    (mnm.folder / "profile").write_text(f"options(repos = c(CRAN = '{(mnm.folder / 'cran').as_uri()}'))\n")
    log = run("R", "CMD", "check", "--no-manual", f"mnm_{version}.tar.gz", cwd=mnm.folder, MNM=mnm.path,
              R_PROFILE_USER=str(mnm.folder / "profile"))
    assert "Status: OK" in log, log
    assert "Network Comparison Test of" in (mnm.folder / "mnm.Rcheck" / "mnm-Ex.Rout").read_text()


@pytest.mark.parametrize("file", ["functions.R", "questionnaire.R", "diaries.R", "results.R"])
def test_functions(mnm, installed, root, file):
    run("Rscript", "-e", "testthat::test_file(Sys.getenv('TESTS'), 'check', stop_on_failure = TRUE)", cwd=mnm.folder,
        TESTS=shutil.copy(HERE / file, mnm.folder), STORE=str(root / "tests" / "store"), **installed)
