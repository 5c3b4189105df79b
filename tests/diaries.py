"""Simulated diaries, and the explicit design of a lagged model."""
from itertools import combinations
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Column = NDArray[np.float64]
Diary = dict[str, Column]

OCCASIONS = ("--person", "person", "--day", "day", "--beep", "beep")


def diary(seed: int, people: int = 30, days: int = 8, beeps: int = 6, items: int = 4, moderation: float = 0.3,
          spread: float = 0.0) -> Diary:
    """Items x1, x2, ... each predict themselves by 0.3, and x1 predicts x2 by 0.25 + moderation * x3.

    People differ in their means, which are related, and in every lagged effect, with the sd `spread`.
    """
    random = np.random.default_rng(seed)
    effects = 0.3 * np.eye(items) + spread * random.standard_normal((people, items, items))
    effects[:, 1, 0] += 0.25
    values = random.standard_normal((people, days, beeps, items))
    for beep in range(1, beeps):
        past = values[:, :, beep - 1]
        values[:, :, beep] += np.einsum("pij,pdj->pdi", effects, past)
        values[:, :, beep, 1] += moderation * past[..., 0] * past[..., 2]
    values += random.standard_normal((people, 1, 1, 1)) + random.standard_normal((people, 1, 1, items))
    person, day, prompt = 1.0 + np.indices((people, days, beeps)).reshape(3, -1)
    return {"person": person, "day": day, "beep": prompt, **{f"x{j + 1}": values[..., j].ravel() for j in range(items)}}


def rows_of(data: Diary, rows: NDArray[np.intp] | NDArray[np.bool_]) -> Diary:
    return {name: column[rows] for name, column in data.items()}


def write(path: Path, data: Diary) -> Path:
    lines = (",".join("NA" if value != value else repr(value) for value in row)
             for row in zip(*(column.tolist() for column in data.values())))
    path.write_text("\n".join([",".join(data), *lines]) + "\n")
    return path


def z_scores(values: Column) -> Column:
    scores: Column = (values - values.mean()) / values.std(ddof=1)
    return scores


def explicit_design(data: Diary, lags: list[int]) -> tuple[Diary, dict[tuple[int | str, ...], Column], Column]:
    """The responses, each term under its lag and names, and the weights, of a within-person model with all products."""
    _, person, sizes = np.unique(data["person"], return_inverse=True, return_counts=True)
    scaled, traits = {}, set()
    for name in (name for name in data if name not in ("person", "day", "beep")):
        deviations = data[name] - (np.bincount(person, data[name]) / sizes)[person]
        if np.allclose(deviations, 0):
            traits.add(name)
        scaled[name] = z_scores(data[name] if name in traits else deviations)
    row_at = {place: row for row, place in enumerate(zip(person, data["day"], data["beep"]))}
    usable = [place for place in row_at if all((*place[:2], place[2] - lag) in row_at for lag in lags)]
    now = [row_at[place] for place in usable]
    terms: dict[tuple[int | str, ...], Column] = {}
    for lag in lags:
        past = [row_at[who, day, beep - lag] for who, day, beep in usable]
        for names in (*combinations(scaled, 1), *combinations(scaled, 2)):
            if lag == lags[0] or not traits.issuperset(names):
                product = np.prod([scaled[name][past] for name in names], axis=0)
                terms[(lag, *names)] = z_scores(product) if len(names) == 2 else product
    return {name: scaled[name][now] for name in scaled if name not in traits}, terms, (1 - 1 / sizes)[person][now]
