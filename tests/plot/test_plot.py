"""mnm plot: every kind of picture, format and refusal."""
import json
import re
import shutil
import struct
import subprocess
import xml.etree.ElementTree as ElementTree
import zlib

import pytest

from picture_data import AWKWARD, conflicting, mixed, moderated, write_csv

SVG = "{http://www.w3.org/2000/svg}"
NAMES = [*AWKWARD, "plain", "age"]


@pytest.fixture(scope="module")
def run(module_mnm, root):
    """The program, in a folder with a result of every kind."""
    mnm = module_mnm
    write_csv(mnm.folder / "data.csv", moderated(NAMES))
    mnm("fit", "data.csv", "--moderators", "age", "-o", "model.h5")
    mnm("fit", "data.csv", "--moderators", "none", "--no-store-data", "-o", "bare.h5")
    mnm("fit", "data.csv", "--select", "fdr", "-o", "fdr.h5")
    mnm("condition", "model.h5", "--at", "age=50", "-o", "held.h5")
    mnm("condition", "model.h5", "--by", "age", "-o", "levels.h5")
    mnm("bootstrap", "model.h5", "--replicates", 40, "-o", "boot.h5")
    mnm("bootstrap", "model.h5", "--replicates", 40, "--drop-cases", "-o", "drop.h5")
    mnm("compare", "data.csv", "--method", "nct", "--split", "age", "--permutations", 50, "-o", "nct.h5")
    mnm("compare", "data.csv", "--method", "fgl", "--split", "age", "-o", "fgl.h5")
    mnm("study", "--methods", "MNM1,MNM3", "--sizes", "92,280", "--replications", 2, "-o", "study.h5")
    mnm("power", root / "jobs/models/paper.toml", "--sizes", "100,400", "--replications", 5, "-o", "power.h5")
    return mnm


def draw(mnm, *args):
    mnm("plot", *args, "-o", "out.svg")
    assert not re.search(r"\b(nan|inf)\b", (mnm.folder / "out.svg").read_text())
    return ElementTree.parse(mnm.folder / "out.svg").getroot()


def texts(picture):
    return [text.text for text in picture.iter(SVG + "text")]


def words(picture):
    return " ".join(texts(picture))


def groups(picture, kind):
    return [group for group in picture.iter(SVG + "g") if group.get("class") == kind]


@pytest.mark.parametrize("args, description, expected", [
    ("model.h5", "Network", NAMES),
    ("model.h5 --kind factors", "Factor graph", NAMES),
    ("model.h5 --kind nodewise", "Nodewise factor graph", NAMES),
    ("model.h5 --by age", "Networks side by side", AWKWARD),
    ("levels.h5", "Networks side by side", AWKWARD),
    ("held.h5", "Network", ["Conditioned on age = 50"]),
    ("model.h5 --kind curve", "Strength against the moderator", ["</script> – R&D", "age"]),
    ("boot.h5 --variables 1,2", "Strength against the moderator", ["95% of 40 bootstrap replicates"]),
    ("model.h5 --variables 1,2 --by plain", "Strength against the moderator", ["does not change"]),
    ("model.h5 --kind centrality", "Centrality", NAMES),
    ("model.h5 --kind histograms", "Histograms", NAMES),
    ("model.h5 --kind scatter --variables 1,2,3", "Conditional scatter plots", AWKWARD[:3]),
    ("boot.h5", "Bootstrap intervals", ["</script> – R&D – age", "100%"]),
    ("fdr.h5 --kind intervals", "Confidence intervals", ["</script> – R&D – age", "< 0.001"]),
    ("drop.h5", "Stability as cases are dropped", ["CS = "]),
    ("nct.h5", "Networks side by side", AWKWARD),
    ("fgl.h5 --kind differences", "Edges in both groups", ["</script> – R&D", "age ≥ "]),
    ("nct.h5 --kind permutations", "Permutation tests", ["Structure: p"]),
    ("study.h5", "Recovery", ["MNM1", "MNM3", "Sensitivity"]),
    ("study.h5 --kind errors", "Errors", ["False discovery share"]),
    ("power.h5", "Power and precision", ["V1 – V12 – V13"]),
])
def test_every_kind_is_svg_with_names_as_typed(run, args, description, expected):
    picture = draw(run, *args.split())
    assert picture.get("aria-label") == description
    for text in expected:
        assert text in words(picture)


def test_lines_show_the_sign_and_size_of_each_effect(run):
    effects = {tuple(effect["variables"]): effect["weight"] for effect in run.json("model.h5")["effects"]}
    lines = {tuple(NAMES[int(v)] for v in group.get("data-variables").split()): group.findall(SVG + "polyline")
             for group in groups(draw(run, "model.h5"), "effect")}
    assert lines.keys() == effects.keys() and min(effects.values()) < 0
    for variables, weight in effects.items():
        assert len(lines[variables]) == (1 if len(variables) == 2 else 3)
        assert (lines[variables][0].get("stroke-dasharray") is not None) == (weight < 0)
    by_size = sorted(effects, key=lambda variables: abs(effects[variables]))
    widths = [float(lines[variables][0].get("stroke-width")) for variables in by_size]
    assert widths == sorted(widths) and widths[0] < widths[-1]


