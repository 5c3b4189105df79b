"""Runs the probe, a program on mnm's runtime whose tasks do what a test asks (see probe.cpp)."""
import json
import os
import signal
import subprocess

import pytest
from processes import BUILD, launcher, rank_processes, wait_until

PROBE = BUILD / "tests" / "parallel" / "parallel_probe"


class Probe:
    def __init__(self, folder):
        self.folder = folder
        self.journal = folder / "out.journal"
        self.started = []

    def start(self, ranks=None, before=(), within=(), env=None, popen=None, **keys):
        words = [*before, *launcher(ranks), *within, PROBE, *(f"{key}={value}" for key, value in keys.items())]
        streams = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **(popen or {})}
        # mpirun otherwise waits seconds between the signals with which it ends a failed job.
        env = {**os.environ, "OMPI_MCA_odls_base_sigkill_timeout": "0", **(env or {})}
        self.started.append(subprocess.Popen(words, cwd=self.folder, env=env, text=True, **streams))
        return self.started[-1]

    def __call__(self, **keys):
        return report(self.start(**keys))

    def fails(self, code, **keys):
        return message(self.start(**keys), code)

    def wait_for_journal(self, beyond=0):
        """Until it holds results past its description, or more than `beyond` bytes."""
        wait_until(lambda: self.journal.exists() and self.journal.stat().st_size > max(beyond, 400))

    def clean_up(self):
        for process in self.started:
            if process.poll() is None:
                for pid in [*rank_processes(process).values(), process.pid]:
                    os.kill(pid, signal.SIGKILL)
                process.wait()


def report(process):
    output, errors = process.communicate(timeout=120)
    assert process.returncode == 0, errors
    return {**json.loads(output), "errors": errors}


def message(process, code):
    """The one message of a run that must end with this code."""
    _, errors = process.communicate(timeout=50)
    assert process.returncode == code, errors
    messages = [line for line in errors.splitlines() if line.startswith("mnm: ")]
    assert len(messages) == 1, errors
    return messages[0]


@pytest.fixture(name="probe")
def probe_fixture(tmp_path):
    probe = Probe(tmp_path)
    yield probe
    probe.clean_up()


def needs_mounts():
    if subprocess.run(["unshare", "--mount", "true"], capture_output=True).returncode != 0:
        pytest.skip("no right to mount a file system")


def with_small_disk(folder, size, then='exec "$@"'):
    """Words to put before a command, which alone sees the folder as a disk of that size."""
    return ["unshare", "--mount", "sh", "-c", f'mount -t tmpfs -o size={size} small "$0" && {then}', str(folder)]
