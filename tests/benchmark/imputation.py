"""A wide fit with gaps, beside the fit of the complete data."""
import json
from pathlib import Path

import numpy as np
from common import Row, measure
from datasets import csv_file
from fits import timed_fit

COLUMNS = 500


def with_gaps(complete: Path, share: float) -> Path:
    path = complete.with_stem(complete.stem + "-gaps")
    cells = np.loadtxt(complete, dtype=str, delimiter=",")
    cells[1:][np.random.default_rng(2).random(cells[1:].shape) < share] = "NA"
    np.savetxt(path, cells, fmt="%s", delimiter=",")
    return path


def run(mnm: Path, scratch: Path) -> list[Row]:
    complete = csv_file(scratch, 2000, COLUMNS)
    data = with_gaps(complete, 0.02)
    one, imputed = timed_fit(mnm, complete), timed_fit(mnm, data, "--impute")
    effects = json.loads(measure([mnm, "export", data.with_suffix(".h5"), "--format", "json"]).output)["effects"]
    found = {tuple(effect["variables"]) for effect in effects}
    planted = {tuple(f"V{first + j}" for j in effect)
               for first in range(1, COLUMNS, 5) for effect in ((0, 1), (1, 2), (2, 3), (0, 1, 4))}
    result = (f"{imputed.seconds / one.seconds:.1f} times its time; {len(found & planted)} of {len(planted)} planted "
              f"effects and {len(found - planted)} others")
    return [Row(f"2000 x {COLUMNS} with 2% missing, 10 imputations", imputed.seconds, "the complete data", one.seconds,
                result, "20 times and 1 GB; aim 10", imputed.megabytes)]
