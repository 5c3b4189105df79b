"""Every command, option, key and exit code of each release remains, with the same numbers."""
import functools
import json

import pytest
from holds import assert_holds
from record import FOLDER, Release

KEPT = {path.stem: json.loads(path.read_text()) for path in sorted(FOLDER.glob("*.json"))}


@pytest.fixture(scope="module")
def now(module_mnm, tmp_path_factory):
    return functools.cache(lambda release: Release(module_mnm.path, tmp_path_factory.mktemp(release)).record(release))


@pytest.mark.parametrize("release, name", [(release, name) for release in KEPT for name in KEPT[release]])
def test_it_remains(now, release, name):
    # Iterative solvers stop within their tolerance, at a place that depends on the processor's rounding.
    assert_holds(now(release)[name], KEPT[release][name], name, rel=1e-6, abs=1e-7)
