"""The manual's examples run, and its links lead somewhere."""
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from processes import WITHOUT_MPI

ROOT = Path(__file__).resolve().parents[2]
PAGES = [page for page in [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))] if page.exists()]
INTERPRETERS = {"sh": ["bash", "-euo", "pipefail"], "python": [sys.executable], "r": ["Rscript"]}


def examples(page):
    blocks = re.findall(r"^```(\w*)\n(.*?)^```$", page.read_text(), re.M | re.S)
    return [(language, code) for language, code in blocks if language in INTERPRETERS]


@pytest.mark.parametrize("page", [page for page in PAGES if examples(page)],
                         ids=lambda page: str(page.relative_to(ROOT)))
def test_examples_run(mnm, page, request):
    """Each page starts in a folder with the job files and the paper's simulated example, data.csv."""
    shutil.copytree(ROOT / "jobs", mnm.folder / "jobs", ignore=shutil.ignore_patterns("*.sh"))
    (mnm.folder / "build").mkdir()
    (mnm.folder / "build/mnm").symlink_to(mnm.path)
    mnm("simulate", "jobs/models/paper.toml", "--rows", 858, "-o", "data.csv")
    if page.name == "tutorial.md":
        for name in ("msq_p5.csv", "msq_p3.csv"):
            (mnm.folder / name).symlink_to(request.getfixturevalue("shared") / "data" / name)
    environment = {**os.environ, "PATH": f"{mnm.folder / 'build'}:{os.environ['PATH']}"}
    for language, code in examples(page):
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


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    prose = re.sub(r"^```.*?^```$", "", page.read_text(), flags=re.M | re.S)
    for name, anchor in re.findall(r"\]\((?!\w+:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / name if name else page
        assert target.exists(), name
        assert not anchor or anchor in anchors(target), f"{name}#{anchor}"
