"""Fits of data with gaps, as users meet them."""
import csv
import io
import json

import numpy as np
import pytest

TRIPLES = {("V1", "V12", "V13"), ("V8", "V11", "V13"), ("V6", "V7", "V13"), ("V8", "V10", "V13")}
TYPES = ["--count", "visits", "--covariates", "age,site", "--weights", "w", "--transform", "income=log"]


def write(path, columns):
    with open(path, "w", newline="") as file:
        rows = zip(*columns.values())
        csv.writer(file).writerows([list(columns), *(["" if cell != cell else cell for cell in row] for row in rows)])


def deleted(values, lost):
    return [np.nan if gone else value for value, gone in zip(values, lost)]


def effects(mnm, path):
    return {tuple(effect["variables"]): effect for effect in mnm.json(path)["effects"]}


def fitted(mnm, *options):
    mnm("fit", *options, "-o", "fitted.h5", "--threads", 1)
    return effects(mnm, "fitted.h5")


@pytest.fixture(scope="module")
def paper(module_mnm, root):
    """The paper's data, complete and with gaps, and the fits of both."""
    for name, gaps in (("full", []), ("gaps", ["--gaps", 0.15, "--gaps-by", "V1"])):
        module_mnm("simulate", root / "jobs/models/paper.toml", "--rows", 2000, *gaps, "-o", f"{name}.csv")
        module_mnm("fit", f"{name}.csv", "--impute", "-o", f"{name}.h5")
    return module_mnm


@pytest.fixture(scope="module")
def mixed(module_mnm):
    """Every type and role, each with gaps. The arm moderates stress - mood."""
    random = np.random.default_rng(4)
    rows = 700
    age, stress, arm = random.normal(size=rows), random.normal(size=rows), random.integers(3, size=rows)
    columns = {"stress": stress, "mood": 0.8 * stress * (arm - 1) + 0.5 * age + random.normal(size=rows),
               "arm": np.array(["a", "b", "c"])[arm], "visits": random.poisson(np.exp(0.5 + 0.4 * stress)),
               "income": np.exp(0.6 * age + random.normal(size=rows)), "age": age,
               "site": random.choice(["north", "south"], rows)}
    columns = {name: deleted(values, random.random(rows) < 0.12) for name, values in columns.items()}
    write(module_mnm.folder / "mixed.csv", {**columns, "w": random.uniform(0.8, 1, rows)})
    return module_mnm


def test_simulated_gaps_are_as_asked(paper):
    full, gaps = (np.genfromtxt(paper.folder / name, delimiter=",", skip_header=1) for name in ("full.csv", "gaps.csv"))
    lost = np.isnan(gaps)
    assert (full[~lost] == gaps[~lost]).all() and not lost[:, 0].any()
    assert lost[full[:, 0] > 0, 1:].mean() == pytest.approx(0.225, abs=0.02)
    assert lost[full[:, 0] < 0, 1:].mean() == pytest.approx(0.075, abs=0.02)


def test_moderation_survives_at_its_size(paper):
    full, imputed = effects(paper, "full.h5"), effects(paper, "gaps.h5")
    assert {key for key in imputed if len(key) == 3} == TRIPLES
    assert np.mean([imputed[key]["weight"] / full[key]["weight"] for key in TRIPLES]) == pytest.approx(1, abs=0.1)
    assert all(5 < effect["imputations"] <= 10 for effect in imputed.values())
    result = paper.json("gaps.h5")
    assert (result["rows"], result["rows_dropped"]) == (2000, 0)
    assert result["imputation"]["missing_share"] == pytest.approx(0.15 * 12 / 13, abs=0.01)


def test_complete_data_are_fitted_as_without_the_option(paper):
    paper("fit", "full.csv", "-o", "plain.h5")
    plain, imputed = paper.json("plain.h5"), paper.json("full.h5")
    assert [key for key in imputed if imputed[key] != plain[key]] == ["command", "options"]
    assert paper("show", "plain.h5").stdout.count("\n") == paper("show", "full.h5").stdout.count("\n")


