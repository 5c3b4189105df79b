"""Lagged and time-varying fits. Two rows use real diaries where ../shared has them, and else simulated ones."""
from pathlib import Path

import numpy as np

from common import Row, in_turns, measure
from datasets import likert, planted

HERE = Path(__file__).resolve().parent
REAL = HERE.parents[2] / "shared" / "data"


def diary(scratch: Path, name: str, people: int, days: int, beeps: int, items: int) -> Path:
    if (REAL / name).exists():
        return REAL / name
    occasions = 1 + np.indices((people, days, beeps)).reshape(3, -1).T
    values = likert(len(occasions), items, np.random.default_rng(1))
    path = scratch / f"simulated-{name}"
    np.savetxt(path, np.column_stack([occasions, values + np.roll(values, 1, axis=0)]), fmt="%d", delimiter=",",
               header=",".join(["person", "day", "beep", *(f"Q{j + 1}" for j in range(items))]), comments="")
    return path


def wide_series(scratch: Path) -> Path:
    """Planted effects among the innovations. Each variable predicts itself, and in each five a product the third."""
    values = planted(2000, 500, np.random.default_rng(1))
    for row in range(1, len(values)):
        past = values[row - 1]
        values[row] += 0.3 * past
        values[row, 2::5] += 0.2 * past[0::5] * past[4::5]
    path = scratch / "series-2000x500.csv"
    np.savetxt(path, values, fmt="%.6f", delimiter=",", header=",".join(f"V{j + 1}" for j in range(500)), comments="")
    return path


def run(mnm: Path, scratch: Path) -> list[Row]:
    def fit(data: Path, *options: object) -> list[object]:
        return [mnm, "fit", data, "-o", scratch / "temporal.h5", *options]

    lagged = ("--lags", 1, "--day", "day", "--beep", "beep")
    many, one = diary(scratch, "esm_many.csv", 78, 14, 4, 18), diary(scratch, "esm_one.csv", 1, 246, 6, 12)
    people = measure(fit(many, *lagged, "--person", "person"), repeats=10)
    series = measure(fit(one, *lagged, "--columns", "4:15", "--bandwidth", 0.2, "--points", 20), repeats=10)
    glmnet = measure(["Rscript", HERE / "glmnet_lagged.R", many])
    quick, exact, error = map(float, glmnet.output.split()[-3:])
    start = measure([mnm, "--version"], repeats=10)
    wide = wide_series(scratch)
    directed, undirected = in_turns(2, lambda: measure(fit(wide, "--lags", 1)), lambda: measure(fit(wide)))
    return [
        Row(f"`{many.name}`, 18 items, lag 1, three networks", people.seconds,
            "glmnet, the temporal network alone, whole paths at the references' tolerance", exact, "", "50 times",
            people.megabytes),
        Row("The same", people.seconds, f"glmnet's paths cut at 50 terms, with errors up to {error:.0e}", quick, "",
            "50 times"),
        Row("Of that, starting the program", start.seconds),
        Row(f"`{one.name}`, 12 items, lag 1, 20 time points", series.seconds, target="0.3 s",
            megabytes=series.megabytes),
        Row("2000 x 500, lag 1, two networks", directed.seconds, "the undirected fit", undirected.seconds,
            f"{directed.seconds / undirected.seconds:.2f} times as long", "3 times and 1 GB", directed.megabytes),
    ]