def test_panels_share_a_layout_and_carry_the_conditioned_weights(run):
    picture = draw(run, "model.h5", "--by", "age", "--values", "30,50")
    circles = [node.find(SVG + "circle").attrib for node in groups(picture, "node")]
    assert circles[:len(NAMES) - 1] == circles[len(NAMES) - 1:]
    weight = next(e["weight"] for e in run.json("held.h5")["effects"] if e["variables"] == NAMES[:2])
    assert f"{weight:.2f}" in texts(picture)


def test_a_sign_conflict_is_never_hidden(mnm):
    write_csv(mnm.folder / "data.csv", conflicting())
    mnm("fit", "data.csv", "-o", "model.h5")
    mnm("bootstrap", "model.h5", "--replicates", 10, "-o", "boot.h5")
    effect = mnm.json("model.h5")["effects"][-1]
    assert effect["conflict"]
    for kind in ("network", "factors", "nodewise", "curve", "intervals", "scatter"):
        text = words(draw(mnm, "boot.h5", "--kind", kind)).replace("−", "-")
        assert "Sign conflict in x – y – z" in text
        assert all(f"{value:.3f}" in text for value in effect["nodewise"])


def test_categories_keep_their_labels(mnm):
    write_csv(mnm.folder / "data.csv", mixed())
    mnm("fit", "data.csv", "--moderators", "site", "-o", "model.h5")
    assert "no sign" in texts(draw(mnm, "model.h5", "--predictability"))
    assert {"site = <i>", "site = R&D", "site = 東"} <= set(texts(draw(mnm, "model.h5", "--by", "site")))
    assert {"<i>", "R&D", "東"} <= set(texts(draw(mnm, "model.h5", "--variables", "a,b")))
    scatter = texts(draw(mnm, "model.h5", "--kind", "scatter", "--variables", "a,b,site"))
    assert sum(text.startswith("slope") for text in scatter) == 3  # Only of a and b, within each site.


def test_an_excerpt_says_what_it_leaves_out(run):
    picture = draw(run, "model.h5", "--top", 2)
    assert len(groups(picture, "effect")) == 4
    assert "Showing 2 moderation effects and the 2 strongest pairwise effects. Left out:" in words(picture)
    picture = draw(run, "model.h5", "--around", "R&D")
    assert all("1" in group.get("data-variables").split() for group in groups(picture, "effect"))
    assert "of R&D. Left out:" in words(picture)


def test_a_centrality_that_no_shown_variable_has_gets_no_panel(mnm):
    data = moderated("abcdm", rows=2000)
    twin = moderated("vwxyz", rows=2000, seed=2)
    write_csv(mnm.folder / "data.csv", {"a": data["a"], "b": data["b"], "d": data["d"], "x": twin["x"],
                                        "twin": twin["x"] + 0.2 * twin["v"]})
    mnm("fit", "data.csv", "--moderators", "none", "-o", "model.h5")
    assert "Closeness" in texts(draw(mnm, "model.h5", "--kind", "centrality"))
    assert "Closeness" not in texts(draw(mnm, "model.h5", "--kind", "centrality", "--top", 2))


def test_groups_rings_and_title_reach_the_legend(run):
    picture = draw(run, "model.h5", "--node-group", "A & B=1,2", "--node-group", "rest=plain", "--predictability",
                   "--title", "<Title>")
    assert {"A & B", "rest", "predictability", "<Title>"} <= set(texts(picture))
    assert len({node.findall(SVG + "circle")[-1].get("fill") for node in groups(picture, "node")}) == 3


def test_a_layout_is_repeatable_and_can_be_saved_and_edited(run):
    first = ElementTree.tostring(draw(run, "model.h5", "--save-layout", "layout.json"))
    assert ElementTree.tostring(draw(run, "model.h5")) == first
    assert ElementTree.tostring(draw(run, "model.h5", "--layout", "layout.json")) == first
    layout = json.loads((run.folder / "layout.json").read_text())
    assert layout["format_version"] == 1
    layout["positions"][0].update(x=-321, y=5)
    (run.folder / "layout.json").write_text(json.dumps(layout))
    assert groups(draw(run, "fdr.h5", "--layout", "layout.json"), "node")[0].find(SVG + "circle").get("cx") == "-321.0"


