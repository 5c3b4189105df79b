"""What reviewers ask for: bridge centrality, difference plots, Word tables, and numbers that say something."""
import csv
import io
import re
import shutil
import subprocess
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import h5py
import numpy as np
import pytest

STORE = Path(__file__).resolve().parents[1] / "store"
W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
NAMES = ["a1", "a2", "a3", "b1", "b2", "*p* <&>", "lower"]
GROUP_OF = dict(zip(NAMES, "aaabbc"))
BRIDGES = ["bridge_strength", "bridge_expected_influence"]
GROUPS = ["--node-group", "a=1:3", "--node-group", "b=4,5", "--node-group", "c=6"]


def save(mnm, file, data, names=NAMES):
    np.savetxt(mnm.folder / file, data, delimiter=",", header=",".join(names), comments="")


@pytest.fixture(scope="module")
def made(module_mnm):
    """A chain of seven variables with signs that alternate, in which the last moderates the first edge."""
    random = np.random.default_rng(5)
    data = random.normal(size=(400, 7))
    data[:, 1] += 0.5 * data[:, 0] * data[:, 6]
    for j in range(1, 7):
        data[:, j] += (-1) ** j * (0.7 - 0.07 * j) * data[:, j - 1]
    save(module_mnm, "data.csv", data)
    module_mnm("fit", "data.csv", "--select", "fdr", "-o", "tested.h5")
    module_mnm("fit", "data.csv", "--rule", "or", "--gamma", 0, "-o", "model.h5")
    module_mnm("bootstrap", "model.h5", "--replicates", 40, "-o", "boot.h5")
    return module_mnm


def rows(mnm, *words):
    return list(csv.DictReader(io.StringIO(mnm("export", *words).stdout)))


def bridges(effects):
    """By variable, the sums of the sizes and of the signed weights of its edges to other groups."""
    sums = {name: np.zeros(2) for name in GROUP_OF}
    for effect in effects:
        ends = effect["variable_1"], effect["variable_2"]
        if not effect["variable_3"] and set(ends) <= set(GROUP_OF) and GROUP_OF[ends[0]] != GROUP_OF[ends[1]]:
            for end in ends:
                sums[end] += abs(float(effect["weight"])), 0 if effect["sign"] == "0" else float(effect["weight"])
    return sums


def text_of(element):
    return "".join(part.text for part in element.iter(W + "t"))


def word_file(mnm, *words):
    """The body of the document, and the texts of its tables' rows."""
    mnm("export", *words, "-o", "table.docx")
    with zipfile.ZipFile(mnm.folder / "table.docx") as archive:
        body = {name: ElementTree.fromstring(archive.read(name)) for name in archive.namelist()}["word/document.xml"][0]
    for table in body.iter(W + "tbl"):
        for row in table.iter(W + "tr"):
            spanned = sum(int(span.get(W + "val")) - 1 for span in row.iter(W + "gridSpan"))
            assert len(row.findall(W + "tc")) + spanned == len(table.find(W + "tblGrid")) <= 63
    return body, [[text_of(cell) for cell in row.iter(W + "tc")] for row in body.iter(W + "tr")]


def test_bridges_sum_the_edges_to_other_groups(made):
    done = made("export", "model.h5", "--table", "centrality", *GROUPS)
    table = {row["variable"]: row for row in csv.DictReader(io.StringIO(done.stdout))}
    expected = bridges(rows(made, "model.h5"))
    assert expected["b1"][0] > 0.2 and expected["b1"][1] < -0.2
    for name, sums in expected.items():
        assert [float(table[name][key]) for key in BRIDGES] == pytest.approx(sums)
    assert table["lower"]["bridge_strength"] == "" and "without a group (lower)" in done.stderr
    assert "bridge_strength" not in rows(made, "model.h5", "--table", "centrality")[0]
    assert "at least two groups" in made.refuses("export", "model.h5", "--table", "centrality", *GROUPS[:2])
    assert "--table centrality" in made.refuses("export", "model.h5", *GROUPS)
    assert "only a model or a bootstrap" in made.refuses("export", STORE / "format1/nct.h5", *GROUPS)


def test_lagged_bridges_count_influence_from_a_variable(mnm):
    file = STORE / "format2/lagged.h5"
    first, *others = [row["variable"] for row in rows(mnm, file, "--table", "centrality")]
    arrows = [row for row in rows(mnm, file) if not row["variable_2"] and row["response"] != row["variable_1"]]
    groups = ["--node-group", f"a={first}", "--node-group", "b=" + ",".join(others)]
    found = rows(mnm, file, "--table", "centrality", *groups)[0]
    assert float(found["bridge_strength"]) == pytest.approx(float(found["in_strength"]) + float(found["out_strength"]))
    assert float(found["bridge_strength"]) > 0
    assert float(found["bridge_expected_influence"]) == pytest.approx(
        sum(float(row["weight"]) for row in arrows if row["variable_1"] == first and row["response"] in others))


