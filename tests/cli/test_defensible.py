"""Numbers that would end up wrong in a paper: slopes, curvature, p-values against intervals, the bootstrap of tests,
mixed scales, and paths that select nothing out."""
import numpy as np
import pytest
from scipy.stats import norm


def write(mnm, **columns):
    np.savetxt(mnm.folder / "data.csv", np.column_stack(list(columns.values())), "%.10g", ",", header=",".join(columns),
               comments="")


def numbered(values):
    return {f"v{j}": column for j, column in enumerate(values.T)}


def fit(mnm, *options, file="model.h5"):
    mnm("fit", "data.csv", *options, "--threads", 1, "-o", file)
    return {" ".join(effect["variables"]): effect for effect in mnm.json(file)["effects"]}


def text_of(done):
    return " ".join((done.stdout + done.stderr).split())


def curved(random, rows):
    """y bends with a, and m is correlated with a. Nothing moderates anything."""
    a, e, noise = random.standard_normal((3, rows))
    return {"a": a, "m": 0.6 * a + 0.8 * e, "y": 0.3 * a + 0.25 * a ** 2 + noise}


def moderated(random, rows):
    p, q, noise = random.standard_normal((3, rows))
    return {"p": p, "q": q, "r": p * (0.3 + 0.3 * q) + noise}


def test_each_slope_is_the_change_that_conditioning_gives(mnm):
    k, m, e1, e2 = np.random.default_rng(1).standard_normal((4, 3000))
    link = 0.3 + 0.1 * m  # Given the rest, the mean of a is link * b + k, and that of b is link * a + k.
    a = k / (1 - link) + e1 / np.sqrt(1 - link ** 2)
    write(mnm, a=a, b=link * a + k + e2, m=m, k=k)
    triple = fit(mnm, "--moderators", "m", "--select", "fdr")["a b m"]
    assert triple["slopes"][2] == pytest.approx(0.1, abs=0.02) and triple["slope"] > 1.15 * triple["slopes"][2]
    for name, slope in zip("abm", triple["slopes"]):
        weights = []
        for value in (5, 6):
            mnm("condition", "model.h5", "--at", f"{name}={value}sd", "-o", "fixed.h5")
            weights += [effect["weight"] for effect in mnm.json("fixed.h5")["effects"]
                        if set(effect["variables"]) == set("abm") - {name}]
        assert weights[1] - weights[0] == pytest.approx(slope)
    row = next(row for row in mnm.json("model.h5", "--table", "effects") if row["variable_3"] == "m")
    assert [row[f"slope_{k}"] for k in (1, 2, 3)] == triple["slopes"]

    mnm("bootstrap", "model.h5", "--replicates", 5, "-o", "boot.h5")
    summary, explained = text_of(mnm("show", "model.h5")), text_of(mnm("show", "boot.h5", "a", "b", "m"))
    assert f"{triple['slopes'][2]:.3f} m " in summary and f"slope by m {triple['slopes'][2]:.3f}" in explained
    assert f"{triple['slope']:.3f}" not in summary and "any pair" not in summary
    slopes = fit(mnm, "--select", "fdr")["a b m"]["slopes"]
    assert " ".join(f"{slope:.3f}" for slope in slopes) in text_of(mnm("show", "model.h5"))


@pytest.mark.parametrize("options", [[], ["--overparameterize"]], ids=str)
def test_the_slope_of_a_binary_moderator_is_the_difference_of_its_groups(mnm, options):
    a, noise = np.random.default_rng(2).standard_normal((2, 2000))
    group = np.arange(2000) % 2
    write(mnm, a=a, b=a * (group - 0.5) + noise, group=group)
    triple = fit(mnm, "--categorical", "group", "--moderators", "group", "--exogenous", "group", "--threshold", "none",
                 *options)["a b group"]
    mnm("condition", "model.h5", "--by", "group", "-o", "by.h5")
    first, second = mnm.json("by.h5")["differences"][0]["weights"]
    assert triple["slopes"][2] == pytest.approx(second - first)