@pytest.mark.parametrize("options", [[], ["--select", "fdr"]])
def test_ranks_make_no_difference(paper, options):
    results = []
    for ranks in (None, 3):
        paper("fit", "gaps.csv", "--impute", "--imputations", 4, *options, "--threads", 1, "-o", "r.h5", ranks=ranks)
        results.append(paper.json("r.h5"))
    assert results[0] == results[1]


def test_every_view_takes_the_model(paper):
    assert "missing at random" in " ".join(paper("show", "gaps.h5").stdout.split())
    assert "imputations" in paper("show", "gaps.h5", "V1", "V12", "V13").stdout
    assert "cannot use imputed values" in paper("test", "gaps.h5", "--moderators", "V13", "--permutations", 99).stderr
    paper("report", "gaps.h5", "-o", "report.html")
    assert "missing at random" in (paper.folder / "report.html").read_text()
    for kind in ("network", "histograms", "scatter"):
        paper("plot", "gaps.h5", "--kind", kind, "-o", "picture.svg")
        assert "nan" not in (paper.folder / "picture.svg").read_text().replace("dominant", "")

    paper("condition", "gaps.h5", "--at", "V13=1sd", "-o", "high.h5")
    model, high = effects(paper, "gaps.h5"), effects(paper, "high.h5")
    slope = np.mean(model["V6", "V7", "V13"]["nodewise_slopes"][:2])
    assert high["V6", "V7"]["weight"] == pytest.approx(slope)
    assert high["V6", "V7"]["imputations"] == model["V6", "V7", "V13"]["imputations"]


def test_predictions_never_see_their_own_answer(paper):
    def predicted(*options):
        return np.genfromtxt(io.StringIO(paper("predict", "gaps.h5", *options, "-o", "-").stdout), delimiter=",")[1:]

    own = predicted()
    assert own.shape == (2000, 13) and np.isfinite(own).all()
    data = np.genfromtxt(paper.folder / "gaps.csv", delimiter=",", skip_header=1)
    data[:, 10] = -data[:, 10]
    write(paper.folder / "turned.csv", {f"V{j + 1}": data[:, j] for j in range(13)})
    assert predicted("turned.csv")[:, 10] == pytest.approx(own[:, 10])


def test_folds_and_replicates_impute_anew(paper):
    paper("fit", "gaps.csv", "--impute", "--imputations", 3, "--moderators", "V13", "-o", "few.h5")
    figures = json.loads(paper("predict", "few.h5", "--folds", 3, "--format", "json").stdout)
    r2 = {row["variable"]: row["r2"] for row in figures}
    assert r2["V11"] > 0.04 and r2["V3"] < 0.005
    paper("bootstrap", "few.h5", "--replicates", 6, "-o", "boot.h5")
    assert all(effects(paper, "boot.h5")[key]["share"] > 0.8 for key in TRIPLES)


def test_intervals_include_the_doubt_about_the_gaps(paper):
    def widths(*options):
        found = fitted(paper, *options, "--select", "fdr")
        return np.array([np.diff(found[key]["interval"])[0] for key in sorted(TRIPLES)])

    # A triple is complete in about 0.65 of the rows, and dropping keeps about 0.22.
    imputed = widths("gaps.csv", "--impute")
    assert 1.1 < np.mean(imputed / widths("full.csv")) < 1.5


@pytest.mark.parametrize("options", [
    "", "--select fdr", "--select cv --folds 3", "--select none", "--sequential", "--hierarchy weak --rule or",
    "--alpha 0.5", "--moderators arm --exogenous arm", "--triple stress,mood,arm", "--overparameterize",
    "--transform stress=nonparanormal"])
def test_every_type_and_estimator(mixed, options):
    found = fitted(mixed, "mixed.csv", *TYPES, "--impute", "--imputations", 3, *options.split())
    assert found["stress", "mood", "arm"]["imputations"] == 3
    assert found["stress", "visits"]["weight"] > 0.1
    assert mixed.json("fitted.h5")["rows"] == 700
    if "cv" not in options and "none" not in options:
        assert ("mood", "income") not in found  # Only the covariate joins them.
    mixed("predict", "fitted.h5")


