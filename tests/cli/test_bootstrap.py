import os
import re
import subprocess
from collections import defaultdict
from itertools import combinations

import h5py
import numpy as np
import pytest
from least_squares import write_csv
from processes import wait_until


def table(mnm, name, result="boot.h5"):
    return mnm.json(result, "--table", name)


def named(row, prefix="variable"):
    return tuple(row[f"{prefix}_{k}"] for k in (1, 2, 3) if row[f"{prefix}_{k}"])


def run(mnm, source, replicates, *options, **keywords):
    mnm("bootstrap", source, "--replicates", replicates, *options, "-o", "boot.h5", **keywords)
    result = mnm.json("boot.h5")
    del result["command"]
    return result


def dense_weights(mnm, replicates):
    weights = defaultdict(lambda: np.zeros(replicates))
    for row in table(mnm, "replicates"):
        weights[named(row)][row["replicate"] - 1] = row["weight"]
    return weights


def interval(values):
    return pytest.approx(list(np.quantile(values, [0.025, 0.975])))


def test_summaries_and_difference_tests_follow_from_the_replicates(survey):
    survey("fit", "survey.csv", "--exclude", "group", "--gamma", 0, "--threshold", "none", "-o", "model.h5")
    result = run(survey, "model.h5", 60)
    weights = dense_weights(survey, 60)
    assert {tuple(effect["variables"]) for effect in result["effects"]} == weights.keys()
    assert any(0 < effect["share"] < 1 for effect in result["effects"])
    for effect in result["effects"]:
        values = weights[tuple(effect["variables"])]
        assert effect["interval"] == interval(values)
        assert [effect["mean"], effect["sd"], effect["share"]] == pytest.approx(
            [values.mean(), values.std(ddof=1), np.mean(values != 0)])

    def strength(name):
        return sum((abs(values) for key, values in weights.items() if len(key) == 2 and name in key), np.zeros(60))

    for row in result["centrality"][:4]:
        assert row["measure"] == "strength" and row["interval"] == interval(strength(row["variable"]))
    tests = [(row, strength(row["variable"]) - strength(row["other"]))
             for row in table(survey, "centrality_differences") if row["measure"] == "strength"]
    survey("fit", "survey.csv", "--exclude", "group", "--select", "none", "-o", "model.h5")
    run(survey, "model.h5", 60)
    weights = dense_weights(survey, 60)
    tests += [(row, weights[named(row)] - weights[named(row, "other")]) for row in table(survey, "differences")]
    assert len(tests) == 6 + 15 + 6
    for row, differences in tests:
        lower, upper = row["lower"], row["upper"]
        assert [lower, upper] == interval(differences)
        assert row["differs"] == (lower > 0 or upper < 0)
    assert "differs from 5 of the 5 other effects" in survey("show", "boot.h5", "stress", "mood").stdout


def test_the_sd_is_the_standard_error_and_clusters_widen_it(mnm):
    x, noise = np.random.default_rng(1).normal(size=(2, 400))
    y = 0.5 * x + noise
    error = (1 - np.corrcoef(x, y)[0, 1] ** 2) / np.sqrt(400)
    write_csv(mnm.folder / "data.csv", {"x": x.repeat(4), "y": y.repeat(4), "person": np.arange(400).repeat(4)})
    options = ["--select", "none", "--moderators", "none"]
    mnm("fit", "data.csv", "--exclude", "person", *options, "-o", "model.h5")
    assert run(mnm, "model.h5", 500)["effects"][0]["sd"] == pytest.approx(error / 2, rel=0.2)
    by_person = run(mnm, "model.h5", 500, "--cluster", "person")["effects"]
    assert by_person[0]["sd"] == pytest.approx(error, rel=0.2)
    assert run(mnm, "data.csv", 500, "--cluster", "person", *options)["effects"] == by_person


@pytest.mark.parametrize("options", [[], ["--drop-cases"]])
def test_ranks_and_threads_make_no_difference(survey, options):
    alone = run(survey, "model.h5", 20, *options, "--threads", 1)
    assert run(survey, "model.h5", 20, *options, ranks=3) == alone
    assert run(survey, "model.h5", 20, *options, "--seed", 2)["effects"] != alone["effects"]


