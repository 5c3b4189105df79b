"""The results of the R package mgm, and the figures that the paper prints."""
import os
import shlex
import subprocess
import sys

import pytest


@pytest.mark.parametrize("ranks", [None, 3])
@pytest.mark.parametrize("family", ["gaussian", "mixed", "temporal"])
def test_agrees_with_mgm(mnm, shared, family, ranks):
    cases = sorted((shared / "reference" / family).glob("*.json"))
    assert cases
    done = subprocess.run([sys.executable, shared / "check_reference.py", shlex.join(mnm.command(ranks=ranks)), *cases],
                          env={**os.environ, "OMPI_MCA_pml": "ob1"},  # Starts twice as fast.
                          stdin=subprocess.DEVNULL, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def effects_by_number(mnm, data, *options):
    mnm("fit", data, *options, "-o", "model.h5")
    model = mnm.json("model.h5")
    return {tuple(model["variables"].index(name) + 1 for name in effect["variables"]): effect
            for effect in model["effects"]}


def assert_printed(effects, weights):
    """The paper's figures carry the tolerance of the solver that it used."""
    assert {key: effects[key]["weight"] for key in weights} == pytest.approx(weights, abs=5e-4)


def test_the_papers_tutorial(mnm, shared):
    effects = effects_by_number(mnm, shared / "data/msq_p5.csv")
    pairs = {(i, j) for j in range(2, 6) for i in range(1, j)} - {(1, 2)}
    assert set(effects) == pairs | {(1, 2, 3), (1, 2, 4), (1, 3, 4), (3, 4, 5)}
    assert_printed(effects, {(2, 5): 0.4318148, (4, 5): 0.1534387, (3, 5): 0.1029161, (3, 4, 5): 0.0564465})


def test_the_tutorial_as_printed_on_two_ranks(mnm, shared):
    summary = mnm("fit", shared / "data/msq_p5.csv", "-o", "mood.h5", ranks=2).stdout
    lines = [" ".join(line.split()) for line in summary.splitlines()]
    for line in ("Pairwise effects: 9 of 10 possible", "Moderation effects: 4 of 10 possible",
                 "lonely - depressed 0.432"):
        assert lines.count(line) == 1


def test_the_papers_sign_conflict(mnm, shared):
    effects = effects_by_number(mnm, shared / "data/msq_p3.csv")
    assert set(effects) == {(1, 2), (1, 3), (2, 3), (1, 2, 3)}
    triple = effects[1, 2, 3]
    assert [round(x, 2) for x in (effects[2, 3]["weight"], triple["weight"], triple["nodewise"][2])] == [.27, .19, -.09]
    assert triple["conflict"]
    for variables in ([], [1, 2, 3], [1, 2]):
        assert "sign conflict: 0.256, 0.205, -0.094" in mnm("show", "model.h5", *variables).stdout
    assert "Sign conflict" in mnm("export", "model.h5", "--table", "centrality").stderr


def test_the_papers_appendix(mnm, shared):
    effects = effects_by_number(mnm, shared / "data/modnw.csv", "--gamma", 0.25)
    assert set(effects) == {(1, 12), (2, 4), (4, 11), (8, 11), (1, 12, 13), (6, 7, 13), (8, 10, 13), (8, 11, 13)}
    assert_printed(effects, {(4, 11): 0.103782, (1, 12): 0.1269736, (6, 7, 13): 0.1174669, (1, 12, 13): 0.1467114})
