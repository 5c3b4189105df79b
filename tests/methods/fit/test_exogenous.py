"""--exogenous with every type, estimator and later command."""
import csv
import io
import json
import subprocess
import sys

import numpy as np
import pytest

EXOGENOUS = ["--exogenous", "age,group"]
TYPES = ["--count", "visits", "--categorical", "ill"]


@pytest.fixture(scope="module")
def study(module_mnm):
    """Age and group moderate a - b, and group moderates the link of c with age, which differs between the groups."""
    random = np.random.default_rng(1)
    a, e1, e2, e3, e4 = random.standard_normal((5, 900))
    group = random.integers(0, 2, 900)
    age = np.round(40 + 8 * e4 + 6 * group)
    z = (age - age.mean()) / age.std()
    b = a * (0.4 + 0.3 * z + 0.5 * group) + e1
    c = z * (0.2 + 0.7 * group) + e2
    columns = {"age": age, "a": a, "b": b, "group": np.array(["control", "treated"])[group], "c": c,
               "visits": random.poisson(np.exp(0.4 * z)), "ill": (0.8 * z + e3 > 0).astype(int)}
    rows = [",".join(columns), *(",".join(map(str, row)) for row in zip(*columns.values()))]
    (module_mnm.folder / "data.csv").write_text("\n".join(rows) + "\n")
    module_mnm("fit", "data.csv", *TYPES, *EXOGENOUS, "-o", "model.h5")
    return module_mnm


def effects_of(mnm, file):
    return {" ".join(effect["variables"]): effect for effect in mnm.json(file)["effects"]}


def column_of(text, name):
    return [row[name] for row in csv.DictReader(io.StringIO(text))]


def test_it_agrees_with_glmnet(mnm, shared):
    case = shared / "reference/temporal/modnw_exogenous.json"
    subprocess.run([sys.executable, shared / "check_reference.py", mnm.path, case], check=True, cwd=mnm.folder)


@pytest.mark.parametrize("options", [
    [], ["--moderators", "age,group"], ["--select", "cv", "--folds", 3], ["--select", "none"], ["--sequential"],
    ["--rule", "or"], ["--overparameterize"], ["--triple", "a,b,age", "--triple", "c,age,group"]], ids=str)
def test_the_other_regressions_stay_as_they_are(study, options):
    study("fit", "data.csv", *TYPES, *options, "-o", "all.h5")
    study("fit", "data.csv", *TYPES, *options, *EXOGENOUS, "-o", "some.h5")
    whole, part = study.json("all.h5"), study.json("some.h5")
    assert {node["name"] for node in part["nodes"]} == {"a", "b", "c", "visits", "ill"}
    expected = [row["value"] for row in whole["coefficients"] if row["node"] not in ("age", "group")]
    assert [row["value"] for row in part["coefficients"]] == pytest.approx(expected, abs=1e-6)
    assert {"age a b", "age group c"} <= set(effects_of(study, "some.h5"))


@pytest.mark.parametrize("options", [[], ["--select", "fdr"], ["--hierarchy", "weak"], ["--combine", "geometric"],
                                     ["--select", "fdr", "--hierarchy", "strong"]], ids=str)
def test_effects_combine_over_the_regressions_that_remain(study, options):
    study("fit", "data.csv", *TYPES, *EXOGENOUS, *options, "-o", "some.h5", ranks=None if options else 2)
    effects = effects_of(study, "some.h5")
    assert "age group" not in effects
    lone = effects["age c"]
    assert lone["nodewise"] == [None, pytest.approx(lone["weight"])]
    if "strong" not in options:
        triple = effects["age a b"]
        own = triple["nodewise"][1:]
        assert triple["weight"] == pytest.approx(np.prod(own) ** 0.5 if "geometric" in options else np.mean(own))
        assert effects["age group c"]["nodewise"] == [None, None, pytest.approx(effects["age group c"]["weight"])]