def test_the_bootstrap_has_bridges_for_groups_given_later_or_stored(made):
    with h5py.File(made.folder / "boot.h5") as file:
        tied = file["estimates/tied"][:]
    estimates = [{**row, "sign": "0" if tie else "1"}
                 for row, tie in zip(rows(made, "boot.h5", "--table", "replicates"), tied)]
    each = [bridges([row for row in estimates if row["replicate"] == str(r + 1)]) for r in range(40)]
    table = rows(made, "boot.h5", "--table", "centrality", *GROUPS)
    for place, measure in enumerate(BRIDGES):
        found = next(row for row in table if (row["measure"], row["variable"]) == (measure, "b1"))
        assert [float(found["lower"]), float(found["upper"])] == pytest.approx(
            np.quantile([one["b1"][place] for one in each], [0.025, 0.975]))
    tests = rows(made, "boot.h5", "--table", "centrality_differences", *GROUPS)
    found = next(row for row in tests if list(row.values())[:3] == ["bridge_strength", "a1", "b1"])
    assert float(found["mean"]) == pytest.approx(np.mean([one["a1"][0] - one["b1"][0] for one in each]))

    (made.folder / "codebook.csv").write_text("name,group\n" + "".join(f"{n},{g}\n" for n, g in GROUP_OF.items()))
    made("bootstrap", "data.csv", "--rule", "or", "--gamma", 0, "--codebook", "codebook.csv", "--replicates", 40,
         "-o", "stored.h5")
    assert rows(made, "stored.h5", "--table", "centrality") == table
    assert "Bridge centrality" in made("bootstrap", "model.h5", "--replicates", 3, *GROUPS, "-o", "given.h5").stdout
    assert "Bridge strength" in made("report", "model.h5", "given.h5", "-o", "-").stdout


def test_a_low_cs_is_a_warning(made):
    save(made, "weak.csv", np.random.default_rng(1).normal(size=(60, 7)))
    assert "no effects to keep" in made("bootstrap", "weak.csv", "--drop-cases", "--replicates", 10).stderr
    done = made("bootstrap", "weak.csv", "--select", "none", "--moderators", "none", "--drop-cases",
                "--replicates", 200, *GROUPS, "-o", "weak.h5")
    cs = {row["statistic"]: float(row["cs"]) for row in rows(made, "weak.h5", "--table", "cs")
          if row["constant"] == "FALSE"}
    warning = re.search(r"warning: (The CS coefficient is below 0.25) for (.*)\. The", done.stderr)
    assert "bridge_strength" in cs and len(warning[2].split(", ")) == sum(value < 0.25 for value in cs.values())
    assert warning[1] in made("export", "weak.h5").stderr
    for words in (["show"], ["report", "-o", "-"], ["plot", "-o", "-"]):
        assert warning[1] in made(words[0], "weak.h5", *words[1:]).stdout


@pytest.mark.parametrize("table, options, chosen", [
    ("differences", ["--kind", "differences"], lambda row: True),
    ("centrality_differences", ["--measure", "closeness"], lambda row: row["measure"] == "closeness"),
    ("centrality_differences", ["--kind", "centrality-differences", *GROUPS],
     lambda row: row["measure"][:6] in ("streng", "bridge"))])
def test_a_difference_plot_is_black_where_the_table_differs(made, table, options, chosen):
    tests = rows(made, "boot.h5", "--table", table, *(GROUPS if "--node-group" in options else []))
    picture = ElementTree.fromstring(made("plot", "boot.h5", *options, "-o", "-").stdout)
    black = [box for box in picture.findall(".//{*}rect") if box.get("fill") == "#1f2328"]
    squares = sum(float(box.get("width")) / float(box.get("height")) for box in black)
    assert round(squares) // 2 == sum(row["differs"] == "TRUE" for row in tests if chosen(row)) > 0


def test_difference_plots_say_what_they_need(made):
    assert "mnm bootstrap" in made.refuses("plot", "model.h5", "--kind", "differences", "-o", "-")
    assert "need --node-group" in made.refuses("plot", "boot.h5", "--measure", "bridge_strength", "-o", "-")


def test_a_word_table_is_in_apa_style(made):
    body, table = word_file(made, "tested.h5")
    number, title, _, note = list(body)[:4]
    assert text_of(number) == "Table 1" and number.find(f".//{W}b") is not None
    assert text_of(title) == "Pairwise and Moderation Effects" and title.find(f".//{W}i") is not None
    assert table[0][:4] == ["Effect", "Weight", "95% CI", "p"] and table[1] == ["Moderation effects"]
    rules = {rule.tag for kind in ("tbl", "tc") for borders in body.iter(f"{W}{kind}Borders") for rule in borders}
    assert rules == {W + "top", W + "bottom"}
    assert text_of(note).startswith("Note. N = 400.")
    italics = {text_of(run) for run in body.iter(W + "r") if run.find(f".//{W}i") is not None}
    assert italics == {text_of(title), "p", "Note.", "N"}
    effect = next(row for row in rows(made, "tested.h5") if (row["variable_1"], row["variable_2"]) == ("b2", NAMES[5]))
    numbers = [f"{float(effect[key]):.3f}".replace("-", "−") for key in ("weight", "lower", "upper")]
    assert ["b2 – *p* <&>", numbers[0], "[{}, {}]".format(*numbers[1:]), "< .001"] in [row[:4] for row in table]
    assert word_file(made, "model.h5", "--table", "adjacency")[1][0] == ["Variable", *NAMES]
    if shutil.which("pandoc"):
        read = subprocess.check_output(["pandoc", "-t", "html", made.folder / "table.docx"], text=True)
        assert "*p* &lt;&amp;&gt;</th>" in read


