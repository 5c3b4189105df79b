"""The permutation test of a whole moderator."""
from pathlib import Path

from common import Row, measure

ROOT = Path(__file__).resolve().parents[2]


def simulated(mnm: Path, scratch: Path, rows: int, variables: int) -> Path:
    model, data = scratch / "unrelated.toml", scratch / f"unrelated_{rows}_{variables}.csv"
    model.write_text(f'variables = {variables}\neffects = [{{ variables = ["V2", "V3"], weight = 0.2 }}]\n')
    measure([mnm, "simulate", model, "--rows", rows, "-o", data])
    return data


def run(mnm: Path, scratch: Path) -> list[Row]:
    def row(work: str, data: Path, moderators: str, repeats: int = 1, target: str = "") -> Row:
        timing = measure([mnm, "test", data, "--moderators", moderators, "-o", scratch / "test.h5"], repeats)
        return Row(f"Test of {work}, 1000 permutations, 1 core", timing.seconds, target=target,
                   megabytes=timing.megabytes)

    bfi = ROOT.parent / "shared" / "data" / "bfi.csv"
    if not bfi.exists():
        bfi = simulated(mnm, scratch, 2236, 28)
    return [row("age in bfi, 2236 x 28", bfi, "28", 3, "1 s"), row("all 28 moderators in bfi", bfi, "all"),
            row("one moderator, 2000 x 500", simulated(mnm, scratch, 2000, 500), "V1")]