def test_few_wide_replicates_are_spread_and_resume_on_other_ranks(mnm, root):
    mnm("simulate", root / "jobs/models/wide.toml", "--rows", 2000, "-o", "data.csv")
    mnm("fit", "data.csv", "--columns", "1:190", "-o", "model.h5")
    whole = run(mnm, "model.h5", 2)
    (mnm.folder / "boot.h5").unlink()
    stopped = mnm("bootstrap", "model.h5", "--replicates", 2, "--threads", 1, "-o", "boot.h5", "--time-limit", 1e-6,
                  code=75)
    assert re.search(r"after [1-9].* of replicate", stopped.stderr)
    assert run(mnm, "model.h5", 2, ranks=3) == whole


@pytest.mark.parametrize("options", [["--sequential"], ["--select", "fdr"], ["--select", "cv"], ["--overparameterize"],
                                     ["--covariates", "group", "--transform", "nonparanormal"]], ids=" ".join)
def test_a_model_is_refitted_with_its_own_settings(survey, options):
    survey("fit", "survey.csv", *options, "-o", "model.h5")
    from_model = run(survey, "model.h5", 5)
    assert run(survey, "survey.csv", 5, *options) == from_model
    assert {tuple(one["variables"]): one["share"] for one in from_model["effects"]}["stress", "sleep", "mood"] == 1


def test_a_conditioned_model_is_conditioned_in_every_replicate(survey):
    survey("condition", "model.h5", "--at", "sleep=6", "-o", "fixed.h5")
    effects = {tuple(one["variables"]): one for one in run(survey, "fixed.h5", 20)["effects"]}
    assert not any("sleep" in key for key in effects)
    assert effects["stress", "mood"]["mean"] == pytest.approx(effects["stress", "mood"]["weight"], abs=0.05)


def test_cs_coefficients_follow_from_the_replicates(mnm, root):
    mnm("simulate", root / "jobs/models/paper.toml", "--rows", 2000, "-o", "data.csv")
    result = run(mnm, "data.csv", 200, "--drop-cases")
    weights = dense_weights(mnm, 200)
    full = {tuple(effect["variables"]): effect["weight"] for effect in result["model"]["effects"]}
    for statistic, order in (("pairwise", 2), ("moderation", 3)):
        keys = list(combinations(result["variables"], order))
        reference = [full.get(key, 0) for key in keys]
        r = np.array([np.corrcoef(reference, one)[0, 1] if one.any() else 0
                      for one in np.array([weights[key] for key in keys]).T])
        passes = [np.mean(r[level::10] > 0.7) for level in range(10)]
        levels = [row for row in result["stability"] if row["statistic"] == statistic]
        drops = np.linspace(0.05, 0.75, 10)
        assert [row["drop"] for row in levels] == pytest.approx(drops)
        assert [row["pass_share"] for row in levels] == passes and 0 < np.mean(passes) < 1
        assert [row["mean"] for row in levels] == pytest.approx([r[level::10].mean() for level in range(10)])
        cs = next(row["cs"] for row in result["cs"] if row["statistic"] == statistic)
        assert cs == pytest.approx(max(drop for drop, share in zip(drops, passes) if share > 0.95))
    assert len(result["cs"]) == 7


def test_unfittable_draws_are_drawn_again_and_reported_by_cause(mnm):
    x, y = np.random.default_rng(1).normal(size=(2, 60))
    write_csv(mnm.folder / "data.csv", {"x": x, "y": y, "spike": [1] + [0] * 59, "kind": ["a"] * 57 + ["rare"] * 3})
    result = run(mnm, "data.csv", 30, "--moderators", "none")
    assert result["replicates_fitted"] == 30
    causes = {row["cause"] for row in result["redraws"]}
    assert {"'spike' is constant", "category 'rare' of 'kind' occurs fewer than twice"} <= causes
    assert "'spike' is constant" in mnm("show", "boot.h5").stdout


