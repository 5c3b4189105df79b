"""R's .rds and .RData files, as R itself writes them, give the model of the clean CSV."""
import pytest
from survey import NAMES, ROWS, fitted, model_of, save, skip_unless_built, text, written_by_r


@pytest.fixture(scope="module")
def files(module_mnm):
    return written_by_r(module_mnm, "r_files.R", "bit64", "data.table", "foreign", "haven", "readr")


@pytest.fixture(scope="module")
def clean(module_mnm):
    return model_of(module_mnm, text())


@pytest.mark.parametrize("ending", ["2.rds", "3.rds", "2.RData", "3.RData"])
@pytest.mark.parametrize("packing", ["none", "gzip", "bzip2", "xz"])
def test_versions_and_compressions(mnm, files, clean, packing, ending):
    skip_unless_built(mnm, files / (packing + ending))
    assert fitted(mnm, files / (packing + ending))[0] == clean


@pytest.mark.parametrize("form", [
    "tibble.rds", "readr.rds", "data_table.rds", "omitted.rds", "subset.rds", "row_names.rds", "missing_text.rds",
    "blank_level.rds", "nan.rds", "deferred.rds", "wrapped.rds", "scaled.rds", "integer64.rds", "latin1.rds",
    "text_matrix.rds", "list.rds", "sequences.rds --exclude id:rank", "odd_columns.rds --exclude notes,when",
    "labelled.rds --categorical group", "haven.rds --categorical group", "foreign.rds --categorical group",
    "workspace.RData", "two.RData --dataset survey", "waves.RData --dataset waves$second"])
def test_form_gives_the_clean_model(mnm, files, clean, form):
    name, *args = form.split()
    assert fitted(mnm, files / name, *args)[0] == clean


def test_compact_vectors_have_their_values(mnm, files):
    h5py = pytest.importorskip("h5py")
    mnm("convert", files / "sequences.rds", "--columns", "id:rank", "-o", "converted.h5")
    with h5py.File(mnm.folder / "converted.h5") as file:
        assert file["data"][:].tolist() == [[i + 1, 120 - i, i + 1.5] for i in range(120)]


def test_matrices(mnm, files):
    assert fitted(mnm, files / "matrix.rds")[0] == model_of(mnm, text(names=NAMES[:4], rows=[row[:4] for row in ROWS]))
    spread = text(names=NAMES[2:] + ["item.mood", "item.sleep"], rows=[row[2:] + row[:2] for row in ROWS])
    assert fitted(mnm, files / "matrix_column.rds")[0] == model_of(mnm, spread)


def test_factor_levels_keep_their_order_and_names(mnm, files):
    done = mnm("check", files / "levels.rds")
    assert done.stdout.index("'waiting'") < done.stdout.index("'control'") and "unused" not in done.stdout
    assert "'group' is fitted as unordered categories; --ordered group" in done.stderr
    assert "'10' (37), '20' (40), '30' (43)" in mnm("check", files / "numbered_levels.rds").stdout


def test_the_choice_of_a_table_is_told(mnm, files):
    model, said = fitted(mnm, files / "waves.RData")
    assert model["rows"] == 60 and "Read 'pilot' of 'pilot', 'waves$first', 'waves$second'" in said


def test_unmarked_text_is_in_the_encoding_that_the_file_names(mnm, files):
    content = (files / "none3.rds").read_bytes().replace(b"\0\0\0\5UTF-8", b"\0\0\0\6CP1250")
    file = save(mnm, content.replace(b"stress", "střesy".encode("cp1250")), "czech.rds")
    assert "střesy" in mnm("check", file).stdout and "énergie" in mnm("check", file).stdout
    assert "støesy" in mnm("check", file, "--encoding", "latin1").stdout


@pytest.mark.parametrize("form, cause", [
    ("two.RData", "'pilot', 'survey'. Choose with --dataset"), ("two.RData --dataset survy", "Did you mean 'survey'"),
    ("gzip3.rds --dataset survey", "Leave out --dataset"), ("fit.rds", "no data frame"), ("ascii.rds", "ascii = TRUE"),
    ("odd_columns.rds", "'notes' is a list"), ("odd_columns.rds", "'when' holds dates"),
    ("odd_columns.rds", "--exclude when,notes"), ("deep.rds", "limit of 1000 levels"), ("long.rds", "200 times")])
def test_refusals(mnm, files, form, cause):
    name, *args = form.split()
    assert cause in " ".join(mnm.refuses("fit", files / name, *args).split())


@pytest.mark.parametrize("name", ["none3.rds", "none2.RData", "gzip3.rds"])
def test_a_file_that_was_cut_short_is_refused(mnm, files, name):
    content = (files / name).read_bytes()
    for size in 20, len(content) // 2, len(content) - 1:
        assert "cut short" in mnm.refuses("fit", save(mnm, content[:size], name))
