"""Fits of repeated measures: people, lags and time."""
import csv
import datetime
import io

import numpy as np
import pytest
from diaries import OCCASIONS, diary, explicit_design, rows_of, write

LAGGED = (*OCCASIONS, "--lags", 1)


def arrows(effects):
    return {(effect["response"], effect["lag"], *effect["variables"]): effect["weight"] for effect in effects}


def fitted(mnm, data, *options, ranks=None):
    mnm("fit", write(mnm.folder / "diary.csv", data), *options, "-o", "model.h5", ranks=ranks)
    return mnm.json("model.h5")


def table(mnm, name, *options):
    return list(csv.DictReader(io.StringIO(mnm("export", "model.h5", "--table", name, *options).stdout)))


def with_trait_and_gaps(seed, **sizes):
    random = np.random.default_rng(seed)
    data = diary(seed, **sizes)
    data = {"trait": random.normal(size=100)[data["person"].astype(int)], **data}
    return rows_of(data, random.permutation(np.flatnonzero(random.random(len(data["day"])) > 0.1)))


def test_least_squares_equals_that_on_the_explicit_design(mnm):
    data = with_trait_and_gaps(1)
    model = fitted(mnm, data, *OCCASIONS, "--lags", "3,1", "--select", "none")
    responses, terms, weights = explicit_design(data, [1, 3])
    design = np.sqrt(weights)[:, None] * np.column_stack([*terms.values(), np.ones(len(weights))])
    expected = {(name, *term): value for name, y in responses.items()
                for term, value in zip(terms, np.linalg.lstsq(design, np.sqrt(weights) * y, rcond=None)[0])}
    assert arrows(model["effects"]) == pytest.approx(expected, abs=1e-9)
    assert model["rows"] == len(weights)
    assert {node["terms"] for node in model["nodes"]} == {len(terms)}


@pytest.mark.parametrize("moderators", ["all", "x3,trait"])
def test_the_screened_solver_is_optimal_on_the_explicit_design(mnm, moderators):
    data = with_trait_and_gaps(2, items=60, people=12)
    model = fitted(mnm, data, *OCCASIONS, "--lags", "1,2", "--gamma", 0, "--threshold", "none",
                   "--moderators", moderators)
    responses, terms, weights = explicit_design(data, [1, 2])
    terms = {term: x for term, x in terms.items()
             if moderators == "all" or len(term) == 2 or {"x3", "trait"} & set(term)}
    weights = weights / weights.sum()
    design = np.column_stack(list(terms.values()))
    design -= weights @ design
    found = arrows(model["effects"])
    assert found and {key[1:] for key in found} <= terms.keys()
    for node in model["nodes"]:
        beta = np.array([found.get((node["name"], *term), 0) for term in terms])
        gradients = (weights * (responses[node["name"]] - design @ beta)) @ design / np.sqrt(weights @ design**2)
        assert node["terms"] == len(terms)
        assert abs(gradients).max() == pytest.approx(node["lambda"], rel=1e-6)
        assert gradients[beta != 0] == pytest.approx(node["lambda"] * np.sign(beta[beta != 0]), rel=1e-6)


def test_a_triple_allows_each_of_its_variables_as_the_response(mnm):
    model = fitted(mnm, diary(3), *LAGGED, "--triple", "x1,x2,x3", "--select", "none")
    assert {key for key in arrows(model["effects"]) if len(key) == 4} == {
        ("x1", 1, "x2", "x3"), ("x2", 1, "x1", "x3"), ("x3", 1, "x1", "x2")}


def test_three_networks(mnm):
    data = diary(4, people=60)
    shock = np.random.default_rng(4).normal(size=len(data["day"]))
    data["x3"] += shock
    data["x4"] += shock
    summary = mnm("fit", write(mnm.folder / "diary.csv", data), *LAGGED, "-o", "model.h5").stdout
    for words in ("Temporal network", "x1 * x3 -> x2", "Lagged effects: ", " of 16 possible", " of 24 possible",
                  "Contemporaneous network", "Between-person network", "2400 used, 480 at the start of a series"):
        assert words in summary
    model = mnm.json("model.h5")
    assert model["variables"] == ["x1", "x2", "x3", "x4"]
    assert [effect["variables"] for effect in model["contemporaneous"]["effects"]] == [["x3", "x4"]]
    assert model["between"]["effects"] == mnm.json("model.h5", "--network", "between")["effects"]

    means = {name: data[name].reshape(60, -1).mean(axis=1) for name in model["variables"]}
    mnm("fit", write(mnm.folder / "means.csv", means), "--moderators", "none", "-o", "means.h5")
    weights = [effect["weight"] for effect in mnm.json("means.h5")["effects"]]
    assert weights and [effect["weight"] for effect in model["between"]["effects"]] == pytest.approx(weights)

    found = {key: weight for key, weight in arrows(model["effects"]).items() if len(key) == 3}
    assert float(table(mnm, "adjacency")[0]["x2"]) == found["x2", 1, "x1"]
    for row in table(mnm, "centrality"):
        for column, end in (("in_strength", 0), ("out_strength", 2)):
            assert float(row[column]) == pytest.approx(
                sum(abs(w) for key, w in found.items() if key[end] == row["variable"] and key[0] != key[2]))
    assert ["x2", "1", "x1", "x3"] in [list(row.values())[:4] for row in table(mnm, "effects")]


