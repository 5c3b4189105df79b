"""Made-up questionnaires, and following the program's advice as a user does."""
import random
import shlex
import subprocess

from survey import save, text

AGREEMENT = ["Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree"]


def likert(rows=120, items=4, seed=3):
    """Columns q1, q2, ... of related answers from 1 to 5."""
    draw = random.Random(seed)
    common = [draw.gauss(0, 1) for _ in range(rows)]
    return {f"q{j + 1}": [min(5, max(1, round(3 + 0.8 * level + draw.gauss(0, 0.8)))) for level in common]
            for j in range(items)}


def worded(columns, words=tuple(AGREEMENT)):
    return {name: [words[value - 1] for value in values] for name, values in columns.items()}


def changed(columns, name, *values, at=0):
    """With some cells of one column replaced."""
    return {**columns, name: [*columns[name][:at], *values, *columns[name][at + len(values):]]}


def quoted(value):
    return '"' + str(value).replace('"', '""') + '"' if isinstance(value, str) else str(value)


def table(mnm, columns, name="data.csv"):
    return save(mnm, text(names=list(map(quoted, columns)), rows=list(zip(*columns.values())), cell=quoted), name)


def summary(mnm, file="model.h5"):
    """What a wrong preparation would change."""
    model = mnm.json(file)
    return {"rows": model["rows"], "effects": [(e["variables"], round(e["weight"], 9)) for e in model["effects"]],
            "variables": [(v["name"], v["type"], v["mean"] and round(v["mean"], 9)) for v in model["variable_details"]]}


def result(mnm, columns, *args):
    mnm("fit", table(mnm, columns), *args, "--threads", 1, "-o", "model.h5")
    return summary(mnm)


def in_two_runs(mnm, *args, **options):
    """Runs a command and then the one that it printed, which must succeed and need no other. Returns what the first
    said, and the words of the second."""
    first = subprocess.run(mnm.command(*args, "-o", "model.h5"), cwd=mnm.folder, capture_output=True, text=True,
                           **options)
    said = first.stdout + first.stderr
    (line,) = [line for line in said.splitlines() if line.startswith("  mnm ")]
    words = shlex.split(line)[1:]
    assert "follows the advice" not in mnm(*words, "--threads", 1, **options).stderr
    return said, words[:-2]
