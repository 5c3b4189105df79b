"""The fuzz targets are too slow to build in every run, so this checks their lists of sources."""


def test_the_sources_of_each_target_are_listed_and_exist(root):
    lines = [line for path in root.glob("tests/fuzz/*.?pp") for line in path.read_text().splitlines()]
    lists = [line for line in lines if "sources:" in line or (line.startswith("//") and line.endswith(".cpp"))]
    assert len(lists) > 4
    for line in lists:
        assert line.startswith("// sources: "), "clang-format has joined or broken a list; keep its lines short"
        for pattern in line.split()[2:]:
            assert list(root.glob(f"src/{pattern}")), pattern