def test_chance_products_with_categories_hide_no_pair_from_the_tests(mnm):
    types = "".join(f'[variable.{name}]\ntype = "categorical"\ncategories = ["x", "y", "z"]\n' for name in "abc")
    (mnm.folder / "m.toml").write_text(
        'variables = ["a", "b", "c", "d", "e"]\neffects = [{ variables = ["d", "e"], weight = 0.4 }]\n' + types)
    mnm("power", "m.toml", "--sizes", 400, "--replications", 15, "--gaps", 0.2, "--impute", "--select", "fdr",
        "-o", "power.h5")
    assert effects(mnm, "power.h5")["d", "e"]["power"] == [1]


def test_pairs_never_seen_together_get_no_effect(mnm):
    random = np.random.default_rng(2)
    common = random.normal(size=400)
    a, b, c = common + random.normal(size=(3, 400)) / 2
    rows = np.arange(400)
    write(mnm.folder / "d.csv", {"a": deleted(a, rows < 200), "b": deleted(b, rows > 205), "c": c})
    assert "--impute" in mnm("fit", "d.csv").stderr
    for options in ([], ["--select", "none"], ["--select", "fdr"]):
        assert "observed together: a - b" in mnm("fit", "d.csv", "--impute", *options, "-o", "m.h5").stderr
        assert set(effects(mnm, "m.h5")) == {("a", "c"), ("b", "c")}
    assert "observed together" in " ".join(mnm("show", "m.h5", "a", "b").stdout.split())
    assert "a - b" in mnm("check", "d.csv").stdout


def test_empty_rows_and_columns(mnm):
    random = np.random.default_rng(3)
    rows = np.arange(60)
    columns = {name: deleted(random.normal(size=60), (rows % 3 == k) | (rows == 7)) for k, name in enumerate("abc")}
    write(mnm.folder / "d.csv", {**columns, "empty": [np.nan] * 60})
    assert "--impute" in mnm.refuses("fit", "d.csv")
    notes = mnm("fit", "d.csv", "--impute", "-o", "m.h5").stderr
    assert "'empty'" in notes and "1 empty row" in notes
    assert mnm.json("m.h5")["rows"] == 59
    write(mnm.folder / "d.csv", {**columns, "id": rows})
    assert "1 without any answer" in mnm("fit", "d.csv", "--impute", "--exclude", "id").stderr
    assert "Gaps" in mnm("check", "d.csv", "--impute").stdout
    write(mnm.folder / "d.csv", {**columns, "rare": deleted(rows, rows > 2)})
    assert "--exclude rare" in mnm.refuses("fit", "d.csv", "--impute")
    assert "--impute" in mnm.refuses("fit", "d.csv", "--columns", "a,b", "--imputations", 5)


def long_table(folder, with_original=True, rows=300):
    """Three imputations of a third of b."""
    random = np.random.default_rng(5)
    a, c = random.normal(size=(2, rows))
    lost = np.arange(rows) % 3 == 0
    b = a * (0.6 + 0.6 * c) + random.normal(size=rows)
    versions = [np.where(lost, a * (0.6 + 0.6 * c) + random.normal(size=rows), b) for _ in range(3)]
    for number, version in enumerate(versions):
        write(folder / f"{number}.csv", {"a": a, "b": version, "c": c})
    versions = [np.where(lost, np.nan, b)] * with_original + versions
    count = len(versions)
    columns = {".imp": np.repeat(np.arange(4 - count, 4), rows), ".id": np.tile(np.arange(rows) + 1, count),
               "a": np.tile(a, count), "b": np.concatenate(versions), "c": np.tile(c, count)}
    write(folder / "long.csv", columns)
    return columns