def test_people_reverse_a_pooled_effect(mnm):
    random = np.random.default_rng(5)
    person = np.repeat(np.arange(20.0), 15)
    x, noise = random.normal(size=(2, 300))
    data = {"person": person, "x": x + person, "y": person - x + noise}
    assert fitted(mnm, data, "--exclude", "person")["effects"][0]["weight"] > 0.5
    assert fitted(mnm, data, "--person", "person")["effects"][0]["weight"] < -0.5


def test_a_transform_comes_before_centring(mnm):
    data = diary(6)
    logged = fitted(mnm, {**data, "x1": np.exp(data["x1"])}, *LAGGED, "--transform", "x1=log")
    assert "log of x1" in mnm("show", "model.h5").stdout
    assert arrows(logged["effects"]) == pytest.approx(arrows(fitted(mnm, data, *LAGGED)["effects"]))


def test_unsorted_rows_dates_and_names_change_nothing(mnm):
    data = diary(7)
    expected = arrows(fitted(mnm, data, *LAGGED)["effects"])
    lines = [",".join([f"p{int(row[0])}", f"{datetime.date(2024, 2, 25) + datetime.timedelta(row[1])} 0{row[2]:.0f}:30",
                       *map(str, row[2:])]) for row in zip(*data.values())]
    np.random.default_rng(7).shuffle(lines)
    (mnm.folder / "dates.csv").write_text("\n".join([",".join(data), *lines]) + "\n")
    mnm("fit", "dates.csv", *LAGGED, "-o", "model.h5")
    assert arrows(mnm.json("model.h5")["effects"]) == pytest.approx(expected)


def test_without_beeps_a_dropped_row_leaves_a_gap_and_people_may_take_turns(mnm):
    data = diary(8, days=1, beeps=40)
    data["x1"][10] = np.nan
    expected = fitted(mnm, data, *LAGGED)
    assert expected["rows"] == 30 * 39 - 2
    in_turns = rows_of(data, np.argsort(data["beep"], kind="stable"))
    model = fitted(mnm, in_turns, "--person", "person", "--lags", 1, "--exclude", "day,beep")
    assert arrows(model["effects"]) == pytest.approx(arrows(expected["effects"]))


def test_every_row_is_accounted_for(mnm):
    data = diary(9, people=10, days=2)
    data = rows_of(data, np.array([*range(120), 2, 0]))
    data["person"][-1] = 99
    data["x1"][15] = np.nan
    done = mnm("fit", write(mnm.folder / "diary.csv", data), *LAGGED, "-o", "model.h5")
    assert mnm.json("model.h5")["row_use"] == {
        "first_in_series": 21, "after_gap": 2, "shared_place": 2, "people": 11, "people_with_one_row": 1,
        "total_weight": pytest.approx(80 * 11 / 12 + 16 * 10 / 11)}
    assert "96 used, 21 at the start of a series, 2 after a missed prompt, 2 duplicate prompts, 1 dropped" in " ".join(
        done.stdout.split())
    for warning in ("left out 2 rows that share their beep", "only 12 rows on average"):
        assert warning in done.stderr


def test_counts_and_categories(mnm):
    data = diary(10)
    random = np.random.default_rng(10)
    before = np.roll(data["x1"] - data["x1"].reshape(30, -1).mean(axis=1).repeat(48), 1)
    data["visits"] = random.poisson(np.exp(0.4 * before)).astype(float)
    data["place"] = np.digitize(before + random.logistic(size=len(before)), [-1, 1]).astype(float)
    model = fitted(mnm, data, *LAGGED, "--count", "visits", "--categorical", "place")
    assert arrows(model["effects"])["visits", 1, "x1"] > 0.2 and ("place", 1, "x1") in arrows(model["effects"])
    assert "not centred, so the effects of visits, place" in model["warnings"][0]
    assert model["between"]["variables"] == ["x1", "x2", "x3", "x4", "visits"]


