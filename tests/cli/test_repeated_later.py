"""What the later commands make of models of repeated measures."""
import csv

import numpy as np
import pytest
from diaries import OCCASIONS, diary, rows_of, write

LAGGED = (*OCCASIONS, "--lags", 1)
MODERATION = ("x2", 1, "x1", "x3")


def arrows(effects):
    return {(effect["response"], effect["lag"], *effect["variables"]): effect for effect in effects}


def fit(mnm, data, *options, ranks=None):
    mnm("fit", write(mnm.folder / "diary.csv", data), *options, "-o", "model.h5", ranks=ranks)
    return mnm.json("model.h5")


def words(done):
    return " ".join(done.stdout.split())


def predictions(mnm, name, *arguments):
    mnm("predict", *arguments, "-o", "predicted.csv")
    with (mnm.folder / "predicted.csv").open() as file:
        return np.array([float(row[name] or "nan") for row in csv.DictReader(file)])


def test_show_reads_an_arrow_in_words(mnm):
    fit(mnm, diary(1), *OCCASIONS, "--lags", "1,2")
    text = words(mnm("show", "model.h5", "x1", "x2"))
    assert "Lagged effect" in text and "higher x1 predicts higher x2 1 prompt later" in text and "At lag 2" in text
    assert "x1 * x3 -> x2 (lag 1)" in text
    assert "x1 -> x2 (lag 1) rises by 0." in words(mnm("show", "model.h5", "x1", "x3", "x2"))
    assert "x4 -> x4 (lag 1)" in words(mnm("show", "model.h5", "x4", "x4"))
    assert "no lagged effect x4 -> x1 (lag 2)" in words(mnm("show", "model.h5", "x4[t-2]", "x1"))
    assert "then its response" in mnm.refuses("show", "model.h5", "x1", "x2[t-1]")
    assert "no time-varying model" in mnm.refuses("show", "model.h5", "--at-time", 0.5)


def test_conditioning_holds_a_moderator_at_every_lag(mnm):
    found = arrows(fit(mnm, diary(2), *OCCASIONS, "--lags", "1,2")["effects"])
    assert "own mean" in mnm("condition", "model.h5", "--at", "x3=1sd", "-o", "high.h5").stderr
    high = arrows(mnm.json("high.h5")["effects"])
    assert high["x2", 1, "x1"]["weight"] == pytest.approx(found["x2", 1, "x1"]["weight"] + found[MODERATION]["slope"])
    assert not any("x3" in key[2:] for key in high)
    mnm("condition", "model.h5", "--by", "x3", "-o", "levels.h5")
    assert arrows(mnm.json("levels.h5")["levels"][2]["effects"]) == high
    mnm("condition", "model.h5", "--network", "between", "-o", "between.h5")
    assert mnm.json("between.h5")["effects"] == mnm.json("model.h5")["between"]["effects"]


def test_a_series_is_conditioned_predicts_and_is_resampled_at_one_time(mnm):
    data = diary(3, people=1, days=150)
    model = fit(mnm, data, "--exclude", "person", *LAGGED[2:], "--bandwidth", 0.4, "--points", 3)
    mnm("condition", "model.h5", "--at", "x3=1sd", "-o", "high.h5")
    mnm("condition", "model.h5", "--at", "x3=1sd", "--at-time", 1, "-o", "last.h5")
    assert mnm.json("high.h5")["series"][2]["effects"] == mnm.json("last.h5")["effects"]

    mnm("condition", "model.h5", "--at-time", 1, "-o", "last.h5")
    whole, last = predictions(mnm, "x2", "model.h5"), predictions(mnm, "x2", "last.h5")
    np.testing.assert_array_equal(whole[700:], last[700:])
    assert np.nanmax(abs(whole[:600] - last[:600])) > 0.01
    assert "--bandwidth cv" in mnm.refuses("predict", "model.h5", "--folds", 5)

    assert "--at-time" in mnm.refuses("bootstrap", "model.h5")
    done = mnm("bootstrap", "model.h5", "--at-time", 0.5, "--replicates", 20, "-o", "b.h5")
    assert "30 blocks of time" in words(done)
    assert mnm.json("b.h5")["model"]["effects"] == model["series"][1]["effects"]


def test_predictions_are_in_the_datas_units(mnm):
    data = diary(4)
    found = arrows(fit(mnm, data, *LAGGED, "--moderators", "none", "--select", "none")["effects"])
    names = ["x1", "x2", "x3", "x4"]
    means = {name: data[name].reshape(30, -1).mean(axis=1).repeat(48) for name in names}
    sds = {name: (data[name] - means[name]).std(ddof=1) for name in names}
    z = sum(found["x2", 1, name]["weight"] * np.roll(data[name] - means[name], 1) / sds[name] for name in names)
    predicted = predictions(mnm, "x2", "model.h5")
    later = data["beep"] > 1
    assert np.isnan(predicted[~later]).all()
    assert np.ptp((predicted - means["x2"] - sds["x2"] * z)[later]) < 1e-9
    assert abs(np.mean((predicted - data["x2"])[later])) < 1e-9

    order = np.random.default_rng(4).permutation(480)
    new = write(mnm.folder / "new.csv", rows_of(data, order))
    np.testing.assert_allclose(predictions(mnm, "x2", "model.h5", new), predicted[order])


