"""Result files of format 1, as released: each opens whole, and every command takes it or says why not."""
import csv
import io
import json
import re
import shutil
from pathlib import Path

import pytest
from holds import assert_holds

FOLDER = Path(__file__).resolve().parents[1] / "store/format1"
MODELS = {"model", "conditioned", "levels"}
KINDS = {**dict.fromkeys(sorted(MODELS), "model"), "bootstrap": "bootstrap", "stability": "bootstrap",
         "nct": "compare", "fgl": "compare", "study": "study", "power": "power"}

# For each command: what follows the file, and the files that it takes.
COMMANDS = {
    "show": ("", set(KINDS)),
    "export": ("", set(KINDS)),
    "plot": ("-o out.svg", set(KINDS)),
    "report": ("-o out.html", set(KINDS)),
    "condition": ("--at sleep=7", MODELS),
    "predict": ("", MODELS - {"conditioned"}),
    "bootstrap": ("--replicates 3 -o out.h5", MODELS),
    "test": ("--moderators sleep --permutations 3 -o out.h5", MODELS),
    "simulate": ("--rows 5", MODELS),
    "power": ("--sizes 100 --replications 2 -o out.h5", MODELS),
    "fit": ("-o out.h5", set()),
    "check": ("", set()),
    "convert": ("-o out.h5", set()),
    "compare": ("--split stress --permutations 3 -o out.h5", set()),
    "run": ("", set()),
}


@pytest.fixture(params=KINDS)
def result(request, mnm):
    shutil.copy(FOLDER / f"{request.param}.h5", mnm.folder)
    return request.param


def test_it_opens_whole(mnm, result):
    whole = mnm.json(f"{result}.h5")
    assert (whole["kind"], whole["format_version"]) == (KINDS[result], 2)
    then = json.loads((FOLDER / f"{result}.json").read_text())
    assert_holds(whole, {**then, "format_version": 2}, result, rel=1e-9, abs=1e-12)

    tables = mnm.refuses("export", f"{result}.h5", "--table", "?").split("Its tables are ")[1]
    for table in re.findall(r"\w+", tables):
        rows = list(csv.DictReader(io.StringIO(mnm("export", f"{result}.h5", "--table", table).stdout)))
        assert [list(row) for row in rows] == [list(row) for row in mnm.json(f"{result}.h5", "--table", table)]


def test_no_command_is_left_out(mnm):
    assert set(re.findall(r"^  (\w+)  ", mnm("--help").stdout, re.M)) == set(COMMANDS) | {"study"}


@pytest.mark.parametrize("command", COMMANDS)
def test_a_command_takes_it_or_says_why_not(mnm, result, command):
    options, taken = COMMANDS[command]
    words = [command, f"{result}.h5", *options.split()]
    if result in taken:
        assert mnm(*words).stdout or any(mnm.folder.glob("out.*"))
    else:
        message = mnm.refuses(*words)
        assert f"{result}.h5" in message and "damaged" not in message
        assert [path.name for path in mnm.folder.iterdir()] == [f"{result}.h5"]
