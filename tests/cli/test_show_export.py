"""`show` and `export` of a model, and of files that they must refuse."""
import csv
import io
import json
import subprocess

import h5py
import numpy as np
import pytest


def table(mnm, name):
    return list(csv.DictReader(io.StringIO(mnm("export", "model.h5", "--table", name).stdout)))


def test_show_repeats_the_summary_of_fit(survey):
    summary = survey("fit", "survey.csv", "-o", "model.h5").stdout.split("\nSaved as")[0]
    assert "group (control, placebo, thérapie)" in summary
    assert survey("show", "model.h5").stdout.startswith(summary)
    assert "the 1 strongest" in survey("show", "model.h5", "--top", 1).stdout


def test_a_moderation_effect_has_three_readings(survey):
    text = survey("show", "model.h5", "mood", "2", "stress").stdout
    [effect] = [e for e in survey.json("model.h5")["effects"] if e["variables"] == ["stress", "sleep", "mood"]]
    for value in effect["nodewise"] + effect["nodewise_slopes"]:
        assert f"{value:.3f}" in text
    for pair, moderator in (("sleep - mood", "stress"), ("stress - mood", "sleep"), ("stress - sleep", "mood")):
        assert any(f"{pair} rises by" in line and f"sd of {moderator}." in line for line in text.splitlines())


def test_a_pair_is_put_in_words(survey):
    text = " ".join(survey("show", "model.h5", "mood", "stress").stdout.split())
    assert "higher stress goes with lower mood" in text and "stress - sleep - mood" in text
    assert "group=thérapie" in survey("show", "model.h5", "mood", "group").stdout
    assert "no pairwise effect" in survey("show", "model.h5", "=other", "stress").stdout
    assert "Did you mean 'mood'?" in survey.refuses("show", "model.h5", "mod", "stress")
    for names in (["mood"], ["mood", "3"], [1, 2, 3, 4]):
        assert "two different variables" in survey.refuses("show", "model.h5", *names)


def test_csv_json_and_hdf5_hold_the_same_weights(survey):
    weights = [effect["weight"] for effect in survey.json("model.h5")["effects"]]
    assert [float(row["weight"]) for row in table(survey, "effects")] == weights
    assert [row["weight"] for row in survey.json("model.h5", "--table", "effects")] == weights
    with h5py.File(survey.folder / "model.h5") as file:
        assert list(file["effects/weight"]) == weights


def test_adjacency_and_centrality_agree(survey):
    rows = table(survey, "adjacency")
    assert list(rows[0]) == ["variable", "stress", "sleep", "mood", "'=other", "group"]
    matrix = np.array([list(row.values())[1:] for row in rows], float)
    assert (matrix == matrix.T).all() and matrix[0, 2] < -0.2
    assert [float(row["strength"]) for row in table(survey, "centrality")] == pytest.approx(abs(matrix).sum(axis=0))


def test_tables_keep_the_labels(survey):
    assert "thérapie" in {row["category_1"] for row in table(survey, "coefficients") if row["node"] == "mood"}
    categories = [row["category"] for row in table(survey, "intercepts") if row["node"] == "group"]
    assert categories == ["control", "placebo", "thérapie"]
    assert len(survey.json("model.h5")["nodes"][4]["tau"]) == 3


def test_export_to_a_file(survey):
    survey("export", "model.h5", "-o", "model.json")
    assert json.loads((survey.folder / "model.json").read_text()) == survey.json("model.h5")
    assert "is an input" in survey.refuses("export", "model.h5", "--format", "csv", "-o", "model.h5")
    assert "CSV or JSON" in survey.refuses("export", "model.h5", "-o", "effects.xlsx")
    assert survey("export", "model.h5", "-o", "-").stdout == survey("export", "model.h5").stdout
    assert "Did you mean 'nodes'?" in survey.refuses("export", "model.h5", "--table", "node")


def test_a_full_standard_output_is_a_failure(survey):
    with open("/dev/full", "w") as full:
        done = subprocess.run(survey.command("export", "model.h5"), cwd=survey.folder, stdout=full,
                              stderr=subprocess.PIPE, text=True)
    assert done.returncode == 1 and "No space left" in done.stderr


@pytest.mark.parametrize("change, message", [
    (lambda file: file.attrs.modify("format_version", 3), "Install a newer mnm"),
    (lambda file: file.attrs.create("kind", "forecast"), "unknown kind 'forecast'"),
    (lambda file: file.attrs.clear(), "not a result file"),
    (lambda file: file["effects"].pop("weight"), "damaged: /effects/weight"),
    (lambda file: file["options"].attrs.create("rule", "xor"), "damaged: /options/rule"),
])
def test_an_altered_file_is_refused(survey, change, message):
    with h5py.File(survey.folder / "model.h5", "r+") as file:
        change(file)
    for command in ("show", "export"):
        assert message in survey.refuses(command, "model.h5")


def test_other_files_are_refused(survey):
    whole = (survey.folder / "model.h5").read_bytes()
    (survey.folder / "cut.h5").write_bytes(whole[:len(whole) // 2])
    (survey.folder / "empty.h5").touch()
    for name, message in (("cut.h5", "damaged or incomplete"), ("empty.h5", "not an HDF5 file"),
                          ("survey.csv", "mnm fit"), ("absent.h5", "No such file")):
        error = survey.refuses("show", name)
        assert name in error and message in error and error.count("\n") == 1