def test_an_effect_that_the_lasso_misses_hides_no_other(mnm, shared):
    """Without a - k - m, which no lasso selects, the true a - b - m shows no evidence."""
    mnm("fit", shared / "cases/results/slope.csv", "--moderators", "m", "--exogenous", "m", "--select", "fdr",
        "-o", "model.h5")
    assert ["a", "b", "m"] in [effect["variables"] for effect in mnm.json("model.h5")["effects"]]


def test_curvature_is_marked_and_moderation_is_not(mnm):
    random = np.random.default_rng(3)
    curves, truths = [], []
    for _ in range(40):
        write(mnm, **curved(random, 1000), **moderated(random, 1000))
        effects = fit(mnm, "--select", "fdr")
        curves += [effects["a m y"]["doubtful"]] if "a m y" in effects else []
        truths.append(effects["p q r"]["doubtful"])
    assert len(curves) >= 30 and curves.count(False) <= 2 and truths.count(True) <= 2


@pytest.fixture(scope="module")
def both(module_mnm):
    """A model with the doubtful effect a - m - y and the sound one p - q - r."""
    random = np.random.default_rng(4)
    write(module_mnm, **curved(random, 3000), **moderated(random, 3000))
    effects = fit(module_mnm, "--select", "fdr")
    assert [name for name, effect in effects.items() if effect["doubtful"]] == ["a m y"] and "p q r" in effects
    module_mnm("bootstrap", "model.h5", "--replicates", 10, "-o", "boot.h5")
    return module_mnm


@pytest.mark.parametrize("file", ["model.h5", "boot.h5"])
def test_a_doubtful_effect_stands_apart_in_texts_and_tables(both, file):
    before, after = text_of(both("show", file)).split("Doubtful moderation effects")
    assert "p - q - r" in before and "a - m - y" not in before and "a - m - y" in after and "curved relation" in after
    assert "fails the check for curvature" in text_of(both("show", file, "a", "m", "y"))
    assert "passes the check for curvature" in text_of(both("show", file, "p", "q", "r"))
    assert [row["variable_1"] for row in both.json(file, "--table", "effects") if row["doubtful"]] == ["a"]
    assert [effect["variables"] for effect in both.json(file)["effects"] if effect["doubtful"]] == [["a", "m", "y"]]


def test_a_doubtful_effect_adds_no_centrality_and_marks_the_edges_that_it_moves(both):
    central = {row["variable"]: row["moderator"] for row in both.json("model.h5", "--table", "centrality")}
    assert central["m"] == 0 and central["q"] > 0
    assert "doubtful" in text_of(both("condition", "model.h5", "--at", "m=1sd,q=1sd", "-o", "at.h5"))
    assert [effect["variables"] for effect in both.json("at.h5")["effects"] if effect["doubtful"]] == [["a", "y"]]
    assert "doubtful" in text_of(both("condition", "model.h5", "--by", "m", "-o", "by.h5"))
    assert all(row["doubtful"] for row in both.json("by.h5", "--table", "differences"))


@pytest.mark.parametrize("options", [["--kind", kind] for kind in ("network", "nodewise", "intervals", "curve")] +
                         [["--by", "m"]], ids=str)
def test_pictures_mark_a_doubtful_effect(both, options):
    both("plot", "model.h5", *options, "-o", "picture.svg")
    assert "Doubtful: " in (both.folder / "picture.svg").read_text()


@pytest.mark.parametrize("options", [["--rule", "or"], ["--select", "none"], ["--sequential", "--rule", "or"]], ids=str)
def test_show_checks_the_effects_of_any_estimator(both, options):
    assert "doubtful" not in fit(both, *options, file="other.h5")["a m y"]
    assert "fails the check" in text_of(both("show", "other.h5", "a", "m", "y"))
    assert "passes the check" in text_of(both("show", "other.h5", "p", "q", "r"))


def test_the_check_says_when_it_lacks_the_rows(both):
    fit(both, "--no-store-data", file="bare.h5")
    assert "needs the rows" in text_of(both("show", "bare.h5", "p", "q", "r"))


