"""Real questionnaires: other selections beside the default fit, and items as categories."""
import subprocess
from functools import partial
from pathlib import Path

import numpy as np

from common import PROGRAMS, Row, r_seconds
from datasets import likert
from fits import HERE, timed_fit

DATA = HERE.resolve().parents[2] / "shared" / "data"
# The source, its complete rows and the number of items to take.
SETS = {"spi135": ("spi135", 4000, 135), "spi60-binary": ("spi135", 4000, 60), "bfi": ("bfi", 2436, 25),
        "mood": ("msqR", 5667, 67)}


def source_file(source: str, scratch: Path) -> Path:
    """The strongly related mood items come from the R package psychTools, and the others lie beside the project."""
    if source != "msqR":
        return DATA / f"{source}.csv"
    export = 'data(msqR, package = "psychTools"); write.csv(msqR, "msqR.csv", row.names = FALSE, na = "")'
    subprocess.run(["Rscript", "-e", export], cwd=scratch, capture_output=True)
    return scratch / "msqR.csv"


def items(name: str, scratch: Path) -> Path:
    """The real items if they are there, or else as many simulated ones."""
    source, rows, columns = SETS[name]
    if (real := source_file(source, scratch)).exists():
        values = np.genfromtxt(real, delimiter=",", skip_header=1)[:, :columns]
        values = values[~np.isnan(values).any(axis=1)]
    else:
        name, values = f"simulated-{name}", likert(rows, columns, np.random.default_rng(1))
    path = scratch / f"{name}.csv"
    names = ",".join(f"V{j + 1}" for j in range(columns))
    np.savetxt(path, values > 3 if "binary" in name else values, fmt="%d", delimiter=",", header=names, comments="")
    return path


def selection(name: str, select: str, target: str, mnm: Path, scratch: Path) -> list[Row]:
    """The targets refer to the default fit of release 1."""
    data = items(name, scratch)
    options = ("--categorical", "1-60") if "binary" in name else ()
    default, fit = timed_fit(mnm, data, *options, repeats=3), timed_fit(mnm, data, *options, "--select", select)
    bases = {"the default fit": default}
    if "release1" in PROGRAMS:
        bases["release 1's default fit"] = timed_fit(PROGRAMS["release1"], data, *options, repeats=3)
    return [Row(f"{data.stem}, --select {select}", fit.seconds, baseline, base.seconds,
                f"{fit.seconds / base.seconds:.1f} times as long", "" if base is default else target, fit.megabytes)
            for baseline, base in bases.items()]


def categories(mnm: Path, scratch: Path) -> list[Row]:
    data = items("bfi", scratch)
    fit = timed_fit(mnm, data, "--categorical", "1-25", "--moderators", "none", repeats=2)
    return [Row(f"{data.stem} as categories, no moderators", fit.seconds, "glmnet's whole paths",
                r_seconds(HERE / "glmnet_mixed.R", data, "none", 6, 1000), "", "8 times; aim 25", fit.megabytes)]


def moderated_categories(mnm: Path, scratch: Path) -> list[Row]:
    data = items("bfi", scratch)
    fit = timed_fit(mnm, data, "--categorical", "1-25", repeats=2)
    row = Row(f"{data.stem} as categories, all moderators", fit.seconds, megabytes=fit.megabytes)
    if "release1" in PROGRAMS:
        row.baseline, row.target = "release 1", "4 times; aim 10"
        row.baseline_seconds = timed_fit(PROGRAMS["release1"], data, "--categorical", "1-25").seconds
    return [row]


PARTS = {"fdr": partial(selection, "spi135", "fdr", "4 times; aim 2"),
         "cv": partial(selection, "spi135", "cv", "20 times; aim 10"),
         "binary": partial(selection, "spi60-binary", "fdr", "8 times; aim 4"),
         "mood-fdr": partial(selection, "mood", "fdr", "4 times; aim 2"),
         "mood-cv": partial(selection, "mood", "cv", "20 times; aim 10"),
         "categories": categories, "moderated": moderated_categories}