def test_a_drop_share_that_leaves_too_few_rows_fails_without_ending_the_run(mnm):
    write_csv(mnm.folder / "data.csv", dict(zip("abcd", np.random.default_rng(1).normal(size=(4, 24)))))
    result = run(mnm, "data.csv", 10, "--drop-cases", "--select", "none")
    assert result["replicates_fitted"] == 9 and result["stability"][9]["pass_share"] == 0
    assert any("no draw could be fitted" in warning for warning in result["warnings"])


def test_the_file_holds_present_effects_only(survey):
    survey("bootstrap", "model.h5", "--replicates", 10, "--no-store-data")
    with h5py.File(survey.folder / "model.bootstrap.h5") as file:
        assert "data" not in file and file["replicates/strength"].shape == (10, 5)
        assert file["estimates/weight"][:].all() and set(file["estimates/replicate"]) == set(range(10))


def test_bad_input(survey):
    survey("fit", "survey.csv", "--no-store-data", "-o", "bare.h5")
    assert "--no-store-data" in survey.refuses("bootstrap", "bare.h5")
    assert "its own data and settings" in survey.refuses("bootstrap", "model.h5", "--gamma", 0)
    assert "'school'" in survey.refuses("bootstrap", "model.h5", "--cluster", "school")
    assert "at least 10" in survey.refuses("bootstrap", "model.h5", "--drop-cases", "--replicates", 9)
    assert "--replicates" in survey.refuses("bootstrap", "model.h5", "--replicates", 0)
    assert "needs one file" in survey.refuses("bootstrap")
    write_csv(survey.folder / "spikes.csv", dict(zip(map("x{}".format, range(40)), np.eye(40, 60, dtype=int))))
    assert "is constant" in survey.refuses("bootstrap", "spikes.csv")
    assert not list(survey.folder.glob("*.bootstrap.h5*"))


def replicate_tables(path):
    with h5py.File(path) as file:
        return {f"{group}/{name}": values[()] for group in ("replicates", "estimates", "nodewise")
                for name, values in file[group].items()}


@pytest.mark.parametrize("replicates", [2000, 2003])
def test_thousands_of_replicates_are_written_in_parts_that_join(survey, replicates):
    survey("fit", "survey.csv", "--exclude", "group", "-o", "model.h5")
    survey("bootstrap", "model.h5", "--replicates", 1000, "-o", "whole.h5")
    result = run(survey, "model.h5", replicates)
    whole, joined = (replicate_tables(survey.folder / name) for name in ("whole.h5", "boot.h5"))
    assert whole.keys() == joined.keys()
    for name, values in whole.items():
        np.testing.assert_array_equal(joined[name][:len(values)], values, name)
    assert list(joined["replicates/number"]) == list(range(replicates))
    for group in ("estimates", "nodewise"):
        assert (np.diff(joined[f"{group}/replicate"]) >= 0).all()
        assert len(set(joined[f"{group}/replicate"])) == replicates
    weights = dense_weights(survey, replicates)
    assert all(effect["interval"] == interval(weights[tuple(effect["variables"])]) for effect in result["effects"])


def test_the_part_that_a_killed_run_wrote_is_removed_by_the_next(survey):
    survey("fit", "survey.csv", "--exclude", "group", "-o", "model.h5")
    command = survey.command("bootstrap", "model.h5", "--replicates", 1_000_000, "--threads", 1, "-o", "boot.h5")
    with subprocess.Popen(command, cwd=survey.folder, stderr=subprocess.DEVNULL) as process:
        try:
            wait_until(lambda: (survey.folder / "boot.h5.journal").exists())
        finally:
            process.kill()
    (left,) = survey.folder.glob(".mnm-*.tmp")
    os.utime(left, (0, 0))
    survey("bootstrap", "model.h5", "--replicates", 2, "-o", "other.h5")
    assert left.exists()
    survey("bootstrap", "model.h5", "--replicates", 2, "--restart", "-o", "boot.h5")
    assert not list(survey.folder.glob(".mnm-*"))
