"""The comparison behind both promises: what was given once is still given."""
import pytest


def assert_holds(value, kept, path, **tolerance):
    """All that `kept` has is in `value`; keys may have been added."""
    if isinstance(kept, dict):
        for key in kept:
            assert key in value, f"{path}.{key}"
            assert_holds(value[key], kept[key], f"{path}.{key}", **tolerance)
    elif isinstance(kept, list):
        assert len(value) == len(kept), path
        for index, item in enumerate(kept):
            assert_holds(value[index], item, f"{path}[{index}]", **tolerance)
    else:
        assert value == (pytest.approx(kept, **tolerance) if isinstance(kept, float) else kept), path
