#!/usr/bin/env python3
"""Compares a study with the paper's figures, and prints both as docs/reference/paper-study.csv has them.

    published.py STUDY.csv PUBLISHED.csv

Both files are in the form that `mnm export` gives a study. The exit code is 1 if a cell is outside its tolerance.
"""
import csv
import math
import sys
from dataclasses import dataclass
from pathlib import Path

FEWEST_COMPARED = 20
FEWEST_SHOWN = 5
# A precision pools the two types of its order, and so stands in the file twice.
REPEATED_PRECISION = ("pairwise_moderated", "moderation_full")

Key = tuple[str, str, str, int]  # Effect type, measure, method and n.


@dataclass
class Cell:
    value: float
    se: float
    replications: int

    def __str__(self) -> str:
        return f"{self.value:.2f}" if self.replications >= FEWEST_SHOWN else ""


@dataclass
class Pair:
    ours: Cell
    published: Cell

    @property
    def compared(self) -> bool:
        return min(self.ours.replications, self.published.replications) >= FEWEST_COMPARED

    @property
    def tolerance(self) -> float:
        """The paper's data are not archived, so agreement is statistical."""
        return 3 * math.hypot(self.ours.se, self.published.se) + 0.02

    @property
    def outside(self) -> bool:
        return self.compared and abs(self.ours.value - self.published.value) > self.tolerance


def read_cells(path: Path) -> dict[Key, Cell]:
    with path.open(newline="") as file:
        return {
            (row["effect_type"], row["measure"], row["method"], int(row["n"])):
                Cell(float(row["value"] or "nan"), float(row["se"] or "nan"), int(row["replications"]))
            for row in csv.DictReader(file)
        }


def paired_cells(ours: Path, published: Path) -> dict[Key, Pair]:
    theirs = read_cells(published)
    return {
        key: Pair(cell, theirs[key])
        for key, cell in read_cells(ours).items()
        if key in theirs and not (key[1] == "precision" and key[0] in REPEATED_PRECISION)
    }


def print_figures(pairs: dict[Key, Pair]) -> None:
    print("measure,effect_type,method,n,mnm,published")
    for (kind, measure, method, n), pair in pairs.items():
        effect_type = kind if measure == "sensitivity" else kind.split("_")[0]
        print(measure, effect_type, method, n, pair.ours, pair.published, sep=",")


def main() -> int:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    pairs = paired_cells(Path(sys.argv[1]), Path(sys.argv[2]))
    print_figures(pairs)
    outside = {key: pair for key, pair in pairs.items() if pair.outside}
    print(f"{len(outside)} of {sum(pair.compared for pair in pairs.values())} cells are outside their tolerance.",
          file=sys.stderr)
    for key, pair in outside.items():
        print(*key, f"{pair.ours.value:.3f} against {pair.published.value:.3f}, tolerance {pair.tolerance:.3f}",
              file=sys.stderr)
    return 1 if outside else 0


if __name__ == "__main__":
    sys.exit(main())
