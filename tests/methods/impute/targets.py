#!/usr/bin/python3
"""Prints the table of docs/reference/validation.md: what --impute recovers of the paper's model at n = 858."""
import argparse
import json
import subprocess
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
ROWS = 858
TRUE = {("V2", "V4"), ("V4", "V11"), ("V1", "V12"), ("V8", "V11"),
        ("V1", "V12", "V13"), ("V8", "V11", "V13"), ("V6", "V7", "V13"), ("V8", "V10", "V13")}
DESIGNS = {"None": "",
           "10% at random": "--gaps 0.1",
           "10%, more where V1 is high": "--gaps 0.1 --gaps-by V1",
           "20% at random": "--gaps 0.2",
           "V1 to V4 in the same 60% of rows": "--gaps 0.6 --gaps-in V1:V4 --gaps-together"}
Weights = dict[tuple[str, ...], float]


def output(*words: object) -> str:
    return subprocess.run(list(map(str, words)), check=True, capture_output=True, text=True).stdout


def fits(mnm: Path, gaps: str, samples: int, seed: int, options: list[str]) -> list[Weights]:
    header, *lines = output(mnm, "simulate", ROOT / "jobs/models/paper.toml", "--rows", ROWS * samples, "--seed", seed,
                            *gaps.split()).splitlines()
    results = []
    with tempfile.TemporaryDirectory() as folder:
        data, model = Path(folder, "data.csv"), Path(folder, "model.h5")
        for first in range(0, len(lines), ROWS):
            data.write_text("\n".join([header, *lines[first:first + ROWS]]))
            output(mnm, "fit", data, "-o", model, "--threads", 1, *options)
            effects = json.loads(output(mnm, "export", model, "--format", "json"))["effects"]
            results.append({tuple(effect["variables"]): effect["weight"] for effect in effects})
    return results


def figures(results: list[Weights], order: int) -> str:
    hits = [weight for one in results for effect, weight in one.items() if len(effect) == order and effect in TRUE]
    false = sum(len(effect) == order and effect not in TRUE for one in results for effect in one)
    return f"{len(hits) / 4 / len(results):.3f} | {false / len(results):.2f} | {sum(hits) / max(len(hits), 1):.3f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mnm", type=Path, default=ROOT / "build" / "mnm")
    parser.add_argument("--samples", type=int, default=100)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--drop", action="store_true", help="drop incomplete rows instead")
    arguments = parser.parse_args()
    print("| Gaps | Moderation found | False | Weight | Pairs found | False | Weight |\n" + "|---" * 7 + "|")
    for name, gaps in DESIGNS.items():
        results = fits(arguments.mnm, gaps, arguments.samples, arguments.seed, [] if arguments.drop else ["--impute"])
        print(f"| {name} | {figures(results, 3)} | {figures(results, 2)} |", flush=True)


if __name__ == "__main__":
    main()
