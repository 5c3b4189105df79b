"""Result files of format 2, one for each part that format 1 lacks: each opens whole, and is drawn and reported."""
import json
import shutil
from pathlib import Path

import pytest
from holds import assert_holds

FOLDER = Path(__file__).parent / "format2"
RESULTS = ["prepared", "imputed", "tested", "test", "lagged", "lagged_bootstrap", "series", "diary_power",
           "conditioned", "bridges", "comparison"]


@pytest.mark.parametrize("result", RESULTS)
def test_it_opens_whole(mnm, result):
    shutil.copy(FOLDER / f"{result}.h5", mnm.folder)
    then = json.loads((FOLDER / f"{result}.json").read_text())
    assert then.pop("format_version") == 2
    assert_holds(mnm.json(f"{result}.h5"), then, result, rel=1e-9, abs=1e-12)
    assert mnm("show", f"{result}.h5").stdout
    mnm("plot", f"{result}.h5", "-o", "picture.svg")
    mnm("report", f"{result}.h5", "-o", "report.html")
    assert "<svg" in (mnm.folder / "picture.svg").read_text() and "<svg" in (mnm.folder / "report.html").read_text()
