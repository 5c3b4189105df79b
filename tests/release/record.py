"""What a release offers: its options, and the results of the commands in commands.txt.

    record.py MNM NAME...     Replaces these results in release1.json by those of the program MNM.

That is for a result that was wrong, in a commit that says why. The file was made by release 1, commit d5149e7.
"""
import json
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

FOLDER = Path(__file__).resolve().parent
RECORD = FOLDER / "release1.json"
INPUTS = [FOLDER.parent / "portable/small.csv", *(FOLDER.parents[1] / "jobs/models").glob("*.toml")]
WRITE_RESULTS = {"fit", "condition", "bootstrap", "compare", "power", "study"}
# The keys remain, but they hold prose or versions, which are free to change.
FREE_KEYS = {"program_version", "format_version", "warnings"}


class Release:
    """Runs one program in one folder."""

    def __init__(self, program: str, folder: Path) -> None:
        self.program, self.folder = str(Path(program).resolve()), folder
        for path in INPUTS:
            shutil.copy(path, folder)

    def run(self, *words: str) -> subprocess.CompletedProcess[str]:
        return subprocess.run([self.program, *words], cwd=self.folder, stdin=subprocess.DEVNULL, text=True,
                              capture_output=True, timeout=300, check=False)

    def options(self) -> dict[str, dict[str, dict[str, Any]]]:
        """For each command and option, its choices and its default, as the help gives them."""
        commands: dict[str, dict[str, dict[str, Any]]] = {}
        for command in re.findall(r"^  (\w+)  ", self.run("--help").stdout, re.M):
            text = re.sub(r"\n {5,}", " ", self.run(command, "--help").stdout)
            commands[command] = {}
            for name, rest in re.findall(r"^  (?:-o, )?--([\w-]+)(.*)", text, re.M):
                choices = re.match(r" ([\w-]+(?:\|[\w-]+)+)", rest) or re.search(r"Choices: ([\w, -]+)", rest)
                default = re.search(r"\(default: (.*?)\)", rest)
                words = re.findall(r"[\w-]+", choices[1] if choices else "")
                commands[command][name] = {"choices": dict.fromkeys(words),
                                           **({"default": default[1]} if default else {})}
        return commands

    def tables(self, file: str) -> dict[str, Any]:
        """Each table's length and first rows."""
        names = self.run("export", file, "--table", "?").stderr.split("Its tables are ")[1]
        tables = {}
        for name in re.findall(r"\w+", names):
            rows = json.loads(self.run("export", file, "--table", name, "--format", "json").stdout)
            tables[name] = {"length": len(rows), "first": rows[:2]}
        return tables

    def result(self, name: str, words: list[str]) -> dict[str, Any]:
        file = f"{name}.h5"
        done = self.run(*words, *(["-o", file] if words[0] in WRITE_RESULTS else []))
        result: dict[str, Any] = {"exit_code": done.returncode}
        if (self.folder / file).exists():
            whole = json.loads(self.run("export", file, "--format", "json").stdout)
            result["json"] = {key: None if key in FREE_KEYS else value for key, value in whole.items()}
            result["tables"] = self.tables(file)
        elif done.returncode == 0 and "json" in words:
            result["json"] = json.loads(done.stdout)
        return result

    def results(self) -> dict[str, Any]:
        lines = [line.split() for line in (FOLDER / "commands.txt").read_text().splitlines() if line[0] != "#"]
        return {name: self.result(name, words) for name, *words in lines}


def main(program: str, *names: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        release = Release(program, Path(folder))
        now = {"options": release.options(), **release.results()}
    record = json.loads(RECORD.read_text()) if RECORD.exists() else now
    record.update({name: now[name] for name in names})
    rounded = json.loads(json.dumps(record), parse_float=lambda text: float(f"{float(text):.10g}"))
    lines = [f"{json.dumps(name)}: {json.dumps(value, separators=(',', ':'))}" for name, value in rounded.items()]
    RECORD.write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
