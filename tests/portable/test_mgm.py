"""The main claim, on a plain clone: mnm gives the answers of the R package mgm.

Each JSON file here holds the arguments of a fit and the effects that mgm 1.2-16 finds in the same simulated data. It
stores the size of a weight and its sign apart, with sign 0 where mgm defines none.
"""
import json
from pathlib import Path

import pytest

FOLDER = Path(__file__).resolve().parent


def by_name(effects):
    return {(effect.get("response"), effect.get("lag"), *effect["variables"]): effect for effect in effects}


@pytest.mark.parametrize("ranks", [None, 3])
@pytest.mark.parametrize("name", sorted(path.stem for path in FOLDER.glob("*.json")))
def test_agrees_with_mgm(mnm, name, ranks):
    case = json.loads((FOLDER / f"{name}.json").read_text())
    mnm("fit", FOLDER / Path(case["data"]).name, *case["arguments"], "-o", "model.h5", ranks=ranks)
    ours, theirs = by_name(mnm.json("model.h5")["effects"]), by_name(case["effects"])
    assert ours.keys() == theirs.keys()
    for key, effect in theirs.items():
        assert abs(ours[key]["weight"]) == pytest.approx(effect["weight"], abs=1e-5), key
        assert ours[key]["weight"] * effect["sign"] >= 0, key
