"""What mnm check prints, and the part of it that fit repeats."""
import re

import pytest
from survey import ROWS, save, text, with_cell, with_column

np = pytest.importorskip("numpy")


def words(output):
    return " ".join(output.split())


def test_check_tells_how_the_file_was_read_and_writes_nothing(mnm):
    content = "Title\n" + text(";", rows=with_cell(3, 1, ""), cell=lambda value: str(value).replace(".", ","))
    file = save(mnm, content.encode("utf-16"))
    printed = words(mnm("check", file, "--count", "mood", "--moderators", "stress", "-o", "model.h5").stdout)
    for part in ["120 rows, 5 columns", "encoding UTF-16LE", "separator semicolon", "decimal mark comma",
                 "names in line 2", "119 of 120 rows used", "1 mood count 0", "2 sleep gaussian 1",
                 "5 group categorical", "10 pairwise and 6 moderation effects", "time about", "memory about"]:
        assert part in printed
    assert re.search(r"sbatch --nodes=1 .*--mem-per-cpu=\d+M --time=00:\d\d:00", printed)
    assert [path.name for path in mnm.folder.iterdir()] == [file]


def test_check_shows_the_columns_of_a_file_that_fit_refuses(mnm):
    done = mnm("check", save(mnm, with_column("day", ["2024-01-31"] * 120)), code=2)
    assert "6 day unusable: dates" in words(done.stdout) and "--exclude day" in done.stderr


def test_diagnostics_of_skewed_data_and_their_cure(mnm):
    draws = np.random.default_rng(3).normal(size=(500, 3))
    data = np.exp(draws @ np.array([[1, 0.6, 0], [0, 0.8, 0], [0, 0, 0.1]]))
    z = (data - data.mean(0)) / data.std(0)
    file = save(mnm, text(names=list("abc"), rows=data))
    done = mnm("check", file)
    assert f"1 a gaussian 0 {np.mean(z[:, 0] ** 3):.2f}" in words(done.stdout)
    assert f"a a x b {np.corrcoef(z[:, 0], z[:, 0] * z[:, 1])[0, 1]:.3f}" in words(done.stdout)
    for said in done.stderr, mnm("fit", file).stderr:
        assert "strong skewness" in said and "with 'a' x 'b'" in words(said)
    assert "warning" not in mnm("fit", file, "--transform", "log").stderr


def test_near_duplicates(mnm):
    file = save(mnm, with_column("calm", [6 - row[0] for row in ROWS]))
    assert "mood calm -1.000" in words(mnm("check", file).stdout)
    assert "near-duplicate columns: 'mood' and 'calm' (r = -1.000)" in words(mnm("fit", file).stderr)
