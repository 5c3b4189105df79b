"""The manual's examples run, and its links lead somewhere."""
import html
import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import pytest
from processes import WITHOUT_MPI

ROOT = Path(__file__).resolve().parents[2]
PAGES = [page for page in [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))] if page.exists()]
EXAMPLE = ROOT / "docs/example"
TUTORIAL = ROOT / "docs/guide/tutorial.md"
INTERPRETERS = {"sh": ["bash", "-euo", "pipefail"], "python": [sys.executable], "r": ["Rscript"]}


def name_of(page):
    return str(page.relative_to(ROOT))


def blocks(page):
    return re.findall(r"^```(\w*)\n(.*?)^```$", page.read_text(), re.M | re.S)


def examples(page):
    return [(language, code) for language, code in blocks(page) if language in INTERPRETERS]


def lay_out_project(mnm):
    """The scratch folder gets the job files, the example, and the data.csv of the manual's index."""
    shutil.copytree(ROOT / "jobs", mnm.folder / "jobs", ignore=shutil.ignore_patterns("*.sh", "results"))
    shutil.copytree(EXAMPLE, mnm.folder / "docs/example")
    (mnm.folder / "build").mkdir()
    (mnm.folder / "build/mnm").symlink_to(mnm.path)
    mnm("simulate", "docs/example/model.toml", "--rows", 900, "-o", "data.csv")


def run_examples(mnm, chosen):
    """Returns what they print."""
    lay_out_project(mnm)
    printed = ""
    environment = {**os.environ, "PATH": f"{mnm.folder / 'build'}:{os.environ['PATH']}"}
    for language, code in chosen:
        if WITHOUT_MPI and re.search("^mpirun", code, re.M):
            pytest.skip("this build has no MPI")
        if not shutil.which(INTERPRETERS[language][0]):
            pytest.skip(f"{INTERPRETERS[language][0]} is not installed")
        if language == "r" and "mnm_" in code:
            install = ["R", "CMD", "INSTALL", "--library=.", ROOT / "src/r"]
            subprocess.run(install, cwd=mnm.folder, check=True, capture_output=True)
            environment.update(R_LIBS=str(mnm.folder), MNM=mnm.path)
        (mnm.folder / "example").write_text(code)
        done = subprocess.run([*INTERPRETERS[language], "example"], cwd=mnm.folder, env=environment, timeout=300,
                              stdin=subprocess.DEVNULL, capture_output=True, text=True)
        if done.returncode != 0 and "-DMNM_OPTIONAL=ON" in done.stderr:
            pytest.skip("this page needs an optional library")
        assert done.returncode == 0, f"{code}\n{done.stderr}"
        printed += done.stdout + done.stderr
    return printed


def assert_pictures_are_current(page, folder):
    """Each picture of the page has the texts and effects of one that its commands drew."""
    def texts(picture):
        return {text.strip() for text in ElementTree.parse(picture).getroot().itertext()}

    for name in re.findall(r"!\[.*?\]\((.*?)\)", page.read_text()):
        assert texts(page.parent / name) in [texts(drawn) for drawn in folder.glob("*.svg")], name


@pytest.mark.parametrize("page", [page for page in PAGES if examples(page) and page != TUTORIAL], ids=name_of)
def test_examples_run(mnm, page):
    run_examples(mnm, examples(page))
    if page != ROOT / "README.md":  # It shows the tutorial's figure.
        assert_pictures_are_current(page, mnm.folder)


def test_the_tutorial_prints_and_writes_what_it_says(mnm):
    session = "".join(code for _, code in examples(TUTORIAL))
    session = re.sub("^mnm check .*", r"\g<0> || test $? = 2", session, flags=re.M)  # It is meant to find obstacles.
    printed = run_examples(mnm, [("sh", session)])
    for language, quoted in blocks(TUTORIAL):
        assert language != "text" or quoted in printed
    folder = mnm.folder / "tutorial"
    assert_pictures_are_current(TUTORIAL, folder)
    assert "support" in zipfile.ZipFile(folder / "table.docx").read("word/document.xml").decode()
    report = " ".join(html.unescape((folder / "report.html").read_text()).split())
    methods = " ".join(re.findall(r"^> (.*)", TUTORIAL.read_text(), re.M))
    assert methods and all(part.strip() in report for part in methods.split("[…]"))


def test_the_survey_is_what_its_script_makes(mnm):
    made = subprocess.check_output([sys.executable, EXAMPLE / "make_survey.py", mnm.path], text=True).splitlines()
    shipped = (EXAMPLE / "survey.csv").read_text().splitlines()
    assert len(made) == len(shipped)
    # Another processor's rounding may move a value across the border between two answers.
    assert sum(ours != theirs for ours, theirs in zip(made, shipped)) <= 2


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_somewhere(page):
    prose = re.sub(r"^```.*?^```$", "", page.read_text(), flags=re.M | re.S)
    for name, anchor in re.findall(r"\]\((?!\w+:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / name if name else page
        assert target.exists(), name
        assert not anchor or anchor in anchors(target), f"{name}#{anchor}"
