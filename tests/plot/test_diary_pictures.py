"""Pictures of lagged and time-varying models."""
import math
import xml.etree.ElementTree as ElementTree

import pytest

from diaries import OCCASIONS

SVG = "{http://www.w3.org/2000/svg}"
GRAPHML = "{http://graphml.graphdrawing.org/xmlns}"


@pytest.fixture(scope="module")
def fitted(module_mnm, root):
    data = root / "tests" / "portable" / "esm_planted.csv"
    module_mnm("fit", data, *OCCASIONS, "--lags", "1,2", "--threads", 1, "-o", "lagged.h5")
    module_mnm("fit", data, *OCCASIONS, "--lags", 1, "--time", "day", "--bandwidth", 0.4, "--points", 5, "--threads", 1,
               "-o", "series.h5")
    return module_mnm


def picture(mnm, *args):
    mnm("plot", *args, "-o", "picture.svg")
    return ElementTree.parse(mnm.folder / "picture.svg").getroot()


def groups(svg, kind):
    return [group for group in svg.iter(SVG + "g") if group.get("class") == kind]


def texts(svg):
    return [text.text for text in svg.iter(SVG + "text")]


def arrow_name(effect, lags=True):
    return f"{' × '.join(effect['variables'])} → {effect['response']}" + (f" (lag {effect['lag']})" if lags else "")


def weights(effects):
    pairs = (group.find(SVG + "title").text.replace("−", "-").split(": ") for group in effects)
    return {name: float(weight) for name, weight in pairs}


def test_every_effect_has_one_head_which_touches_its_response(fitted):
    svg = picture(fitted, "lagged.h5")
    effects = {arrow_name(effect): effect for effect in fitted.json("lagged.h5")["effects"]}
    nodes = {group.find(SVG + "text").text: group.find(SVG + "circle") for group in groups(svg, "node")}
    assert sorted(nodes) == ["a", "b", "c", "d", "e", "trait"]
    assert {"a → a (lag 1)", "a × c → b (lag 1)", "d → e (lag 2)"} <= set(effects)
    assert weights(groups(svg, "effect")) == pytest.approx({n: e["weight"] for n, e in effects.items()}, abs=5e-4)
    for group in groups(svg, "effect"):
        effect = effects[group.find(SVG + "title").text.split(": ")[0]]
        tip = map(float, group.find(SVG + "polygon").get("points").split()[0].split(","))
        x, y, radius = (float(nodes[effect["response"]].get(key)) for key in ("cx", "cy", "r"))
        assert math.dist(tip, (x, y)) == pytest.approx(radius + 1, abs=0.3)
        assert texts(group) == (["2"] if effect["lag"] == 2 else [])


def test_graphml_runs_from_predictors_to_responses(fitted):
    fitted("plot", "lagged.h5", "-o", "graph.graphml")
    graph = ElementTree.parse(fitted.folder / "graph.graphml").getroot().find(GRAPHML + "graph")
    labels = {node.get("id"): node[0].text for node in graph.iter(GRAPHML + "node")}
    edges = {(labels[edge.get("source")], labels[edge.get("target")], edge[-1].text)
             for edge in graph.iter(GRAPHML + "edge")}
    product = "a × c → b (lag 1)"
    assert graph.get("edgedefault") == "directed"
    assert {("a", "a", "1"), ("a", "b", "1"), ("d", "e", "2"), ("a", product, "1"), ("c", product, "1"),
            (product, "b", "1")} <= edges
    assert ("b", "a", "1") not in edges


def test_the_three_networks_share_their_positions(fitted):
    svg = picture(fitted, "lagged.h5", "--kind", "networks")
    assert {"Temporal network", "Contemporaneous network", "Between-person network"} <= set(texts(svg))
    places = [(group.get("data-variable"), group[0].get("cx"), group[0].get("cy")) for group in groups(svg, "node")]
    assert len(places) == 18 and places[:6] == places[6:12] == places[12:]


