"""--select fdr and --hierarchy against plain references, and every added estimator through the other commands."""
from itertools import combinations

import h5py
import numpy as np
import pytest
from scipy.stats import norm

from plain_fdr import Plain


def sample(types, rows, seed):
    """The third column moderates the first two, which are linked; the fourth moderates the third and fifth, which are
    not. Errors are skewed, and their variance is uneven."""
    random = np.random.default_rng(seed)
    x = random.standard_normal((rows, len(types)))
    x[:, 0] = (random.gamma(4, 0.5, rows) - 2) * (1 + 0.3 * (x[:, 4] > 0)) + x[:, 1] * (0.7 + 0.45 * x[:, 2])
    x[:, 4] += 0.5 * x[:, 2] * x[:, 3]
    x[:, -1] += 0.7 * x[:, 3]
    cuts = {"2": [0.2], "3": [-0.4, 0.5], "p": [-0.5, 0.3, 1, 1.6, 2.2]}
    return np.column_stack([np.digitize(v, cuts[kind]) if kind in cuts else v for v, kind in zip(x.T, types)])


def write(mnm, values, types, **more):
    """Writes data.csv, and returns the arguments that read it."""
    names = [f"V{j}" for j in range(len(types))]
    np.savetxt(mnm.folder / "data.csv", np.column_stack([values, *more.values()]), "%.17g", ",",
               header=",".join(names + list(more)), comments="")
    arguments = ["data.csv"]
    for flag, kinds in (("--categorical", "23"), ("--count", "p")):
        if chosen := [name for name, kind in zip(names, types) if kind in kinds]:
            arguments += [flag, ",".join(chosen)]
    return arguments


def plain_of(values, types, *more):
    return Plain(values, types.replace("2", "c").replace("3", "c"), *more)


def fit(mnm, *arguments):
    mnm("fit", *arguments, "-o", "model.h5")
    return {tuple(int(name[1:]) for name in effect["variables"]): effect for effect in mnm.json("model.h5")["effects"]}


def fitted_effects(mnm, nodes):
    """Those with a coefficient in the latest model, kept or not."""
    with h5py.File(mnm.folder / "model.h5") as file:
        rows = zip(*(file["coefficients"][name][:] for name in ("node", "variable_1", "variable_2")))
        return {tuple(sorted(int(v) for v in row if v >= 0)) for row in rows if max(row) < nodes}


@pytest.mark.parametrize("types, case", [
    ("gggggg", ""), ("gggggg", "weights and covariates"), ("gggggg", "weak"), ("gggggg", "strong"),
    ("gg3ggg", "listed"), ("gg2ggp", "weights and covariates"), ("g2p2g3", "")])
def test_fdr_equals_the_plain_reference(mnm, types, case):
    values = sample(types, 500, 1)
    triples = list(combinations(range(6), 3))
    more, options = {}, []
    if case == "weights and covariates":
        more = {"w": np.tile([1, 0.4, 2, 0, 1.5], 100), "age": values[:, 3] + np.sin(np.arange(500))}
        options = ["--weights", "w", "--covariates", "age"]
    if case == "listed":
        triples, options = [triple for triple in triples if 2 in triple], ["--moderators", "V2"]
    arguments = write(mnm, values, types, **more) + options
    plain = plain_of(values, types, *more.values())
    needed = {"weak": 1, "strong": 3}.get(case, 0)
    fit(mnm, *arguments)
    shortlist = plain.shortlist(fitted_effects(mnm, 6), triples, 0.1, needed)
    effects = fit(mnm, *arguments, "--select", "fdr", "--fdr", 0.1, *(["--hierarchy", case] if needed else []))
    assert fitted_effects(mnm, 6) == shortlist

    # The intervals have a test of their own, below.
    p_values = {effect: plain.p_value(effect, shortlist) for effect in shortlist}
    for key, effect in effects.items():
        if effect["sign"] != 0:
            z = norm.ppf(0.975) * effect["weight"] / (effect["interval"][1] - effect["weight"])
            p_values[key] = max(p_values[key], 2 * norm.sf(abs(z)))
    doubtful = {key for key, effect in effects.items() if effect["doubtful"]}
    expected = {key: p for key, p in plain.discoveries(p_values, triples, 0.1, needed).items() if key in doubtful}
    expected |= plain.discoveries(p_values | dict.fromkeys(doubtful, 1), triples, 0.1, needed)
    assert ((0, 1, 2) in expected) == (case != "strong")
    assert {key: effect["p_value"] for key, effect in effects.items()} == pytest.approx(expected, rel=1e-5, abs=0)

    nodewise = plain.nodewise(shortlist)
    for key in effects.keys() & nodewise.keys():
        assert effects[key]["nodewise"] == pytest.approx(nodewise[key], abs=1e-7)
        for node, z in zip(key, effects[key]["curvature_z"]):
            if types[node] == "g":
                assert z == pytest.approx(effects[key]["sign"] * plain.curvature_z(key, shortlist, node))


