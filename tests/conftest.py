"""Fixtures of the tests that drive the program."""
import json
import os
import subprocess
from pathlib import Path

import pytest
from processes import launcher

ROOT = Path(__file__).resolve().parent.parent
SKIPPED = 77
SECONDS = 3000 if os.environ.get("MNM_SANITIZE") else 300

os.environ.setdefault("OMPI_ALLOW_RUN_AS_ROOT", "1")
os.environ.setdefault("OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1")
os.environ.setdefault("OMPI_MCA_rmaps_base_oversubscribe", "1")
os.environ.setdefault("OMPI_MCA_btl_tcp_if_include", "lo")
os.environ.setdefault("OMPI_MCA_oob_tcp_if_include", "lo")
# Open MPI 5 has other names for its launcher's settings.
os.environ.setdefault("PRTE_MCA_rmaps_default_mapping_policy", ":oversubscribe")
# OpenMPI's own leaks would fail every run under AddressSanitizer.
os.environ.setdefault("ASAN_OPTIONS", "detect_leaks=0")
os.environ.setdefault("TSAN_OPTIONS", f"suppressions={ROOT}/tests/threads.supp")


class Program:
    """Runs mnm in a scratch folder."""

    def __init__(self, folder):
        self.path = os.environ.get("MNM", str(ROOT / "build" / "mnm"))
        self.folder = folder

    def command(self, *args, ranks=None):
        return [*launcher(ranks), self.path, *map(str, args)]

    def __call__(self, *args, ranks=None, code=0, **options):
        """Runs one command and asserts its exit code."""
        options = {"cwd": self.folder, "timeout": SECONDS, "text": True, **options}
        if "input" not in options:
            options.setdefault("stdin", subprocess.DEVNULL)
        done = subprocess.run(self.command(*args, ranks=ranks), capture_output=True, **options)
        assert done.returncode == code, done.stderr
        return done

    def json(self, result, *args):
        return json.loads(self("export", result, "--format", "json", *args).stdout)

    def refuses(self, *args, **options):
        """The message for bad input."""
        return self(*args, code=2, **options).stderr


@pytest.fixture
def mnm(tmp_path):
    return Program(tmp_path)


@pytest.fixture(scope="module")
def module_mnm(tmp_path_factory):
    """For results that the tests of one file share."""
    return Program(tmp_path_factory.mktemp("module"))


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def shared():
    """The folder of reference data and results beside the project."""
    folder = ROOT.parent / "shared"
    if not (folder / "reference").is_dir():
        pytest.skip("../shared is absent")
    return folder


def pytest_sessionfinish(session, exitstatus):
    stats = session.config.pluginmanager.get_plugin("terminalreporter").stats
    if exitstatus in (0, 5) and stats.get("skipped") and not stats.get("passed"):
        session.exitstatus = SKIPPED
