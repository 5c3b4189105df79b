"""What each release offers: its options, and the results of the commands in RELEASE.txt, kept in RELEASE.json.

    record.py MNM RELEASE            Makes the record of a new release, with the program MNM.
    record.py MNM RELEASE NAME...    Replaces these results of a record.

The second is for a result that was wrong, in a commit that says why. Release 1 is commit d5149e7, and release 2 is
version 1.1.0.
"""
import json
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

FOLDER = Path(__file__).resolve().parent
INPUTS = [*FOLDER.parent.glob("portable/*.csv"), *FOLDER.parents[1].glob("jobs/models/*.toml"),
          *FOLDER.parents[1].glob("docs/example/*.csv")]
WRITE_RESULTS = {"fit", "condition", "bootstrap", "test", "compare", "power", "study"}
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

    def record(self, release: str) -> dict[str, Any]:
        """A line of the release's list is a name and a command, and may read what an earlier line wrote. A command that
        writes NAME.h5 is recorded by that file's JSON and tables, any other by its exit code and the JSON it prints."""
        text = (FOLDER / f"{release}.txt").read_text()
        lines = [shlex.split(line) for line in text.replace("\\\n", "").splitlines() if line[0] != "#"]
        return {"options": self.options(), **{name: self.result(name, words) for name, *words in lines}}


def main(program: str, release: str, *names: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        now = Release(program, Path(folder)).record(release)
    path = FOLDER / f"{release}.json"
    record = json.loads(path.read_text()) if path.exists() else now
    record.update({name: now[name] for name in names})
    rounded = json.loads(json.dumps(record), parse_float=lambda text: float(f"{float(text):.10g}"))
    lines = [f"{json.dumps(name)}: {json.dumps(value, separators=(',', ':'))}" for name, value in rounded.items()]
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
