"""mnm test, as a user meets it."""
import csv
import io
import json

import numpy as np
import pytest


def write(mnm, name, columns):
    with open(mnm.folder / name, "w", newline="") as file:
        csv.writer(file).writerows([columns, *zip(*columns.values())])


def run(mnm, *words, **options):
    """The result as JSON, with what the command printed."""
    done = mnm("test", *words, "-o", "test.h5", **options)
    return {**mnm.json("test.h5"), "printed": " ".join(done.stdout.split()), "remarks": done.stderr}


@pytest.fixture
def trial(mnm):
    """In trial.csv, z moderates a - b, and c - d exists only in the arm <late>."""
    random = np.random.default_rng(5)
    z, a, b, c, d, e = random.normal(size=(6, 500))
    arm = np.array(["none", "early", "<late>"])[np.arange(500) % 3]
    columns = {"a": a, "b": b + (0.3 + 0.4 * z) * a, "c": c, "d": d + 0.8 * c * (arm == "<late>"), "e": e, "z": z,
               "arm": arm}
    write(mnm, "trial.csv", columns)
    return columns


@pytest.fixture
def diary(mnm):
    """In diary.csv, being tired strengthens stress -> later mood, and the trait age strengthens stress - worry."""
    random = np.random.default_rng(6)
    person = np.repeat(np.arange(40), 30)
    stress, tired, mood, worry = random.normal(size=(4, 1200))
    age = random.normal(size=40)[person]
    mood[1:] += 0.4 * (stress * tired)[:-1]
    write(mnm, "diary.csv", {"id": person, "beep": np.arange(1200) % 30, "stress": stress, "tired": tired,
                             "mood": mood + random.normal(size=40)[person], "worry": worry + 0.4 * age * stress,
                             "age": age})


def test_statistics_follow_the_formula(mnm):
    random = np.random.default_rng(1)
    z = random.normal(size=400)
    nodes = random.normal(size=(400, 5)) @ np.triu(np.full((5, 5), 0.5)) + z[:, None]
    write(mnm, "data.csv", {"z": z, **{f"v{j}": nodes[:, j] for j in range(5)}})
    (test,) = run(mnm, "data.csv", "--moderators", "z")["tests"]

    z = (z - z.mean()) / z.std(ddof=1)
    basis = np.column_stack([np.ones(400), z])
    maker = np.eye(400) - basis @ np.linalg.pinv(basis)
    left = maker @ nodes
    residuals = left @ np.linalg.inv(left.T @ left)
    residuals /= residuals.std(axis=0)
    correction = z @ maker ** 2 @ z / np.sum((z * np.diag(maker)) ** 2)
    assert len(test["edges"]) == test["edges_tested"] == 10
    for edge in test["edges"]:
        first, second = (residuals[:, int(name[1])] for name in edge["variables"])
        partial = -np.mean(first * second)
        influence = first * second + partial * (first ** 2 + second ** 2) / 2
        assert edge["statistic"] == pytest.approx((z @ influence) ** 2 / np.sum((z * influence) ** 2) / correction)
        assert edge["strengths"] == pytest.approx(partial + np.array([-1, 1]) * (z @ influence) / (z @ z))
        assert edge["p_adjusted"] >= test["p_value"]


def test_it_finds_the_moderators_and_their_edges(mnm, trial):
    result = run(mnm, "trial.csv", "--moderators", "e,z,arm")
    e, z, arm = result["tests"]
    assert [test["moderator"] for test in result["tests"]] == ["e", "z", "arm"]
    assert e["p_value"] > 0.05 and z["p_value"] <= z["p_adjusted"] < 0.01 and arm["p_adjusted"] < 0.01
    assert z["edges"][0]["variables"] == ["a", "b"] and z["edges"][0]["p_adjusted"] < 0.01
    strengths = dict(zip(arm["levels"], arm["edges"][0]["strengths"]))
    assert arm["edges"][0]["variables"] == ["c", "d"] and max(strengths, key=strengths.get) == "<late>"
    assert "the edges of arm are not tested" in result["remarks"] and result["adjusted"] == ["arm"]
    assert "the network changes with" in result["printed"] and "is its cause" in result["printed"]
    assert run(mnm, "trial.csv", "--moderators", "e")["tests"][0]["p_value"] == e["p_value"]
    assert "no evidence" in mnm("show", "test.h5").stdout


