"""Pictures put moderation first, and stay legible: excerpts, stress, names, greys and layouts."""
import json
import math
import re
import xml.etree.ElementTree as ElementTree

import numpy as np
import pytest

from diaries import OCCASIONS
from picture_data import moderated, write_csv

SVG = "{http://www.w3.org/2000/svg}"
QUESTIONS = ["I am indifferent to the feelings of other people", "I am indifferent to the feelings of my family",
             "Q3. I know how to comfort others", "sad", "age"]


@pytest.fixture(scope="module")
def run(module_mnm):
    """Twelve items that are all related, and a moderation effect that is weaker than most of their pairs."""
    mnm = module_mnm
    random = np.random.default_rng(1)
    x = random.normal(size=(13, 12000))
    x[:12] += 2 * random.normal(size=12000)
    x[1] += 0.045 * x[12] * x[0]
    write_csv(mnm.folder / "dense.csv", dict(zip("abcdefghijklm", x.round(4))))
    mnm("fit", "dense.csv", "--triple", "a,b,m", "--select", "fdr", "-o", "dense.h5")
    write_csv(mnm.folder / "items.csv", moderated(QUESTIONS))
    (mnm.folder / "book.csv").write_text("name,text,group\nsad,I feel <blue>,Mood\n")
    mnm("fit", "items.csv", "--codebook", "book.csv", "--moderators", "age", "-o", "items.h5")
    return mnm


def draw(mnm, *args):
    mnm("plot", *args, "-o", "out.svg")
    return ElementTree.parse(mnm.folder / "out.svg").getroot()


def texts(picture):
    return [text.text for text in picture.iter(SVG + "text")]


def groups(picture, kind):
    return [group for group in picture.iter(SVG + "g") if group.get("class") == kind]


def lines(picture):
    return [(group.get("data-variables"), group.find(SVG + "polyline")) for group in groups(picture, "effect")]


def places(picture):
    return {(node.get("data-variable"), float(node[0].get("cx")), float(node[0].get("cy")))
            for node in groups(picture, "node")}


def test_no_excerpt_drops_moderation_for_pairs(run):
    *pairs, triple = (abs(effect["weight"]) for effect in run.json("dense.h5")["effects"])
    assert sum(weight > triple for weight in pairs) > 50
    for top in ([], ["--top", 3]):
        shown = texts(draw(run, "dense.h5", "--kind", "intervals", *top))
        assert shown.index("a – b – m") < shown.index("Pairwise effects")
    assert sorted(len(key.split()) for key, _ in lines(draw(run, "dense.h5", "--top", 3))) == [2, 2, 2, 3]
    assert len(lines(draw(run, "dense.h5", "--min-weight", 0.09))) == 1 + sum(weight >= 0.09 for weight in pairs)
    assert [key for key, _ in lines(draw(run, "dense.h5", "--by", "m", "--min-weight", 1))] == ["0 1"] * 3


def test_the_effects_that_levels_share_keep_their_moderation(run):
    run("condition", "dense.h5", "--by", "c", "-o", "levels.h5")
    assert "a - b - m" in run("show", "levels.h5", "--top", 1).stdout


def test_weak_edges_fade_but_moderation_does_not(run):
    drawn = dict(lines(draw(run, "dense.h5")))
    assert drawn.pop("0 1 12").get("stroke-opacity") is None
    by_width = sorted(drawn.values(), key=lambda line: float(line.get("stroke-width")))
    assert float(by_width[0].get("stroke-opacity")) < float(by_width[-1].get("stroke-opacity", 1))


def test_only_what_changes_has_colour(run):
    drawn = lines(draw(run, "dense.h5", "--by", "m"))
    assert {line.get("stroke") for key, line in drawn if key == "0 1"} == {"#0072b2"}
    assert {line.get("stroke") for key, line in drawn if key != "0 1"} == {"#b8bec5"}


def test_long_names_and_item_texts_go_to_the_legend(run):
    run("compare", "items.csv", "--codebook", "book.csv", "--method", "fgl", "--split", "age", "-o", "fgl.h5")
    for result in ("items.h5", "fgl.h5"):
        picture = draw(run, result)
        assert [texts(node) for node in groups(picture, "node")[:4]] == [["1"], ["2"], ["Q3"], ["sad"]]
        assert all(words in " ".join(texts(picture)) for words in [*QUESTIONS[:3], "Mood sad I feel <blue>"])
    picture = draw(run, "items.h5", "--node-label", "1=a=b", "--node-text", "age=In years", "--node-group", "Own=4")
    assert texts(groups(picture, "node")[0]) == ["a=b"]
    assert {"In years", "Own"} <= set(texts(picture)) and "Mood" not in texts(picture)
    picture = draw(run, "items.h5", "--node-label", "sad=A label that is far too long for any node")
    assert texts(groups(picture, "node")[3]) == ["4"] and "far too long for any node" in " ".join(texts(picture))
    assert "NAME=LABEL" in run.refuses("plot", "items.h5", "--node-label", "sad", "-o", "x.svg")
    assert "Did you mean 'sad'" in run.refuses("plot", "items.h5", "--node-text", "sadd=x", "-o", "x.svg")