def test_folds_keep_people_whole(mnm):
    """Only the first person has the effect, so a model that has not seen that person cannot know of it."""
    data = diary(5, people=3, days=60, moderation=0)
    first = data["person"] == 1
    data["x4"][first] += 5 * np.roll(data["x3"], 1)[first]
    fit(mnm, data, *LAGGED)
    rows = first & (data["beep"] > 1)
    trained, held_out = predictions(mnm, "x4", "model.h5"), predictions(mnm, "x4", "model.h5", "--folds", 3)
    past = np.column_stack([np.roll(data["x3"], 1), np.roll(data["x4"], 1), np.ones(len(rows))])
    slopes = [np.linalg.lstsq(past[rows], values[rows], rcond=None)[0][0] for values in (trained, held_out)]
    assert slopes[0] > 1 and abs(slopes[1]) < 0.1
    assert "more than the 3 people" in mnm.refuses("predict", "model.h5", "--folds", 4)


def test_the_bootstrap_draws_people(mnm):
    data = diary(6, spread=0.15, items=3)
    options = (*LAGGED, "--moderators", "none", "--select", "none")
    fit(mnm, data, *options)
    assert "in 30 people" in words(mnm("bootstrap", "model.h5", "--replicates", 60, "-o", "boot.h5"))
    result = mnm.json("boot.h5")
    assert not result["redraws"]
    # Independent rows would give about 1 / sqrt(1200) = 0.029, and the people's own effects add 0.15 / sqrt(30).
    assert 0.034 < np.mean([effect["sd"] for effect in arrows(result["effects"]).values()]) < 0.05
    assert all(abs(effect["mean"] - effect["weight"]) < 0.02 for effect in result["effects"])
    assert {row["measure"] for row in result["centrality"]} == {"in_strength", "out_strength", "moderator"}
    mnm("bootstrap", "diary.csv", *options, "--replicates", 60, "-o", "again.h5", ranks=3)
    assert mnm.json("again.h5")["effects"] == result["effects"]
    assert "in_strength" in mnm("bootstrap", "model.h5", "--replicates", 10, "--drop-cases").stdout
    assert "divides the rows of a person" in mnm.refuses("bootstrap", "model.h5", "--cluster", "x1")
    for network in ("contemporaneous", "between"):
        mnm("bootstrap", "model.h5", "--network", network, "--replicates", 30, "-o", "boot.h5")
        assert all(abs(one["mean"] - one["weight"]) < one["sd"] for one in mnm.json("boot.h5")["effects"])


@pytest.mark.parametrize("options", [LAGGED, OCCASIONS], ids=["lagged", "within"])
def test_fdr_holds_its_rate_where_people_differ_in_means_and_effects(mnm, options):
    """No variable moderates, so any moderation effect is false. A trait is where ignoring the people would fail."""
    runs, false, found = 40, 0, 0
    for seed in range(runs):
        data = diary(100 + seed, people=40, days=6, moderation=0, spread=0.15)
        random = np.random.default_rng(seed)
        data["x4"] += random.normal(0.4, 0.4, size=40).repeat(36) * data["x3"]
        data["trait"] = random.normal(size=40).repeat(36)
        effects = fit(mnm, data, *options, "--select", "fdr", "--threads", 1)["effects"]
        sizes = [len(effect["variables"]) + ("response" in effect) for effect in effects]
        false += 3 in sizes
        found += 2 in sizes
    assert false <= 4 and found == runs  # At a rate of 0.05, two runs of 40 are expected to have one.


def test_skipped_items_are_imputed_but_missed_prompts_are_not(mnm):
    data = diary(7)
    data["trait"] = np.random.default_rng(7).normal(size=30).repeat(48)
    names = ["x1", "x2", "x3", "x4"]
    missed = (data["beep"] == 3) & (data["day"] == 1)
    for name in names:
        data[name][missed] = np.nan
    complete = fit(mnm, data, *LAGGED)
    random = np.random.default_rng(8)
    skipped = random.integers(12, size=len(missed))
    for j, name in enumerate(names):
        data[name][skipped == j] = np.nan
    data["trait"][data["beep"] > 1] = np.nan
    model = fit(mnm, data, *LAGGED, "--impute", "--imputations", 3)
    assert (model["rows"], model["rows_dropped"]) == (complete["rows"], 30)
    for key in (MODERATION, ("x2", 1, "x1"), ("x4", 1, "x4")):
        expected = arrows(complete["effects"])[key]["weight"]
        assert arrows(model["effects"])[key]["weight"] == pytest.approx(expected, rel=0.25)
    assert fit(mnm, data, *LAGGED, "--impute", "--imputations", 3, ranks=3)["effects"] == model["effects"]
    mnm("bootstrap", "model.h5", "--replicates", 2)
    assert "changes within people" in words(mnm("predict", "model.h5"))
    assert MODERATION in arrows(fit(mnm, data, *LAGGED, "--impute", "--imputations", 3, "--select", "fdr")["effects"])
    series = fit(mnm, data, *LAGGED, "--impute", "--imputations", 2, "--bandwidth", 1, "--time", "day", "--points", 2)
    assert all(MODERATION in arrows(point["effects"]) for point in series["series"])


def test_check_counts_the_usable_rows(mnm):
    data = diary(9)
    for name in ("x1", "x2", "x3", "x4"):
        data[name][data["beep"] == 6] = np.nan
    done = mnm("check", write(mnm.folder / "diary.csv", data), *LAGGED)
    assert "960 usable, 240 at the start of a series" in words(done) and "16 pairwise and 24 moderation" in words(done)
    assert "240 missed prompts" in done.stderr and "--impute" not in done.stderr
