"""simulate and power for lagged models."""
import numpy as np
import pytest

from diaries import OCCASIONS

DESIGN = ("--people", 150, "--days", 10, "--beeps", 6, "--threads", 1)
ARROW = 'variables = ["a", "b"]\neffects = [{ variables = ["a"], response = "b", weight = 0.4 }%s]\n'


def table(mnm, name):
    return np.genfromtxt(mnm.folder / name, delimiter=",", names=True)


def slopes(data, response, products):
    """Least squares on the previous prompt's values, and the residuals."""
    later = np.flatnonzero(data["beep"] > 1)
    design = np.column_stack([np.prod([data[name][later - 1] for name in names], axis=0) for names in products])
    fitted = np.linalg.lstsq(design, data[response][later], rcond=None)[0]
    return fitted, data[response][later] - design @ fitted


def test_a_written_model_has_its_effects_and_its_noise(mnm):
    (mnm.folder / "model.toml").write_text("""variables = ["a", "b", "m", "t"]
        effects = [{ variables = ["a"], response = "a", weight = 0.5 },
                   { variables = ["a"], response = "b", weight = 0.2 },
                   { variables = ["a", "t"], response = "b", weight = -0.15 }, { variables = ["b", "m"], weight = 0.4 }]
        variable.t.trait = true""")
    mnm("simulate", "model.toml", *DESIGN, "-o", "data.csv")
    data = table(mnm, "data.csv")
    assert len(data) == 9000 and len(set(data["t"])) == 150
    assert slopes(data, "a", ["a", "b"])[0] == pytest.approx([0.5, 0], abs=0.04)
    fitted, residuals = slopes(data, "b", ["a", "at", "b"])
    assert fitted == pytest.approx([0.2, -0.15, 0], abs=0.04)
    assert np.corrcoef(residuals, data["m"][data["beep"] > 1])[0, 1] == pytest.approx(0.4, abs=0.04)
    assert data["a"][data["beep"] == 1].var() == pytest.approx(1 / 0.75, abs=0.15)


def test_counts_and_categories_follow_their_past(mnm):
    (mnm.folder / "model.toml").write_text("""variables = ["n", "c"]
        effects = [{ variables = ["c"], response = "n", weight = 0.7 },
                   { variables = ["c"], response = "c", weight = 1.0 }]
        variable.n.type = "count"
        variable.c = { type = "categorical", categories = [0, 1] }""")
    mnm("simulate", "model.toml", *DESIGN, "-o", "data.csv")
    data = table(mnm, "data.csv")
    later = np.flatnonzero(data["beep"] > 1)
    for earlier, count, share in ((0, 1, 0.5), (1, np.exp(0.7), 1 / (1 + np.exp(-1)))):
        rows = data[later[data["c"][later - 1] == earlier]]
        assert (rows["n"].mean(), rows["c"].mean()) == pytest.approx((count, share), rel=0.06)


def test_a_fitted_model_gives_data_like_its_own(mnm, root):
    mnm("simulate", root / "jobs/models/diary.toml", *DESIGN, "--missed", 0.2, "-o", "first.csv")
    fit = (*OCCASIONS, "--lags", 1, "--select", "fdr", "--threads", 1)
    mnm("fit", "first.csv", *fit, "-o", "first.h5")
    assert "--person person --day day --beep beep --lags 1" in mnm("simulate", "first.h5", *DESIGN, "--seed", 2, "-o",
                                                                   "second.csv").stderr
    mnm("fit", "second.csv", *fit, "-o", "second.h5")
    first, second = ({(e["response"], *e["variables"]): e["weight"] for e in mnm.json(name)["effects"]}
                     for name in ("first.h5", "second.h5"))
    assert ("sad", "stress", "tired") in first
    for effect, weight in first.items():
        assert second.get(effect, 0) == pytest.approx(weight, abs=0.06)
    first, second = table(mnm, "first.csv"), table(mnm, "second.csv")
    assert len(first) == pytest.approx(0.8 * len(second), rel=0.03)
    for moment in (np.mean, np.std):
        assert moment(second["sad"]) == pytest.approx(moment(first["sad"]), abs=2)


def test_diaries_do_not_depend_on_the_threads(mnm, root):
    draw = ("simulate", root / "jobs/models/diary.toml", "--days", 3, "--beeps", 1)
    few, more = mnm(*draw, "--people", 4, "--threads", 1).stdout, mnm(*draw, "--people", 9, "--threads", 3).stdout
    assert few.startswith("person,day,stress") and more.startswith(few)


@pytest.mark.parametrize("design, words", [(("--days", 4), "people, each with 4 days"),
                                           (("--people", 1), "one person")])
def test_power_grows_with_people_or_days(mnm, design, words):
    (mnm.folder / "model.toml").write_text(ARROW.replace("0.4", "0.25") % "")
    summary = mnm("power", "model.toml", *design, "--beeps", 4, "--sizes", "10,200", "--replications", 12,
                  "--threads", 1, "-o", "power.h5").stdout
    assert words in summary and "a -> b" in summary and "the same effects in everyone" in summary
    (effect,) = mnm.json("power.h5")["effects"]
    assert (effect["variables"], effect["response"], effect["lag"]) == (["a"], "b", 1)
    assert effect["power"][0] < 0.9 and effect["power"][1] == 1
    mnm("report", "power.h5", "-o", "power.html")
    assert "a → b" in (mnm.folder / "power.html").read_text()


@pytest.mark.parametrize("more, options, reason", [
    ("", "--rows 10 --beeps 3", "--people, --days and --beeps"),
    ("", "--people 3 --days 3", "needs --beeps"),
    (', { variables = ["a"], response = "a", lag = 3, weight = 0.1 }', "--people 3 --days 3 --beeps 3", "largest lag"),
    (', { variables = ["a"], response = "a", weight = 1.5 }', "--people 3 --days 3 --beeps 3", "no stable process"),
    (', { variables = ["a", "b"], weight = 1.5 }', "--people 3 --days 3 --beeps 3", "no distribution"),
    (', { variables = ["a", "b"], lag = 1, weight = 0.1 }', "--people 3 --days 3 --beeps 3", "needs a 'response'"),
])
def test_what_cannot_be_drawn_is_refused(mnm, more, options, reason):
    (mnm.folder / "model.toml").write_text(ARROW % more)
    assert reason in mnm.refuses("simulate", "model.toml", *options.split())


@pytest.mark.parametrize("options, reason", [("", "--lags"), ("--lags 1 --no-store-data", "--no-store-data"),
                                             ("--lags 1 --time day --bandwidth 1 --points 2", "varies with time")])
def test_other_models_of_repeated_measures_are_refused(mnm, root, options, reason):
    occasions = OCCASIONS if options else ("--person", "person", "--columns", "a:e")
    mnm("fit", root / "tests/portable/esm_planted.csv", *occasions, *options.split(), "--threads", 1, "-o", "model.h5")
    assert reason in mnm.refuses("simulate", "model.h5", *DESIGN)