def test_the_summary_counts_only_effects_that_exist(study):
    summary = study("show", "model.h5").stdout
    assert "of 20 possible" in summary and "of 35 possible" in summary and "Exogenous" in summary
    assert "are exogenous" in study("show", "model.h5", "age", "group").stdout
    for names in (["age", "a", "b"], ["age", "group", "c"], ["age", "c"]):
        assert "nan" not in study("show", "model.h5", *names).stdout


def test_the_summary_suggests_it_for_few_moderators(study):
    fit = ["fit", "data.csv", *TYPES, "-o", "other.h5"]
    assert "--exogenous age" in " ".join(study(*fit, "--moderators", "age").stdout.split())
    assert "--exogenous" not in study(*fit, "--moderators", "age", "--exogenous", "age").stdout
    assert "--exogenous age" not in " ".join(study(*fit).stdout.split())


def test_conditioning_follows_the_remaining_regressions(study):
    effects = effects_of(study, "model.h5")
    study("condition", "model.h5", "--at", "group=treated", "-o", "treated.h5")
    treated = effects_of(study, "treated.h5")
    for pair, triple in (("a b", "a b group"), ("age c", "age group c")):
        assert treated[pair]["weight"] == pytest.approx(effects[pair]["weight"] + effects[triple]["weight"])


def test_they_are_not_predicted_and_have_no_centrality(study):
    nodes = ["a", "b", "c", "visits", "ill"]
    for more in ([], ["--folds", 3], ["data.csv"]):
        figures = study("predict", "model.h5", *more, "--format", "csv", "-o", "rows.csv").stdout
        assert column_of(figures, "variable") == nodes
        assert (study.folder / "rows.csv").read_text().split()[0] == ",".join(nodes)
    centrality = study.json("model.h5", "--table", "centrality")
    assert [row["variable"] for row in centrality] == nodes
    assert centrality[2]["strength"] == 0  # Its only edges are those with age and group.
    study("bootstrap", "model.h5", "--replicates", 4, "-o", "boot.h5")
    assert {row["variable"] for row in study.json("boot.h5")["centrality"]} == set(nodes)


def test_simulated_rows_take_them_from_the_data(study):
    data = (study.folder / "data.csv").read_text()
    drawn = study("simulate", "model.h5", "--rows", 2000).stdout

    def people(text):
        return [(round(float(age), 2), group) for age, group in zip(column_of(text, "age"), column_of(text, "group"))]

    assert set(people(drawn)) <= set(people(data)) and len(set(people(drawn))) > 60
    study("power", "model.h5", "--sizes", 1500, "--replications", 2, "-o", "power.h5")
    power = study.json("power.h5", "--table", "effects")
    assert "age" in json.dumps(study.json("power.h5")["options"])
    assert [row["power"] for row in power if (row["variable_1"], row["variable_3"]) == ("age", "c")] == [1]
    study("fit", "data.csv", *TYPES, *EXOGENOUS, "--no-store-data", "-o", "bare.h5")
    assert "--no-store-data" in study.refuses("simulate", "bare.h5", "--rows", 10)


@pytest.mark.parametrize("kind, suffix", [("network", "svg"), ("nodewise", "svg"), ("nodewise", "graphml"),
                                          ("curve", "svg"), ("centrality", "svg"), ("conditioned", "svg")])
def test_pictures_have_no_missing_number(study, kind, suffix):
    labels = ["--edge-labels"] if (kind, suffix) == ("nodewise", "svg") else []
    study("plot", "model.h5", "--kind", kind, *labels, "-o", f"picture.{suffix}")
    assert "nan" not in (study.folder / f"picture.{suffix}").read_text().replace("dominant", "")


def test_what_leaves_no_regression_is_refused(study):
    assert "no regression" in study.refuses("fit", "data.csv", "--exogenous", "*")
    assert "--triple" in study.refuses("fit", "data.csv", "--exogenous", "a,b,c", "--triple", "a,b,c")
    assert "--exogenous" in study.refuses("fit", "data.csv", "--exogenous", "height")