@pytest.mark.parametrize("grey", [[], ["--greyscale"]])
def test_groups_look_different_or_are_listed(run, grey):
    picture = draw(run, "dense.h5", *grey, *(f"--node-group=G{v}={v}" for v in range(1, 12)))
    looks = {(node[0].get("fill"), node[0].get("stroke-width")) for node in groups(picture, "node")[:11]}
    assert len(looks) == (9 if grey else 11)
    assert ("G1 a" in " ".join(texts(picture))) == bool(grey)


@pytest.mark.parametrize("args", ["", "--by age", "--kind curve", "--kind scatter"])
def test_greyscale_has_no_colour_and_keeps_text(run, args):
    title = ' fill="#ff0000"'
    picture = draw(run, "items.h5", *args.split(), "--greyscale", "--title", title)
    colours = {element.get(key, "none") for element in picture.iter() for key in ("fill", "stroke")} - {"none"}
    assert len(colours) > 2 and all(re.fullmatch(r"#(..)\1\1", colour) for colour in colours)
    assert title.strip() in " ".join(texts(picture))


def test_a_circle_goes_group_by_group_and_edges_pass_round_its_nodes(run):
    (run.folder / "job.toml").write_text('[[step]]\ncommand = "plot"\nfile = "dense.h5"\nlayout = "circle"\n'
                                         'node-group = ["x=a,c"]\noutput = "circle.svg"\n')
    run("run", "job.toml")
    picture = ElementTree.parse(run.folder / "circle.svg").getroot()
    at = {int(v): (x, y) for v, x, y in places(picture)}
    assert np.ptp([math.hypot(*point) for point in at.values()]) < 2
    assert sorted(at, key=lambda v: math.atan2(at[v][0], -at[v][1]) % math.tau)[:3] == [0, 2, 1]
    radius = float(groups(picture, "node")[0][0].get("r"))
    for key, line in lines(picture)[:-1]:
        path = np.array([point.split(",") for point in line.get("points").split()], dtype=float)
        path = np.concatenate([np.linspace(a, b, 30) for a, b in zip(path, path[1:])])
        assert all(np.hypot(*(path - at[v]).T).min() > radius for v in at if str(v) not in key.split())


def test_a_model_has_one_layout(run):
    layout = places(draw(run, "items.h5"))
    run("condition", "items.h5", "--at", "age=50", "-o", "held.h5")
    for args in ("--by age", "--top 1", "--around sad", "--min-weight 0.3", "--predictability", "--node-group x=1,4"):
        assert places(draw(run, "items.h5", *args.split())) <= layout, args
    assert places(draw(run, "held.h5")) < layout
    draw(run, "items.h5", "--around", "sad", "--save-layout", "layout.json")
    assert len(json.loads((run.folder / "layout.json").read_text())["positions"]) == len(layout)
    run("report", "items.h5", "-o", "report.html")
    pictures = re.findall("<svg .*?</svg>", (run.folder / "report.html").read_text().split("</main>")[0], re.S)
    assert [len(own) for one in pictures if (own := places(ElementTree.fromstring(one))) and own <= layout] == [5, 4]


def test_a_diary_has_one_layout_and_keeps_moderation_over_time(mnm, root):
    fit = ("fit", root / "tests/portable/esm_planted.csv", *OCCASIONS, "--lags", 1, "--threads", 1)
    mnm(*fit, "-o", "lagged.h5")
    mnm("bootstrap", "lagged.h5", "--replicates", 2, "-o", "boot.h5")
    layout = places(draw(mnm, "lagged.h5"))
    for args in ("lagged.h5 --kind networks", "lagged.h5 --network contemporaneous", "boot.h5 --kind network"):
        assert places(draw(mnm, *args.split())) <= layout, args
    mnm(*fit, "--time", "day", "--bandwidth", 0.4, "--points", 3, "-o", "series.h5")
    assert places(draw(mnm, "series.h5", "--at-time", 0)) == places(draw(mnm, "series.h5", "--kind", "networks"))
    assert ["×" in text for text in texts(draw(mnm, "series.h5", "--top", 1)) if "→" in text] == [True, False]
