"""Every command, option, key and exit code of release 1 remains, with the same numbers."""
import json

import pytest
from holds import assert_holds
from record import RECORD, Release

KEPT = json.loads(RECORD.read_text())


@pytest.fixture(scope="module")
def now(module_mnm):
    release = Release(module_mnm.path, module_mnm.folder)
    return {"options": release.options(), **release.results()}


@pytest.mark.parametrize("name", KEPT)
def test_it_remains(now, name):
    # Iterative solvers stop within their tolerance, at a place that depends on the processor's rounding.
    assert_holds(now[name], KEPT[name], name, rel=1e-6, abs=1e-7)