def changing(seed, change):
    """One person, in whom the effect of x on the next y runs from -change to change."""
    random = np.random.default_rng(seed)
    x, y, z = random.normal(size=(3, 600))
    return {"x": x, "y": y + np.linspace(-change, change, 600) * np.roll(x, 1), "z": z}


def test_a_series_follows_an_effect_through_time(mnm):
    options = ("--lags", 1, "--bandwidth", 0.15, "--points", 5, "--select", "none")
    model = fitted(mnm, changing(11, 0.9), *options)
    weights = [arrows(point["effects"]).get(("y", 1, "x"), 0) for point in model["series"]]
    assert weights == sorted(weights) and weights[0] < -0.4 and weights[-1] > 0.4
    assert [point["time"] for point in model["series"]] == [0, 0.25, 0.5, 0.75, 1]
    assert model["series"][2]["total_weight"] == pytest.approx(598 * 0.15 * np.sqrt(2 * np.pi), rel=2e-3)
    assert "effects" not in model
    assert mnm.json("model.h5", "--at-time", 0.8)["effects"] == model["series"][3]["effects"]
    assert {row["time"] for row in table(mnm, "effects")} >= {"0", "1"}
    assert "x -> y" in mnm("show", "model.h5").stdout and "x -> y over time" in mnm("show", "model.h5", "x", "y").stdout
    assert fitted(mnm, changing(11, 0.9), *options, ranks=3)["series"] == model["series"]


def test_iso_times_equal_numbers(mnm):
    data = changing(12, 0.9)
    hours = np.cumsum(np.random.default_rng(12).integers(1, 30, size=600)).astype(float)
    options = ("--lags", 1, "--time", "time", "--bandwidth", 0.2, "--points", 3)
    expected = fitted(mnm, {"time": hours, **data}, *options)["series"]
    start = datetime.datetime(2023, 12, 30, tzinfo=datetime.timezone.utc)
    zones = [datetime.timezone(datetime.timedelta(minutes=minutes)) for minutes in (0, 330, -480)]
    times = [(start + datetime.timedelta(hours=h)).astimezone(zones[k % 3]).isoformat() for k, h in enumerate(hours)]
    lines = [",".join(map(str, row)) for row in zip(times, *data.values())]
    (mnm.folder / "times.csv").write_text("\n".join(["time,x,y,z", *lines]) + "\n")
    mnm("fit", "times.csv", *options, "-o", "model.h5")
    for ours, theirs in zip(mnm.json("model.h5")["series"], expected):
        assert arrows(ours["effects"]) == pytest.approx(arrows(theirs["effects"]))


def test_cross_validation_narrows_the_bandwidth_where_effects_change(mnm):
    options = ("--lags", 1, "--bandwidth", "cv", "--points", 3, "--moderators", "none")
    model = fitted(mnm, changing(13, 1.5), *options)
    assert model["options"]["bandwidth"] == min(model["bandwidths"], key=lambda row: row["error"])["bandwidth"] <= 0.3
    assert fitted(mnm, changing(13, 1.5), *options, ranks=3)["bandwidths"] == model["bandwidths"]
    steady = changing(13, 0)
    steady["y"] += 0.5 * np.roll(steady["x"], 1)
    assert fitted(mnm, steady, *options)["options"]["bandwidth"] >= 0.3


@pytest.mark.parametrize("command", ["fit", "check"])
@pytest.mark.parametrize("options, reason", [
    ("--lags 1 --day day --beep beep", "name their column with --person"),
    ("--lags 1 --person person --beep beep", "add --day"),
    ("--lags 0", "--lags"),
    ("--lags 7 --person person --day day --beep beep", "no row has an earlier row"),
    ("--day day", "--day applies only with"),
    ("--time day", "--time applies only with --bandwidth"),
    ("--lags 1 --points 5", "--points applies only with --bandwidth"),
    ("--bandwidth 0", "--bandwidth takes a number above 0"),
    ("--bandwidth wide", "--bandwidth takes a number above 0"),
    ("--bandwidth 0.0001", "Give a larger bandwidth"),
    ("--bandwidth 0.2 --person person", "needs --time"),
    ("--lags 1 --beep x1", "--beep takes the whole numbers"),
    ("--lags 1 --person persn", "Did you mean 'person'"),
    ("--person x1", "nobody has more than one row"),
    ("--person person --covariates person", "named by both"),
    ("--lags 1 --person person --day person", "named by both"),
    ("--lags 1 --sequential", "cannot go with --lags"),
    ("--person person --select cv --folds 8", "more than the 5 people"),
])
def test_refusals(mnm, command, options, reason):
    assert reason in mnm.refuses(command, write(mnm.folder / "diary.csv", diary(14, people=5)), *options.split())