@pytest.mark.parametrize("options", [[], ["--fdr", 0.4], ["--combine", "mean"], ["--combine", "geometric"]], ids=str)
def test_every_finding_among_related_items_has_a_sign_and_an_interval_that_agrees(mnm, options):
    random = np.random.default_rng(5)
    latent = random.standard_normal((1500, 3)) @ random.uniform(-0.4, 0.9, (3, 24)) + random.standard_normal((1500, 24))
    write(mnm, **numbered(np.digitize(latent, [0, 0.8, 1.6])))
    effects = fit(mnm, "--select", "fdr", *options)
    assert len(effects) > 40
    for effect in effects.values():
        lower, upper = effect["interval"]
        assert effect["sign"] * lower > 0 and effect["sign"] * upper > 0
        assert len(effect["variables"]) == 3 or not effect["conflict"]
        z = norm.ppf(0.975) * abs(lower + upper) / (upper - lower)
        assert effect["p_value"] >= 2 * norm.sf(z) * (1 - 1e-6)


def test_replicates_of_tests_find_no_more_than_the_sample(mnm):
    random = np.random.default_rng(6)
    noise = numbered(random.standard_normal((400, 10)))
    write(mnm, **noise)
    assert not fit(mnm, "--select", "fdr")
    mnm("bootstrap", "model.h5", "--replicates", 40, "-o", "boot.h5")
    assert not mnm.json("boot.h5")["effects"]

    write(mnm, **noise, **moderated(random, 400))
    effects = fit(mnm, "--select", "fdr")
    mnm("condition", "model.h5", "--at", "q=1sd", "-o", "at.h5")
    for file in ("at.h5", "model.h5"):
        mnm("bootstrap", file, "--replicates", 100, "-o", "boot.h5")
        boot = mnm.json("boot.h5")
        for row in boot["effects"] + [row for row in boot["centrality"] if row["value"] is not None]:
            assert row["interval"][0] <= row.get("weight", row.get("value")) <= row["interval"][1]
    assert {" ".join(effect["variables"]) for effect in boot["effects"]} == set(effects)
    pair = next(effect for effect in boot["effects"] if effect["variables"] == ["p", "r"])
    assert pair["interval"][1] == pytest.approx(effects["p r"]["interval"][1], abs=0.04)


def test_mixed_scales_are_named_where_they_stand_side_by_side(mnm):
    a, e1, e2 = np.random.default_rng(7).standard_normal((3, 600))
    sex = np.arange(600) % 2
    write(mnm, a=a, b=0.4 * a + e1, c=0.8 * sex + e2, sex=sex)

    def views(*options):
        fit(mnm, "--categorical", "sex", "--moderators", "none", *options)
        texts, tables = [mnm("show", "model.h5").stdout], ("effects", "adjacency", "centrality")
        texts += [mnm("export", "model.h5", "--table", table).stderr for table in tables]
        for command in (["plot", "-o", "view.svg"], ["plot", "--kind", "centrality", "-o", "view.svg"],
                        ["report", "-o", "view.html"]):
            mnm(command[0], "model.h5", *command[1:])
            texts.append((mnm.folder / command[-1]).read_text())
        return ["Effects with a binary" in text for text in texts]

    assert all(views())
    assert views("--exogenous", "sex") == [True, True, True, False, True, False, True]
    assert not any(views("--columns", "c,sex"))


def test_a_path_that_selects_nothing_out_brings_a_warning(mnm):
    random = np.random.default_rng(8)
    latent = random.standard_normal((800, 1)) + random.standard_normal((800, 4))
    write(mnm, **numbered(np.digitize(latent, [-1.2, -0.6, 0, 0.6, 1.2])))
    plain = ["fit", "data.csv", "--moderators", "none", "-o", "model.h5"]
    warning = text_of(mnm(*plain, "--categorical", "*"))
    assert "far end of its path" in warning and "as numbers" in warning
    # As numbers the path ends too, but three true terms are no noise.
    assert "far end" not in text_of(mnm(*plain))