def test_a_moderator_is_held_at_every_lag(fitted):
    drawn = weights(groups(picture(fitted, "lagged.h5", "--by", "c", "--values", "1sd"), "effect"))
    effects = {arrow_name(effect): effect for effect in fitted.json("lagged.h5")["effects"]}
    expected = effects["a → b (lag 1)"]["weight"] + effects["a × c → b (lag 1)"]["slope"]
    assert drawn["a → b (lag 1)"] == pytest.approx(expected, abs=5e-4)
    assert not any(name.startswith("c ") for name in drawn)


def test_curves_and_excerpts_follow_the_direction(fitted):
    assert "a → b (lag 1)" in texts(picture(fitted, "lagged.h5", "--variables", "a,b"))
    assert "no such moderation" in fitted.refuses("plot", "lagged.h5", "--variables", "b,a", "-o", "x.svg")
    assert "a → a (lag 2)" in texts(picture(fitted, "lagged.h5", "--variables", "a,a", "--by", "c"))
    around = weights(groups(picture(fitted, "lagged.h5", "--around", "a"), "effect"))
    assert set(around) == {"a → a (lag 1)", "a → b (lag 1)", "a × c → b (lag 1)"}
    assert {"In-strength", "Out-strength"} <= set(texts(picture(fitted, "lagged.h5", "--kind", "centrality")))


def test_a_series_has_effects_against_time_and_networks_at_times(fitted):
    series = fitted.json("series.h5")["series"]
    names = {arrow_name(effect, False) for model in series for effect in model["effects"]}
    assert names <= set(texts(picture(fitted, "series.h5", "--top", 100)))
    expected = pytest.approx({arrow_name(effect, False): effect["weight"] for effect in series[1]["effects"]}, abs=5e-4)
    assert weights(groups(picture(fitted, "series.h5", "--values", 0.25), "effect")) == expected
    assert weights(groups(picture(fitted, "series.h5", "--at-time", 0.25), "effect")) == expected


@pytest.mark.parametrize("args, reason", [
    ("lagged.h5 --kind nodewise", "only one regression"),
    ("lagged.h5 --kind factors", "only one regression"),
    ("lagged.h5 --variables a,trait", "nothing predicts 'trait'"),
    ("lagged.h5 --variables a,b --by a", "the predictor itself"),
    ("lagged.h5 --network between --kind networks", "only one"),
    ("lagged.h5 --network contemporaneous --kind histograms", "residuals"),
    ("lagged.h5 --at-time 0.5", "no time-varying model"),
    ("series.h5 --by c", "--at-time"),
    ("series.h5 --values 2", "is no time"),
    ("series.h5 --at-time 0 --predictability", "one time"),
])
def test_a_picture_that_would_mislead_is_refused(fitted, args, reason):
    assert reason in fitted.refuses("plot", *args.split(), "-o", "x.svg")


@pytest.mark.parametrize("part", ["lagged.h5", "lagged.h5 --network between", "series.h5 --at-time 1"])
def test_the_rows_are_those_of_the_regressions(fitted, part):
    words = " ".join(texts(picture(fitted, *part.split(), "--kind", "scatter", "--variables", "a,c,b")))
    assert "person's mean" in words
    assert "[t-" not in " ".join(texts(picture(fitted, *part.split(), "--kind", "histograms")))


def test_stability_names_the_units_that_were_dropped(mnm, root):
    mnm("simulate", root / "jobs/models/diary.toml", "--people", 24, "--days", 4, "--beeps", 5, "-o", "people.csv")
    mnm("fit", "people.csv", "--person", "person", "--day", "day", "--beep", "beep", "--lags", 1, "-o", "people.h5")
    mnm("bootstrap", "people.h5", "--drop-cases", "--replicates", 20, "-o", "stability.h5")
    mnm("plot", "stability.h5", "-o", "stability.svg")
    assert "People dropped (%)" in (mnm.folder / "stability.svg").read_text()