@pytest.mark.parametrize("types, combine", [("gggggg", "magnitude"), ("gg2ggp", "mean"), ("gggggg", "geometric")])
def test_intervals_are_as_wide_as_the_jackknifes(mnm, types, combine):
    rows = 400
    values = sample(types, rows, 2)
    effects = fit(mnm, *write(mnm, values, types), "--select", "fdr", "--combine", combine)
    assert {(0, 1), (0, 1, 2), (2, 3, 4), (3, 5)} <= set(effects)
    fitted = fitted_effects(mnm, 6)
    left_out = [plain_of(np.delete(values, row, axis=0), types).nodewise(fitted) for row in range(rows)]
    for key, effect in effects.items():
        nodewise = np.array([one[key] for one in left_out])
        weights = {"mean": nodewise.mean(axis=1), "magnitude": abs(nodewise).mean(axis=1),
                   "geometric": abs(nodewise).prod(axis=1) ** (1 / len(key))}[combine]
        lower, upper = effect["interval"]
        assert (lower + upper) / 2 == pytest.approx(effect["weight"])
        assert (upper - lower) / 2 == pytest.approx(1.96 * weights.std() * (rows - 1) ** 0.5, rel=0.08), key


def test_a_model_too_wide_to_test_every_candidate_finds_its_effects(mnm):
    values = np.hstack([sample("gggggg", 600, seed) for seed in range(15)])
    effects = fit(mnm, *write(mnm, values, "g" * 90), "--select", "fdr")
    planted = {tuple(v + start for v in effect) for start in range(0, 90, 6)
               for effect in [(0, 1), (3, 5), (0, 1, 2), (2, 3, 4)]}
    assert planted <= set(effects)
    assert len(effects) <= 1.15 * len(planted)


@pytest.mark.parametrize("items", ["skewed", "heavy-tailed"])
def test_unrelated_items_raise_few_false_alarms(mnm, items):
    """Model-based variances alone raise one in about a third of the first kind of runs, and in most of the second."""
    random = np.random.default_rng(5)
    alarms = 0
    for _ in range(30):
        values = (random.choice(4, (300, 13), p=[0.82, 0.1, 0.05, 0.03]) if items == "skewed"
                  else random.standard_normal((800, 13)) / np.sqrt(random.chisquare(6, (800, 1))))
        alarms += any(len(key) == 3 for key in fit(mnm, *write(mnm, values, "g" * 13), "--select", "fdr"))
    assert alarms <= 3


def test_many_skewed_items_of_one_factor_raise_no_flood_of_findings(mnm):
    """Without the empirical null, over 4000 triples pass."""
    random = np.random.default_rng(6)
    latent = (random.standard_normal((1000, 120)) + random.standard_normal((1000, 1))) / np.sqrt(2)
    effects = fit(mnm, *write(mnm, np.digitize(latent, [0, 0.7, 1.3, 1.9]), "g" * 120), "--select", "fdr")
    assert sum(len(key) == 3 for key in effects) <= 2


@pytest.mark.parametrize("option", [["--sequential"], ["--overparameterize"], ["--rule", "or"], ["--threshold", "hw"]])
def test_fdr_refuses_what_it_does_not_cover(mnm, option):
    message = mnm.refuses("fit", *write(mnm, sample("gg3ggg", 100, 1), "gg3ggg"), "--select", "fdr", *option)
    assert option[0] in message and "--select fdr" in message


