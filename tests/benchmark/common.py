"""What the benchmarks share: timing whole processes on chosen cores, baselines in R, and rows of the table."""
import os
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Sequence

ENVIRONMENT = {
    **os.environ,
    "OPENBLAS_NUM_THREADS": "1",
    "OMP_NUM_THREADS": "1",
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
}

# Programs that the command line names: "release1" is the baseline of some rows.
PROGRAMS: dict[str, Path] = {}


@dataclass
class Row:
    """One line of a table."""

    work: str
    seconds: float
    baseline: str = ""
    baseline_seconds: float | None = None
    result: str = ""  # The ratio in words, such as "310 times as fast"; filled in from the times if empty.
    target: str = ""
    megabytes: float | None = None


@dataclass
class Timing:
    seconds: float
    megabytes: float  # Peak resident memory of the largest process.
    output: str


def measure(command: Sequence[object], repeats: int = 1, cores: int = 1) -> Timing:
    """The fastest wall time of a whole process that may use this many cores."""
    allowed = sorted(os.sched_getaffinity(0))
    best: Timing | None = None
    os.sched_setaffinity(0, allowed[-cores:])
    try:
        for _ in range(repeats):
            with tempfile.NamedTemporaryFile("r") as peak:
                # GNU time, because a child of this process would report this process's memory as its own.
                words = ["/usr/bin/time", "-f", "%M", "-o", peak.name, *map(str, command)]
                start = time.perf_counter()
                done = subprocess.run(words, env=ENVIRONMENT, capture_output=True, text=True, stdin=subprocess.DEVNULL)
                seconds = time.perf_counter() - start
                if done.returncode != 0:
                    raise RuntimeError(f"{' '.join(words[5:])} failed:\n{done.stderr}")
                if best is None or seconds < best.seconds:
                    best = Timing(seconds, int(peak.read()) / 1024, done.stdout)
    finally:
        os.sched_setaffinity(0, allowed)
    assert best is not None
    return best


def in_turns(rounds: int, *runs: Callable[[], Timing]) -> list[Timing]:
    """The fastest of each. Taking turns keeps a slow minute of the machine from falling on one side of a ratio."""
    timings = [[run() for run in runs] for _ in range(rounds)]
    return [min((turn[side] for turn in timings), key=lambda timing: timing.seconds) for side in range(len(runs))]


def r_seconds(script: Path, *arguments: object) -> float:
    """Runs an R script on one core. Its last word of output is the time that it measured."""
    return float(measure(["Rscript", script, *arguments]).output.split()[-1])