@pytest.mark.parametrize("with_original", [True, False])
def test_given_imputations_are_pooled(mnm, with_original):
    long_table(mnm.folder, with_original)
    each = [fitted(mnm, f"{number}.csv") for number in range(3)]
    pooled = fitted(mnm, "long.csv", "--imputation-column", ".imp")
    for key in (("a", "b"), ("a", "b", "c")):
        assert pooled[key]["weight"] == pytest.approx(np.mean([one[key]["weight"] for one in each]))
    result = mnm.json("fitted.h5")
    assert (result["variables"], result["rows"], result["imputation"]["missing_values"]) == (["a", "b", "c"], 300, 100)
    assert "--impute" in mnm.refuses("bootstrap", "fitted.h5")
    assert "--impute" in mnm.refuses("predict", "fitted.h5", "--folds", 3)
    assert "imputations" in mnm("show", "fitted.h5", "a", "b", "c").stdout


def test_given_imputations_follow_rubins_rules(mnm):
    long_table(mnm.folder)
    options = ["--select", "fdr", "--combine", "mean"]
    each = [fitted(mnm, f"{number}.csv", *options)["a", "b", "c"] for number in range(3)]
    pooled = fitted(mnm, "long.csv", "--imputation-column", ".imp", *options)["a", "b", "c"]
    within = np.mean([(np.diff(one["interval"])[0] / 2 / 1.96) ** 2 for one in each])
    between = np.var([one["weight"] for one in each], ddof=1)
    assert np.diff(pooled["interval"])[0] / 2 >= 1.95 * np.sqrt(within + 4 / 3 * between)


def test_faulty_long_tables_are_refused(mnm):
    columns = long_table(mnm.folder)

    def refusal(changed, *options):
        write(mnm.folder / "bad.csv", changed)
        return mnm.refuses("fit", "bad.csv", "--imputation-column", ".imp", *options)

    assert "all rows" in refusal({name: values[:-1] for name, values in columns.items()})
    assert "at least 2" in refusal({name: values[:600] for name, values in columns.items()})
    assert "Sort" in refusal({**columns, ".id": np.r_[columns[".id"][:-2], 300, 299]})
    assert "lacks values of 'a'" in refusal({**columns, "a": np.r_[columns["a"][:-1], np.nan]})
    assert "--impute" in refusal(columns, "--impute")


def test_power_and_study_make_gaps(mnm, root):
    def power(*options):
        mnm("power", root / "jobs/models/paper.toml", "--sizes", 858, "--replications", 5, "--gaps", 0.1, *options,
            "-o", "power.h5")
        return np.mean([effects(mnm, "power.h5")[key]["power"] for key in TRIPLES])

    assert power() < 0.5 and power("--impute") > 0.85
    assert "10% of the values, at random; 10 imputations" in mnm("show", "power.h5").stdout
    mnm("study", "--methods", "MNM3,FGL1", "--sizes", "30,400", "--replications", 2, "--gaps", 0.3, "--impute",
        "--imputations", 2, "-o", "study.h5")
    study = mnm.json("study.h5")
    assert study["options"]["gaps"]["share"] == 0.3
    assert any(cell["measure"] == "false_findings" for cell in study["errors"])
    assert "--gaps-in" in mnm.refuses("study", "--gaps", 0.5, "--gaps-together", "-o", "study.h5")


def test_a_small_dense_network_keeps_what_its_complete_rows_show(mnm, shared):
    data = shared / "cases/survey/03_gaps.csv"
    assert len(fitted(mnm, data, "--impute")) >= len(fitted(mnm, data)) == 5


def test_real_items_keep_their_network(mnm, shared):
    data = np.genfromtxt(shared / "data/bfi.csv", delimiter=",", skip_header=1)[:, :25]
    data = data[~np.isnan(data).any(axis=1)]
    found = []
    for share in (0, 0.1):
        lost = np.random.default_rng(1).random(data.shape) < share
        write(mnm.folder / "d.csv", {f"q{j}": deleted(data[:, j], lost[:, j]) for j in range(25)})
        found.append(set(fitted(mnm, "d.csv", "--impute")))
    assert len(found[0] & found[1]) > 0.88 * len(found[0]) and len(found[1] - found[0]) <= 6