def test_a_model_is_tested_as_its_data_are(mnm, trial):
    options = ["--moderators", "z,arm", "--exogenous", "z,arm", "--covariates", "e"]
    mnm("fit", "trial.csv", *options, "-o", "model.h5")
    result = run(mnm, "model.h5")
    assert result["tests"] == run(mnm, "trial.csv", *options)["tests"]
    assert [test["edges_tested"] for test in result["tests"]] == [6, 6]
    assert "only to a data file" in mnm.refuses("test", "model.h5", "--exclude", "a")
    mnm("fit", "trial.csv", "--moderators", "none", "-o", "plain.h5")
    assert "Give --moderators" in mnm.refuses("test", "plain.h5")
    mnm("fit", "trial.csv", "--no-store-data", "-o", "bare.h5")
    assert "--no-store-data" in mnm.refuses("test", "bare.h5")


def test_rows_of_weight_zero_do_not_count(mnm, trial):
    write(mnm, "weighted.csv", {**trial, "w": 1 * (np.arange(500) < 300)})
    write(mnm, "first.csv", {name: values[:300] for name, values in trial.items()})
    weighted, first = (run(mnm, *words, "--moderators", "z")["tests"][0]
                       for words in (["weighted.csv", "--weights", "w"], ["first.csv"]))
    assert weighted["overall"] == pytest.approx(first["overall"]) and weighted["units"] == 300


@pytest.mark.parametrize("moderators", ["v0", "v0:v2"])
def test_wide_data_give_the_same_file_on_any_ranks(mnm, moderators):
    values = np.random.default_rng(2).normal(size=(140, 120))
    values[139] += 3 * values[0] * values[70]
    values[0] = values[0] > 0
    write(mnm, "wide.csv", {f"v{j}": column for j, column in enumerate(values)})
    words = ["wide.csv", "--moderators", moderators, "--permutations", 300]
    result = run(mnm, *words, "--threads", 1)
    assert result["tests"][0]["p_adjusted"] < 0.05 and result["tests"][0]["edges"][0]["variables"] == ["v70", "v139"]
    alone = (mnm.folder / "test.h5").read_bytes()
    run(mnm, *words, "--threads", 2, ranks=3)
    assert (mnm.folder / "test.h5").read_bytes() == alone


def test_all_gives_the_same_on_any_ranks(mnm, trial):
    result = run(mnm, "trial.csv", "--permutations", 99, "--threads", 1)
    assert len(result["tests"]) == 7
    assert run(mnm, "trial.csv", "--permutations", 99, "--threads", 1, ranks=2)["tests"] == result["tests"]


def test_a_curved_relation_is_flagged(mnm):
    a, m, y = np.random.default_rng(3).normal(size=(3, 2000))
    write(mnm, "curved.csv", {"a": a, "m": 0.6 * a + 0.8 * m, "y": 0.3 * a + 0.25 * a * a + y})
    result = run(mnm, "curved.csv", "--moderators", "m")
    assert result["tests"][0]["caution"] and "related to a" in result["printed"]
    assert result["tests"][0]["correlation"] == pytest.approx(np.corrcoef(a, 0.6 * a + 0.8 * m)[0, 1])
    mnm("plot", "test.h5", "-o", "test.svg")
    assert "Caution" in (mnm.folder / "test.svg").read_text()


def test_what_cannot_be_tested_is_refused_with_the_reason(mnm, trial):
    write(mnm, "sum.csv", {**trial, "total": trial["a"] + trial["b"] + trial["c"]})
    assert "follows exactly" in mnm.refuses("test", "sum.csv", "--moderators", "total", ranks=2)
    assert "does not vary beyond" in mnm.refuses("test", "sum.csv", "--moderators", "total", "--covariates", "a:c")
    assert "too few Gaussian or binary" in mnm.refuses("test", "trial.csv", "--columns", "a,z,arm", "--moderators", "z")
    assert "only 3 clusters" in mnm.refuses("test", "trial.csv", "--cluster", "arm")
    assert not list(mnm.folder.glob("*.h5"))
    assert "Raise --permutations" in run(mnm, "trial.csv", "--permutations", 10)["remarks"]
    write(mnm, "rare.csv", {**trial, "arm": ["few"] * 4 + ["many"] * 496})
    assert "has only 4 rows" in run(mnm, "rare.csv", "--moderators", "arm")["remarks"]


def test_two_waves_are_compared_within_people(mnm):
    random = np.random.default_rng(4)
    a, b, c = np.tile(random.normal(size=(3, 150)), 2) + random.normal(size=(3, 300))
    wave = np.repeat([1, 2], 150)
    write(mnm, "waves.csv", {"id": np.tile(np.arange(150), 2), "wave": wave, "a": a,
                             "b": b + 0.6 * a * (wave == 2), "c": c})
    (test,) = run(mnm, "waves.csv", "--moderators", "wave", "--cluster", "id")["tests"]
    assert (test["shuffle"], test["units"], test["levels"]) == ("within", 150, ["1", "2"]) and test["p_value"] < 0.01


