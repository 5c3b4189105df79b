"""What a report opens with."""
import html
import re

import numpy as np
import pytest

from diaries import OCCASIONS
from picture_data import mixed, moderated, write_csv


def findings(mnm, *files):
    """The words of the first section, and whether it has a figure."""
    mnm("report", *files, "-o", "report.html")
    section = (mnm.folder / "report.html").read_text().split("<h2 ")[1]
    assert section.startswith('id="findings"')
    return html.unescape(re.sub("<[^>]*>", "", section.split("<figure")[0])), "<svg" in section


@pytest.mark.parametrize("base, slope, words", [
    (0.5, 0.3, "grows stronger"), (-0.5, -0.3, "grows stronger"), (0.5, -0.3, "grows weaker"),
    (0, -0.4, "turns from positive to negative")])
def test_the_strongest_moderation_is_told_with_the_weights_of_condition(mnm, base, slope, words):
    a, b, c, m = np.random.default_rng(1).normal(size=(4, 1500))
    write_csv(mnm.folder / "data.csv", {"<a>": a, "b": b + (base + slope * m) * a, "c": c, "m": m})
    mnm("fit", "data.csv", "--moderators", "m", "--select", "fdr", "-o", "model.h5")
    text, curve = findings(mnm, "model.h5")
    assert curve and f"The link between <a> and b {words} as m rises (adjusted p < " in text
    assert ("the change of sign is uncertain" in text) == (base == 0)
    for level in ("-1", "+1"):
        mnm("condition", "model.h5", f"--at=m={level}sd", "-o", "held.h5")
        weight = mnm.json("held.h5")["effects"][0]["weight"]
        assert re.search(re.escape(f"{weight:.2f} at m = ") + r"\S+ " + re.escape(f"({level} sd)"),
                         text.replace("−", "-"))


def test_groups_bootstraps_and_tests_are_told(mnm):
    write_csv(mnm.folder / "data.csv", mixed())
    mnm("fit", "data.csv", "--columns", "a,b,age,site", "--moderators", "site", "-o", "model.h5")
    assert "No effect was tested" in findings(mnm, "model.h5")[0]
    mnm("bootstrap", "model.h5", "--replicates", 5, "-o", "boot.h5")
    mnm("test", "model.h5", "--permutations", 99, "-o", "test.h5")
    text = findings(mnm, "model.h5", "boot.h5", "test.h5")[0]
    assert "depends on site (found in 100% of the bootstrap samples)" in text
    assert re.search("at site = <i>, and .* at site = 東", text) and "the network changes with site" in text
    assert "the edge a - b contributes most" in findings(mnm, "test.h5")[0]


@pytest.mark.parametrize("command, said, unsaid", [
    ("fit data.csv --moderators e", ["does not show", "mnm test result.h5", "--exogenous e", "mnm power"], []),
    ("fit data.csv --exogenous e --no-store-data", ["mnm test DATA", "--moderators NAMES"], ["--exogenous"]),
    ("fit data.csv --moderators none", ["says nothing about moderation"], ["was found"]),
    ("test data.csv --moderators e --permutations 99", ["no evidence", "does not show", "mnm power"], []),
    ("compare data.csv --method nct --split e --permutations 20",
     ["no evidence", "does not show", "mnm test DATA --moderators e"], []),
])
def test_nothing_found_is_explained(mnm, command, said, unsaid):
    write_csv(mnm.folder / "data.csv", dict(zip("abcde", np.random.default_rng(1).normal(size=(5, 300)))))
    mnm(*command.split(), "-o", "result.h5")
    text, curve = findings(mnm, "result.h5")
    assert not curve and [words for words in said + unsaid if words in text] == said


def test_imputations_and_differences_are_told(mnm):
    data = moderated("abcdm")
    write_csv(mnm.folder / "data.csv", {**data, "c": ["" if i % 9 == 0 else x for i, x in enumerate(data["c"])]})
    mnm("fit", "data.csv", "--moderators", "m", "--impute", "--imputations", 2, "-o", "model.h5")
    assert "(found in 2 of 2 imputations)" in findings(mnm, "model.h5")[0]
    mnm("compare", "data.csv", "--method", "fgl", "--split", "m", "-o", "fgl.h5")
    assert "the link between a and b: 0.00 in the first group" in findings(mnm, "fgl.h5")[0]


@pytest.mark.parametrize("options, when", [("", ""), ("--time day --bandwidth 0.4 --points 3", "strongest at time")])
def test_a_lagged_moderation_has_its_direction(mnm, root, options, when):
    mnm("fit", root / "tests/portable/esm_planted.csv", *OCCASIONS, "--lags", 1, *options.split(), "-o", "model.h5")
    text, curve = findings(mnm, "model.h5")
    assert curve and when in text and "The effect of earlier a on b grows stronger as earlier c rises" in text
