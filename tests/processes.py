"""Waiting for running programs and interrupting them, in ways that do not depend on the speed of the machine."""
import os
import signal
import subprocess
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest

BUILD = Path(os.environ.get("MNM_BUILD", Path(__file__).resolve().parent.parent / "build"))
WITHOUT_MPI = os.environ.get("MNM_MPI") == "0"
needs_mpi = pytest.mark.skipif(WITHOUT_MPI, reason="this build has no MPI")


def launcher(ranks):
    """The words that start a program on so many ranks, or alone for None."""
    if ranks and WITHOUT_MPI:
        pytest.skip("this build has no MPI")
    return ["mpirun", "-np", str(ranks)] if ranks else []


def wait_until(condition, seconds=60, why=lambda: "waited in vain"):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, why()
        time.sleep(0.01)


def pgrep(*words):
    return [int(pid) for pid in subprocess.run(["pgrep", *map(str, words)], capture_output=True).stdout.split()]


def rank_processes(launcher):
    """The process of each rank that this mpirun started."""
    ranks = {}
    for pid in pgrep("-P", launcher.pid):
        for entry in Path(f"/proc/{pid}/environ").read_bytes().split(b"\0"):
            if entry.startswith(b"OMPI_COMM_WORLD_RANK="):
                ranks[int(entry.split(b"=")[1])] = pid
    return ranks


@contextmanager
def paused(pids):
    def send(number):
        for pid in pids:
            try:
                os.kill(pid, number)
            except ProcessLookupError:
                pass

    send(signal.SIGSTOP)
    try:
        yield
    finally:
        send(signal.SIGCONT)


def crawl_until(pids, condition):
    """Lets the processes run a twentieth of the time, so that a short job is still busy at its next checkpoint."""
    def after_a_pause():
        with paused(pids):
            time.sleep(0.2)
            return condition()

    wait_until(after_a_pause, seconds=120)


def read_to_end(terminal):
    """A terminal passes on what was written in its own time, and reports EIO once all of it is read."""
    shown = b""
    with suppress(OSError), open(terminal, "rb", buffering=0) as stream:
        while piece := stream.read(4096):
            shown += piece
    return shown.decode()