def test_diaries_are_shuffled_by_person(mnm, diary):
    options = ["--person", "id", "--beep", "beep", "--lags", "1,2", "--moderators", "tired,age"]
    tired, age = run(mnm, "diary.csv", "--person", "id", "--exclude", "beep", "--moderators", "tired,age")["tests"]
    assert (tired["shuffle"], age["shuffle"], age["units"]) == ("within", "between", 40)
    assert tired["p_value"] > 0.05 and age["p_value"] < 0.01 and age["edges"][0]["variables"] == ["stress", "worry"]

    result = run(mnm, "diary.csv", *options)
    edge = result["tests"][0]["edges"][0]
    assert (edge["variables"], edge["lag"]) == (["stress", "mood"], 1) and edge["p_adjusted"] < 0.01
    assert np.diff(edge["strengths"]) == pytest.approx(2 * 0.4 / np.hypot(1, 0.4), abs=0.15)
    assert "stress -> mood (lag 1)" in result["printed"]
    mnm("fit", "diary.csv", *options, "-o", "model.h5")
    assert run(mnm, "model.h5")["tests"] == result["tests"]
    mnm("report", "test.h5", "-o", "report.html")
    assert "lagged network changes with tired" in (mnm.folder / "report.html").read_text()


def test_one_series_is_shuffled_by_blocks_and_a_changing_model_is_refused(mnm, diary):
    columns = ["--columns", "stress,tired,mood", "--lags", 1, "--moderators", "tired"]
    result = run(mnm, "diary.csv", *columns)
    assert result["options"]["unit"] == "block" and result["tests"][0]["p_value"] < 0.01
    mnm("fit", "diary.csv", *columns, "--bandwidth", 0.5, "--points", 2, "-o", "series.h5")
    assert "varies with time" in mnm.refuses("test", "series.h5")


def test_every_view_shows_it(mnm, trial):
    mnm("fit", "trial.csv", "--moderators", "z,arm", "-o", "model.h5")
    result = run(mnm, "model.h5")
    for table, count in {"tests": 2, "effects": 10 + 15, "levels": 10 * 2 + 15 * 3}.items():
        assert len(list(csv.DictReader(io.StringIO(mnm("export", "test.h5", "--table", table).stdout)))) == count
    assert f"{result['tests'][0]['edges'][0]['strengths'][1]:.2f}" in mnm("show", "test.h5", "b", "z", "a").stdout
    assert "By arm" in mnm("show", "test.h5", "a", "b").stdout
    assert "&lt;late&gt;" in mnm("plot", "test.h5", "--by", "arm", "-o", "-").stdout
    assert "Adjusted p" in mnm("plot", "test.h5", "-o", "-").stdout
    assert "was not tested" in mnm.refuses("plot", "test.h5", "--by", "a", "-o", "-")
    for files in (["test.h5"], ["model.h5", "test.h5"], ["test.h5", "model.h5"]):
        page = mnm("report", *files, "-o", "-").stdout
        assert "Tests of moderators" in page and "by the permutation test" in page and "<late>" not in page
        assert ("Centrality" in page.split("<script")[0]) == (len(files) == 2)
    mnm("fit", "trial.csv", "--exclude", "e", "-o", "other.h5")
    assert "lacks" in mnm.refuses("report", "other.h5", "test.h5", "-o", "report.html")


def test_a_job_file_runs_it(mnm, trial):
    (mnm.folder / "job.toml").write_text('[[step]]\ncommand = "test"\ndata = "trial.csv"\nmoderators = ["z"]\n'
                                         'permutations = 99\noutput = "job.h5"\n')
    mnm("run", "job.toml")
    assert mnm.json("job.h5")["tests"] == run(mnm, "trial.csv", "--moderators", "z", "--permutations", 99)["tests"]


def test_power_gives_its_chance(mnm, root):
    done = mnm("power", root / "jobs/models/paper.toml", "--moderators", "V13", "--test", "V13,V3", "--sizes", "50,400",
               "--replications", 20, "-o", "power.h5")
    power = {(row["moderator"], row["n"]): row["power"] for row in mnm.json("power.h5")["tests"]}
    assert power["V13", 50] < 0.4 and power["V13", 400] >= 0.9 and power["V3", 400] <= 0.15
    assert "Chance that 'mnm test'" in done.stdout and done.stdout in mnm("show", "power.h5").stdout
    assert "Test of a whole moderator" in mnm("plot", "power.h5", "-o", "-").stdout
    assert json.loads(mnm("export", "power.h5", "--table", "tests", "--format", "json").stdout)[0]["rows_needed"] > 50
