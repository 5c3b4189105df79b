"""Refuses an include that points upwards: a folder of src uses only those that src/CMakeLists.txt adds before it."""
import re
import sys
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[1] / "src"


def layers(folder: Path) -> list[Path]:
    """The folders with a CMakeLists.txt, lowest first. One comes after the folders that it adds."""
    added = re.findall(r"^add_subdirectory\((.*)\)", (folder / "CMakeLists.txt").read_text(), re.M)
    return [layer for name in added for layer in layers(folder / name)] + [folder]


def main() -> int:
    order = layers(SOURCE)

    def level(file: Path) -> int:
        return next(order.index(folder) for folder in file.parents if folder in order)

    faults = [f"src/{file.relative_to(SOURCE)} includes {header}, which lies in a later layer"
              for file in sorted(SOURCE.rglob("*.[ch]pp")) if "node_modules" not in file.parts
              for header in re.findall(r'^#include "(.*)"', file.read_text(), re.M)
              if level(SOURCE / header) > level(file)]
    print("\n".join(faults) or "No include points upwards.")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