@pytest.mark.parametrize("content, cause", [
    ("", "is empty"),
    ("x,y", "is not JSON"),
    ('{"positions": [\n{"name": "age", "x": NaN, "y": 1}]}', "in line 2"),
    ('{"positions": [{"name": "age", "x": 1e999, "y": 1}]}', "too large"),
    ('{"positions": [{"name": "age", "x": 1, "y": 1}, {"name": "age", "x": 2, "y": 1}]}', "two positions for 'age'"),
    ('{"positions": [{"name": "age ", "x": 1, "y": 1}]}', 'no variables: "age "'),
    ('{"positions": []}', "no position for '</script>'"),
    ('{"positions": [3]}', 'no "name" in position 1'),
    ('{"positions": [{"name": "age", "x": "1", "y": 1}]}', 'a number "x"'),
    ('{"format_version": 2, "positions": []}', "format"),
])
def test_a_bad_layout_is_explained(run, content, cause):
    (run.folder / "bad.json").write_text(content)
    assert cause in run.refuses("plot", "model.h5", "--layout", "bad.json", "-o", "out.svg")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_layout_is_read_as_editors_save_it(mnm, encoding):
    write_csv(mnm.folder / "data.csv", moderated(["Ängste", "müde", "c", "d", "e"]))
    mnm("fit", "data.csv", "-o", "model.h5")
    first = ElementTree.tostring(draw(mnm, "model.h5", "--save-layout", "layout.json"))
    layout = mnm.folder / "layout.json"
    layout.write_bytes(("// Figure 1\n" + layout.read_text("utf-8")).replace("\n", "\r\n").encode(encoding))
    assert ElementTree.tostring(draw(mnm, "model.h5", "--layout", "layout.json")) == first


def test_graphml_holds_every_effect(run):
    networkx = pytest.importorskip("networkx")
    run("plot", "model.h5", "-o", "graph.graphml")
    graph = networkx.read_graphml(run.folder / "graph.graphml")
    found = {}
    for a, b, edge in graph.edges(data=True):
        hub = next((node for node in (a, b) if graph.nodes[node]["kind"] == "moderation"), None)
        found[frozenset(graph.nodes[node]["label"] for node in (graph[hub] if hub else (a, b)))] = edge["weight"]
    assert found == {frozenset(effect["variables"]): effect["weight"] for effect in run.json("model.h5")["effects"]}
    run("plot", "model.h5", "--kind", "nodewise", "-o", "graph.graphml")
    assert networkx.read_graphml(run.folder / "graph.graphml").is_directed()


def render(mnm, *args):
    done = subprocess.run(mnm.command("plot", *args), cwd=mnm.folder, capture_output=True, text=True)
    if done.returncode == 2 and "Or write the picture as .svg" in done.stderr:
        pytest.skip("no renderer for PNG and PDF")
    assert done.returncode == 0, done.stderr
    return (mnm.folder / args[-1]).read_bytes()


def test_png_has_and_states_the_resolution(run):
    png = render(run, "model.h5", "--dpi", 192, "-o", "out.png")
    assert struct.unpack(">I", png[16:20])[0] == 2 * int(draw(run, "model.h5").get("width"))
    assert png[37:50] == b"pHYs" + struct.pack(">IIB", 7559, 7559, 1)
    assert png[50:54] == struct.pack(">I", zlib.crc32(png[37:50]))


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext")
def test_pdf_has_real_text(run):
    pdf = render(run, "model.h5", "-o", "out.pdf")
    text = subprocess.run(["pdftotext", "-", "-"], input=pdf, capture_output=True, check=True).stdout.decode()
    assert all(name in text for name in AWKWARD[:3])


@pytest.mark.parametrize("args, cause", [
    ("model.h5 --kind power", "does not suit 'model.h5'"),
    ("model.h5 --kind intervals", "mnm bootstrap"),
    ("boot.h5 --kind stability", "--drop-cases"),
    ("fgl.h5 --kind permutations", "--method nct"),
    ("nct.h5 --by plain", "Choose from age"),
    ("model.h5 --kind centrality --edge-labels", "--edge-labels does not apply"),
    ("model.h5 --around plane", "Did you mean 'plain'?"),
    ("model.h5 --by age --around age", "--around"),
    ("model.h5 --variables 1,2 --by 2", "a pair and a third"),
    ("model.h5 --kind scatter --variables 1,2", "three variables"),
    ("model.h5 --node-group plain", "LABEL=NAMES"),
    ("model.h5 --node-group a=1,2 --node-group b=2", "'R&D' is in both"),
    ("model.h5 --dpi 100", "only to .png"),
    ("model.h5 --save-layout refused.svg", "--save-layout"),
    ("held.h5 --by age", "conditioned on age"),
    ("held.h5 --predictability", "fitted model"),
    ("bare.h5 --kind histograms", "--no-store-data"),
    ("bare.h5 --kind curve", "no moderation effect"),
    ("bare.h5 --kind conditioned", "--by"),
    ("bare.h5 boot.h5", "different models"),
    ("boot.h5 boot.h5", "a second bootstrap"),
    ("model.h5 nct.h5", "Give it alone"),
])
def test_refusals_name_the_cause(run, args, cause):
    assert cause in run.refuses("plot", *args.split(), "-o", "refused.svg")
    assert not (run.folder / "refused.svg").exists()


def test_the_name_of_the_output_must_suit(run):
    assert ".svg, .png, .pdf or .graphml" in run.refuses("plot", "model.h5", "-o", "out.jpg")
    assert "one network" in run.refuses("plot", "nct.h5", "-o", "out.graphml")
    assert ".html" in run.refuses("report", "model.h5", "-o", "out.pdf")