def plain_hierarchy(mnm, arguments, triples, needed):
    """The definition, carried out with ordinary fits."""
    def admitted(candidates, effects):
        return [t for t in candidates if sum(pair in effects for pair in combinations(t, 2)) >= needed]

    def fit_on(candidates):
        listed = [word for triple in candidates for word in ("--triple", ",".join(f"V{v}" for v in triple))]
        return fit(mnm, *arguments, *(listed or ["--moderators", "none"]))

    triples = admitted(triples, fit_on(triples).keys() | fit_on([]).keys())
    while True:
        effects = fit_on(triples)
        found = [key for key in effects if len(key) == 3]
        if admitted(found, effects) == found:
            return effects
        triples = admitted(triples, effects)


@pytest.mark.parametrize("types", ["gggggg", "gg3ggp"])
@pytest.mark.parametrize("hierarchy, needed", [("weak", 1), ("strong", 3)])
def test_a_hierarchy_equals_its_definition(mnm, types, hierarchy, needed):
    found = set()
    for seed in range(4):
        values = sample(types, 400, seed)
        values[:, :2] += seed * values[:, [2]] * [0.15, -0.08]  # Completes the triangle, by degrees.
        arguments = write(mnm, values, types) + ["--gamma", 0]
        expected = plain_hierarchy(mnm, arguments, list(combinations(range(6), 3)), needed)
        effects = fit(mnm, *arguments, "--hierarchy", hierarchy)
        assert effects == expected
        found |= set(effects)
    assert (0, 1, 2) in found
    assert (2, 3, 4) not in effects or hierarchy == "weak"
    assert (2, 3, 4) in fit(mnm, *arguments)


def test_a_hierarchy_holds_in_each_model_of_a_sequential_search(mnm):
    arguments = write(mnm, sample("gggggg", 500, 1), "gggggg") + ["--hierarchy", "weak"]
    models = [fit(mnm, *arguments, "--moderators", name) for name in ("V2", "V3")]
    pooled = fit(mnm, *arguments, "--moderators", "V2,V3", "--sequential")
    assert (0, 1, 2) in pooled and (2, 3, 4) not in pooled
    assert {key: effect["weight"] for key, effect in pooled.items()} == pytest.approx(
        {key: np.mean([model[key]["weight"] for model in models if key in model]) for key in models[0] | models[1]})


@pytest.mark.parametrize("options", [
    ["--select", "fdr"], ["--hierarchy", "weak"], ["--alpha", 0, "--select", "cv", "--folds", 3],
    ["--moderation-penalty", "0.5,1,2"], ["--covariates", "V5"]], ids=lambda options: options[0])
def test_each_estimator_works_with_the_other_commands(mnm, options):
    arguments = write(mnm, sample("gggg2g", 2000, 1), "gggg2g") + options
    effects = fit(mnm, *arguments)
    assert effects[0, 1, 2]["weight"] > 0.1
    mnm("fit", *arguments, "-o", "ranks.h5", ranks=3)
    assert mnm.json("ranks.h5")["effects"] == list(effects.values())

    def pair_at(value):
        mnm("condition", "model.h5", "--at", f"V2={value}sd", "-o", "fixed.h5")
        return next(effect for effect in mnm.json("fixed.h5")["effects"] if effect["variables"] == ["V0", "V1"])

    assert pair_at(1)["weight"] > pair_at(0)["weight"] + 0.1
    assert pair_at(0)["weight"] == pytest.approx(effects[0, 1]["weight"])
    assert pair_at(1).get("interval") is None

    mnm("bootstrap", "model.h5", "--replicates", 20, "-o", "boot.h5")
    triple = next(effect for effect in mnm.json("boot.h5")["effects"] if effect["variables"] == ["V0", "V1", "V2"])
    assert triple["share"] >= 0.9
    assert triple["interval"][0] < effects[0, 1, 2]["weight"] < triple["interval"][1]

    mnm("report", "model.h5", "-o", "report.html")
    assert f"{effects[0, 1, 2]['weight']:.3f}" in (mnm.folder / "report.html").read_text()
