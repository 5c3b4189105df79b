"""The cost model of docs/reference/performance.md: fitted to measurements, checked against others, and projected."""
import math
import os
import subprocess
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from common import ENVIRONMENT, Row, measure
from datasets import csv_file
from dispatch import TWO_RANKS, probe
from fits import fit_command
from growth import serial_and_total

RANKS = (64, 256, 1024, 4096)
RANKS_A_MACHINE = 64
BYTES_A_SECOND = 1e9  # Between machines: assumed, not measured.
SCANS_SHARE = 0.25  # Of the tasks' time, the first scans' part. Their longest task is three times their mean.


@dataclass
class Cluster:
    start: float  # Seconds to start and end the ranks.
    batch: float  # Seconds of rank 0 for a batch.

    def job(self, tasks: int, task: float, ranks: int) -> float:
        batches = min(tasks, max(4 * ranks, tasks * task / max(0.05, 1e-4 * ranks)))
        return max(math.ceil(tasks / ranks) * task, batches * self.batch)

    def overhead(self, shared_bytes: float, ranks: int) -> float:
        return self.start + math.log2(max(1, ranks // RANKS_A_MACHINE)) * shared_bytes / BYTES_A_SECOND


@dataclass
class WideFit:
    """At 2000 rows: a node takes quadratic * p^2 + linear * p seconds, and rank 0 alone `serial` * p."""

    quadratic: float
    linear: float
    serial: float

    def node(self, p: int) -> float:
        return self.quadratic * p * p + self.linear * p

    def seconds(self, cluster: Cluster, p: int, ranks: int) -> float:
        first_scan = SCANS_SHARE * self.node(p)
        return (cluster.overhead(12 * 2000 * p + 2 * p * p, ranks) + self.serial * p
                + max(p / ranks, 3) * first_scan + cluster.job(p, self.node(p) - first_scan, ranks))


def fit_wide_model(mnm: Path, scratch: Path) -> WideFit:
    per_column = {}
    for p in (500, 1000):
        serial, total = serial_and_total(*fit_command(mnm, csv_file(scratch, 2000, p)))
        per_column[p] = (total - serial) / p / p
    quadratic = (per_column[1000] - per_column[500]) / 500
    return WideFit(quadratic, per_column[500] - 500 * quadratic, serial / 1000)


def checked(work: str, command: list[object], predicted: float) -> Row:
    seconds = measure([*TWO_RANKS, *command], cores=2).seconds
    return Row(f"Measured: {work} on 2 ranks", seconds, "the model", predicted,
               f"{seconds / predicted:.2f} of the model")


def projected(work: str, ranks: int, seconds: float, alone: float) -> Row:
    return Row(f"Projected: {work} on {ranks} ranks", seconds, "one core", alone,
               f"efficiency {100 * alone / seconds / ranks:.2g}%")


def cluster_of(mnm: Path) -> Cluster:
    tasks = 20_000
    dispatching = probe(mnm, True, 2, tasks=tasks, sleep=300_000, threads=2048, result=500)[2]
    return Cluster(start=probe(mnm, True, 2, tasks=0)[0], batch=dispatching / (tasks / 2))


def wide_fit(mnm: Path, scratch: Path) -> list[Row]:
    cluster, wide = cluster_of(mnm), fit_wide_model(mnm, scratch)
    alone = 5000 * (wide.node(5000) + wide.serial)
    return [checked("2000 x 1500", fit_command(mnm, csv_file(scratch, 2000, 1500)), wide.seconds(cluster, 1500, 2)),
            *(projected("2000 x 5000", ranks, wide.seconds(cluster, 5000, ranks), alone) for ranks in RANKS)]


def thread_seconds(*command: object) -> list[float]:
    """Processor seconds of a run on one thread of tasks: of that thread, and of the main one until and after the last
    task."""
    with subprocess.Popen([*map(str, command), "--threads", "1"], env=ENVIRONMENT, stdout=subprocess.DEVNULL,
                          stderr=subprocess.DEVNULL) as process:
        used: dict[int, float] = {}
        tasks = during = 0.0
        ended = None
        while not ended:
            time.sleep(0.002)
            ended = os.waitid(os.P_PID, process.pid, os.WEXITED | os.WNOWAIT | os.WNOHANG)
            for thread in Path(f"/proc/{process.pid}/task").iterdir():
                with suppress(OSError):  # The thread may have just ended.
                    used[int(thread.name)] = int((thread / "schedstat").read_text().split()[0]) / 1e9
            others = sum(seconds for thread, seconds in used.items() if thread != process.pid)
            if others > tasks + 0.001:
                tasks, during = others, used[process.pid]
    if process.returncode != 0:
        raise RuntimeError(f"{command} failed")
    return [tasks, during, used[process.pid] - during]


def bootstrap(mnm: Path, scratch: Path) -> list[Row]:
    """Rank 0 has a fixed cost, and a cost for each replicate that shows only in thousands of them. Those are fitted
    without moderators, which is far quicker, and their cost is scaled by the size of the results."""
    cluster, result = cluster_of(mnm), scratch / "projection.h5"
    command: list[object] = [mnm, "bootstrap", csv_file(scratch, 2000, 100), "-o", result, "--no-store-data"]

    def growth(more: int, *options: str) -> tuple[list[float], list[float]]:
        """`thread_seconds` and the size of the result, for one replicate and for each further one."""
        one, many = ([*thread_seconds(*command, *options, "--replicates", count), result.stat().st_size]
                     for count in (1, 1 + more))
        return one, [(b - a) / more for a, b in zip(one, many)]

    (_, reading, writing, _), (task, _, _, size) = growth(50)
    _, (_, collecting, finishing, plain_size) = growth(2000, "--moderators", "none")
    collecting, finishing = collecting * size / plain_size, finishing * size / plain_size

    def seconds(replicates: int, ranks: int) -> float:
        # Rank 0 collects results while the others compute, except for the last that each returns.
        tasks = max(cluster.job(replicates, task, ranks) + ranks * collecting, task + replicates * collecting)
        return (cluster.overhead(8 * 2000 * 100, ranks) + reading + cluster.job(100, task / 100, ranks) + tasks
                + writing + replicates * finishing)

    rows = [projected("10,000 replicates of 2000 x 100", ranks, seconds(10_000, ranks), 10_000 * task)
            for ranks in RANKS]
    rows[RANKS.index(1024)].target = "60%; aim 85%"
    return [checked("100 replicates of 2000 x 100", [*command, "--replicates", 100], seconds(100, 2)),
            Row("Rank 0 collecting a replicate", collecting), Row("Rank 0 summarising and writing it", finishing),
            *rows]


PARTS = {"fit": wide_fit, "bootstrap": bootstrap}
