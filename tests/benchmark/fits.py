"""Gaussian fits with all moderators, against glmnet and against the limit."""
import sys
from functools import cache, partial
from pathlib import Path

from common import Row, Timing, in_turns, measure, r_seconds
from datasets import csv_file

HERE = Path(__file__).parent
GLMNET = HERE / "glmnet_paths.R"


def fit_command(mnm: Path, data: Path, *options: object) -> list[object]:
    return [mnm, "fit", data, "-o", data.with_suffix(".h5"), *options]


@cache
def timed_fit(mnm: Path, data: Path, *options: object, repeats: int = 1) -> Timing:
    """On one core."""
    return measure(fit_command(mnm, data, *options), repeats)


def small(mnm: Path, scratch: Path) -> list[Row]:
    data = csv_file(scratch, 858, 13)
    fit, process = timed_fit(mnm, data, repeats=20), measure(["Rscript", GLMNET, data, "path", 1], repeats=3)
    return [Row("858 x 13", fit.seconds, "R process with glmnet", process.seconds, "", "30 times", fit.megabytes)]


def medium(mnm: Path, scratch: Path) -> list[Row]:
    data = csv_file(scratch, 2000, 100)
    one, search = timed_fit(mnm, data, repeats=7), timed_fit(mnm, data, "--sequential", repeats=5)
    return [Row("2000 x 100", one.seconds, "glmnet, from 34 of the regressions", r_seconds(GLMNET, data, "path", 3), "",
                "100 times; aim 300", one.megabytes),
            Row("2000 x 100, sequential search", search.seconds, "one fit", one.seconds,
                f"{search.seconds / one.seconds:.2f} times as long", "5 times; aim 2", search.megabytes)]


def folds(mnm: Path, scratch: Path) -> list[Row]:
    data = csv_file(scratch, 2000, 100)
    fit = timed_fit(mnm, data, "--select", "cv")
    return [Row("2000 x 100, 10-fold cross-validation", fit.seconds, "cv.glmnet, from 12 of the regressions",
                r_seconds(GLMNET, data, "cv", 9), "", "30 times; aim 100", fit.megabytes)]


def against_limit(p: int, instructions: str, target: str, mnm: Path, scratch: Path) -> list[Row]:
    """Both sides use the instructions named. OpenBLAS is told so, since it takes a processor it does not know for an
    old one."""
    choices: dict[str, tuple[str, list[str]]] = {
        "AVX-512": ("avx512bw", ["OPENBLAS_CORETYPE=SkylakeX"]),
        "AVX2": ("avx2", ["OPENBLAS_CORETYPE=Haswell", "MNM_KERNELS=avx2"]),
        "": ("", [])}
    flag, settings = choices[instructions]
    if flag not in Path("/proc/cpuinfo").read_text():
        return [Row(f"2000 x {p}, {instructions}", 0, result="this processor lacks the instructions")]
    command = ["env", *settings, *fit_command(mnm, csv_file(scratch, 2000, p))]
    limit = ["env", *settings, sys.executable, "-B", HERE / "limit.py", 2000, p]
    fit, scans = in_turns(1500 // p, lambda: measure(command), lambda: Timing(float(measure(limit).output), 0, ""))
    return [Row(f"2000 x {p}, {instructions}".rstrip(", "), fit.seconds, "the limit", scans.seconds,
                f"{fit.seconds / scans.seconds:.2f} times as long", target, fit.megabytes)]


PARTS = {"small": small, "medium": medium, "cv": folds,
         "avx512": partial(against_limit, 500, "AVX-512", "1.2 times; aim 0.7"),
         "avx2": partial(against_limit, 500, "AVX2", "1.15 times; aim 0.9"),
         "wide": partial(against_limit, 1000, "", "2.5 times and 1 GB; aim under 1")}