@pytest.mark.parametrize("file", sorted(STORE.glob("format*/*.h5")), ids=lambda file: file.stem)
def test_every_table_goes_into_word(mnm, file):
    for name in re.findall(r"\w+", mnm.refuses("export", file, "--table", "?").split("Its tables are ")[1]):
        body, table = word_file(mnm, file, "--table", name)
        assert len(table) > 1 and not re.search(r"\bnan\b|\*|--", text_of(body)), name
        assert any(text_of(paragraph).startswith("Note. ") for paragraph in body.findall(W + "p"))


def test_a_wide_network_has_a_closeness_and_its_matrix_continues(mnm):
    data = np.random.default_rng(2).normal(size=(500, 70))
    for j in range(1, 70):
        data[:, j] += 0.5 * data[:, j - 1]
    save(mnm, "chain.csv", data, [f"v{j}" for j in range(70)])
    mnm("fit", "chain.csv", "--moderators", "none", "-o", "chain.h5")
    closeness = float(rows(mnm, "chain.h5", "--table", "centrality")[0]["closeness"])
    assert closeness < 0.0005 and f'"{closeness:.6f}"' in mnm("report", "chain.h5", "-o", "-").stdout
    assert word_file(mnm, "chain.h5", "--table", "centrality")[1][1][3:] == [f"{closeness:.6f}", "0"]
    _, matrix = word_file(mnm, "chain.h5", "--table", "adjacency")
    headings = [name for row in matrix if row[0] == "Variable" for name in row[1:]]
    assert headings == [f"v{j}" for j in range(70)]


def test_no_p_reads_zero(made):
    assert "<0.001" in made("show", "tested.h5").stdout
    assert '"\\u003c 0.001"' in made("report", "tested.h5", "-o", "-").stdout
    shown = made("compare", "data.csv", "--split", "lower", "--permutations", 20, "--p-formula", "proportion",
                 "-o", "nct.h5").stdout
    assert "<0.001" in shown and "0.0000" not in shown


@pytest.mark.parametrize("command, remedy", [
    ("export model.h5 -o out.xlsx", ".docx"),
    ("export model.h5 -o out.xyz", "--format"),
    ("export model.h5 -o out.tsv", "--format"),
    ("export model.h5 -o out.csv.gz", ".csv"),
    ("fit data.csv -o out.DOCX", ".h5"),
    ("check data.csv -o out.csv", ".h5"),
    ("convert data.csv -o out.sav", ".h5"),
    ("bootstrap model.h5 -o out.json", ".h5"),
    ("condition model.h5 --by a1 -o out.csv", ".h5"),
    ("test model.h5 -o out.pdf", ".h5"),
    ("compare data.csv --split a1 -o out.html", ".h5"),
    ("power model.h5 --replications 1 -o out.rds", ".h5"),
    ("study --sizes 30 --replications 1 -o out.csv", ".h5"),
    ("predict model.h5 -o out.xlsx", ".csv"),
    ("simulate model.h5 --rows 5 -o out.sav", ".csv"),
    ("report model.h5 -o out.md", ".html"),
    ("plot model.h5 -o out.jpg", ".png"),
    ("plot model.h5 -o out.svg --save-layout out.csv", ".json"),
    ("run job.toml", ".docx")])
def test_an_ending_that_is_not_written_is_refused(made, command, remedy):
    step = '[[step]]\ncommand = "export"\nfile = "model.h5"\noutput = "out.{}"\n'
    (made.folder / "job.toml").write_text(step.format("csv") + step.format("tex"))
    assert remedy in made.refuses(*command.split()).split(" writes ")[1]
    assert not list(made.folder.glob("out.*"))


def test_a_name_that_promises_no_format_is_taken(made):
    expected = made("export", "model.h5").stdout
    for words in (["t"], ["t.txt"], ["t_0.25"], ["tmp.aBcDeFgHiJ"], ["t.xlsx", "--format", "csv"]):
        made("export", "model.h5", "-o", *words)
        assert (made.folder / words[0]).read_text() == expected
    assert made("export", "model.h5", "-o", "/dev/stdout").stdout == expected
    made("fit", "data.csv", "-o", "model.mnm")
