#!/usr/bin/python3
"""Runs the benchmarks and prints their tables. Use a quiet machine with two cores or more."""
import argparse
import importlib
import sys
import tempfile
from pathlib import Path
from typing import Callable

sys.dont_write_bytecode = True

from common import PROGRAMS, Row  # noqa: E402

TOPICS = ["fits", "questionnaires", "scaling", "growth", "mixed", "temporal", "fdr", "imputation", "bootstrap",
          "compare", "moderators", "study", "reading", "dispatch", "estimates", "projection"]


def duration(seconds: float | None) -> str:
    if seconds is None:
        return ""
    return f"{seconds * 1000:.3g} ms" if seconds < 0.1 else f"{seconds:.3g} s" if seconds < 999 else f"{seconds:.0f} s"


def cells(row: Row) -> dict[str, str]:
    result = row.result
    if not result and row.baseline_seconds:
        ratio = row.baseline_seconds / row.seconds
        result = f"{ratio:.3g} times as fast" if ratio < 999 else f"{ratio:.0f} times as fast"
    baseline = f"{row.baseline}: {duration(row.baseline_seconds)}" if row.baseline_seconds else row.baseline
    return {"Work": row.work, "mnm": duration(row.seconds),
            "Memory": f"{row.megabytes:.0f} MB" if row.megabytes else "",
            "Baseline": baseline, "Result": result, "Target": row.target}


def table(rows: list[Row]) -> str:
    lines = [cells(row) for row in rows]
    used = [name for name in lines[0] if any(line[name] for line in lines)]
    body = [used, ["---"] * len(used), *([line[name] for name in used] for line in lines)]
    return "\n".join("| " + " | ".join(line) + " |" for line in body)


def benchmarks() -> dict[str, Callable[[Path, Path], list[Row]]]:
    """A topic has a function `run`, or named `PARTS` that can also be run alone."""
    found = {}
    for topic in TOPICS:
        module = importlib.import_module(topic)
        if hasattr(module, "PARTS"):
            found.update({f"{topic}.{name}": part for name, part in module.PARTS.items()})
        else:
            found[topic] = module.run
    return found


def main() -> None:
    known = benchmarks()
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("topics", nargs="*", help=f"some of {', '.join(known)}, or whole topics; by default all")
    parser.add_argument("--mnm", type=Path, default=Path(__file__).resolve().parents[2] / "build" / "mnm")
    parser.add_argument("--scratch", type=Path, help="a folder that keeps the generated data between runs")
    parser.add_argument("--release1", type=Path, help="the program of release 1, a baseline for the questionnaires")
    arguments = parser.parse_args()
    if unknown := set(arguments.topics) - {*TOPICS, *known}:
        parser.error(f"there is no topic {', '.join(unknown)}")
    if arguments.release1:
        PROGRAMS["release1"] = arguments.release1.resolve()
    with tempfile.TemporaryDirectory() as temporary:
        scratch = (arguments.scratch or Path(temporary)).resolve()
        scratch.mkdir(parents=True, exist_ok=True)
        for topic in arguments.topics or TOPICS:
            parts = [part for name, part in known.items() if topic in (name, name.partition(".")[0])]
            rows = [row for part in parts for row in part(arguments.mnm.resolve(), scratch)]
            print(f"<!-- {topic} -->\n{table(rows)}\n", flush=True)


if __name__ == "__main__":
    main()
