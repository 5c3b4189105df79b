"""HDF5 as h5py writes it, and as mnm convert does."""
import gzip

import pytest
from survey import GROUPS, NAMES, ROWS, fitted, model_of, save, text, weights, with_cell

h5py = pytest.importorskip("h5py")
np = pytest.importorskip("numpy")

MATRIX = np.array([row[:4] for row in ROWS])


@pytest.fixture
def file(mnm):
    with h5py.File(mnm.folder / "data.h5", "w", track_order=True) as opened:
        yield opened


@pytest.fixture(scope="module")
def clean(module_mnm):
    return model_of(module_mnm, text(names=NAMES[:4], rows=MATRIX))


def read(mnm, file, *args):
    file.close()
    return fitted(mnm, "data.h5", *args)


def test_names_in_an_attribute(mnm, file, clean):
    file.create_dataset("wave/x", data=MATRIX, chunks=(7, 3), compression="gzip").attrs["columns"] = NAMES[:4]
    assert read(mnm, file)[0] == clean
    packed = gzip.compress((mnm.folder / "data.h5").read_bytes())
    assert fitted(mnm, "-", input=packed, text=False)[0] == clean


@pytest.mark.parametrize("key", ["names", "items"])
def test_names_beside_the_matrix(mnm, file, clean, key):
    file["data"] = MATRIX.astype(">f8")
    file["people"] = [f"p{i}" for i in range(120)]
    file[key] = np.array([name.encode() for name in NAMES[:4]])
    assert read(mnm, file)[0] == clean


def test_a_matrix_without_names_is_transposed_only_on_request(mnm, file, clean):
    file["data"] = MATRIX.T
    assert weights(read(mnm, file, "--transpose")[0]) == weights(clean)
    assert "give --transpose" in mnm.refuses("fit", "data.h5")


def test_compound_and_group(mnm, file):
    kinds = ["i1", "i4", "f8", "f8", h5py.string_dtype()]
    records = np.array([tuple(row) for row in with_cell(0, 1, -2 ** 31)], dtype=list(zip(NAMES, kinds)))
    file["records"] = records
    group = file.create_group("vectors", track_order=True)
    for name in NAMES[:4]:
        group[name] = records[name]
    labels = h5py.enum_dtype({label: k for k, label in enumerate(GROUPS)}, basetype="i1")
    group["group"] = np.array([GROUPS.index(row[4]) for row in ROWS], dtype=labels)
    expected = model_of(mnm, text(rows=ROWS[1:]))
    assert read(mnm, file)[0] == expected
    assert fitted(mnm, "data.h5", "--dataset", "vectors")[0] == expected


def test_what_cannot_be_read(mnm, file):
    file.create_dataset("misnamed", data=MATRIX).attrs["names"] = ["a", "b"]
    file["cube"] = np.zeros((2, 2, 2))
    file["complex"] = np.array([[1j, 2], [3, 4]])
    file.create_dataset("hollow", shape=(10 ** 7, 5), dtype="f8", chunks=True)
    file.create_dataset("elsewhere", shape=(9, 2), dtype="f8", external=[("other.bin", 0, 144)])
    file.close()
    for name, cause in [("misnamed", "2 names"), ("cube", "3 dimensions"), ("complex", "a table is needed"),
                        ("hollow", "limit"), ("elsewhere", "other files"), ("absent", "no dataset 'absent'")]:
        assert cause in mnm.refuses("fit", "data.h5", "--dataset", name)


def test_convert_keeps_everything_that_a_fit_sees(mnm):
    content = text(";", rows=with_cell(0, 0, 99, with_cell(1, 4, "", with_cell(2, 1, "three"))))
    mnm("convert", save(mnm, content), "--missing", 99, "-o", "data.h5")
    with h5py.File(mnm.folder / "data.h5") as converted:
        assert list(converted["names"].asstr()) == NAMES and converted.attrs["format_version"] == 1
        assert np.isnan(converted["data"][0, 0]) and list(converted["data"][:, 2]) == [row[2] for row in ROWS]
        assert list(converted["labels/4/label"].asstr()) == GROUPS
    assert "'three' in row 3" in mnm.refuses("fit", "data.h5")
    assert fitted(mnm, "data.h5", "--missing", "three")[0] == model_of(mnm, text(rows=ROWS[3:]))
    assert "result file" in mnm.refuses("fit", "model.h5", "-o", "again.h5")
    assert "data.h5" in mnm.refuses("convert", "data.h5", "-o", "data.h5")


def test_a_square_conversion_is_not_in_doubt(mnm):
    mnm("convert", save(mnm, text(rows=ROWS[:5])), "-o", "data.h5")
    assert "--transpose" not in mnm("check", "data.h5", "--exclude", "group").stderr


def test_a_value_outside_its_enumeration_is_missing(mnm):
    with h5py.File(mnm.folder / "data.h5", "w") as file:
        file["score"] = [row[2] for row in ROWS]
        file.create_dataset("arm", data=[-1] + [0, 1] * 59 + [0], dtype=h5py.enum_dtype({"a": 0, "b": 1}, "i1"))
    assert "1 in 'arm'" in mnm("check", "data.h5").stderr


def pandas_frame(file, names, *blocks):
    """As DataFrame.to_hdf lays it out: a block of values for each type."""
    group = file.create_group("df")
    group.attrs["pandas_type"] = np.bytes_("frame")
    group["axis0"] = np.array([name.encode() for name in names])
    group["axis1"] = np.arange(120)
    for k, (items, values) in enumerate(blocks):
        group[f"block{k}_items"] = np.array([name.encode() for name in items])
        group[f"block{k}_values"] = values
    return group


@pytest.mark.parametrize("args", [[], ["--dataset", "/df/block1_values"]])
def test_a_pandas_frame_has_each_column_under_its_own_name(mnm, file, clean, args):
    pandas_frame(file, NAMES[:4] + ["sex"], (NAMES[2:4], MATRIX[:, 2:]), (NAMES[:2], MATRIX[:, :2].astype("i8")),
                 (["sex"], np.frombuffer(b"a pickle", "u1")))
    model, said = read(mnm, file, *args)
    assert model == clean and "skipped 'sex'" in said


def test_pandas_dates_and_truth_values(mnm, file):
    group = pandas_frame(file, ["a", "b", "day", "yes"], (["a", "b"], MATRIX[:, 2:]),
                         (["day"], np.arange(120).reshape(120, 1)))
    group["block1_values"].attrs["value_type"] = np.bytes_("datetime64")
    group["block2_items"] = np.array([b"yes"])
    bits = h5py.h5d.create(group.id, b"block2_values", h5py.h5t.STD_B8LE, h5py.h5s.create_simple((120, 1)))
    bits.write(h5py.h5s.ALL, h5py.h5s.ALL, (np.arange(120) < 50).astype("u1").reshape(120, 1), h5py.h5t.STD_B8LE)
    file.close()
    printed = " ".join(mnm("check", "data.h5", code=2).stdout.split())
    assert "day unusable: dates" in printed and "'FALSE' (70), 'TRUE' (50)" in printed


def test_the_table_format_of_pandas_is_refused_with_the_way_to_export_it(mnm, file):
    file.create_group("df").attrs["pandas_type"] = np.bytes_("frame_table")
    file["df/table"] = np.zeros(120, dtype=[("index", "i8"), ("a", "f8"), ("group", "i1")])
    file.close()
    for args in [], ["--dataset", "df/table"]:
        assert "pandas.read_hdf(FILE).to_csv" in mnm.refuses("fit", "data.h5", *args)


def test_anndata(mnm, file, clean):
    file["X"], file["obsm/pca"], file["var/_index"] = MATRIX, MATRIX[:, :2], NAMES[:4]
    file["var"].attrs["_index"] = "_index"
    assert read(mnm, file)[0] == clean


def test_matlab_stores_a_matrix_by_columns(mnm, file, clean):
    file.create_dataset("X", data=MATRIX.T).attrs["MATLAB_class"] = np.bytes_("double")
    model, said = read(mnm, file)
    assert weights(model) == weights(clean) and "warning" not in said


def test_fill_values_are_missing_and_packed_values_are_scaled(mnm, file):
    packed = np.round(MATRIX * 1000).astype("i4")
    packed[:5, 1] = -32767
    file.create_dataset("x", data=packed).attrs.update({"_FillValue": np.int32(-32767), "scale_factor": 0.001})
    assert read(mnm, file)[0]["rows"] == 115
    assert mnm.json("model.h5")["variable_details"][0]["max"] == pytest.approx(5)


def test_no_guess_between_two_lists_of_names(mnm, file):
    file["data"], file["first"], file["second"] = MATRIX, list("abcd"), list("wxyz")
    model, said = read(mnm, file)
    assert model["variables"] == ["V1", "V2", "V3", "V4"] and "neither was used" in said


def test_a_list_beside_two_matrices_names_neither(mnm, file):
    file["one"], file["two"], file["one_items"] = MATRIX, MATRIX[::-1], list("abcd")
    assert read(mnm, file, "--dataset", "two")[0]["variables"] == ["V1", "V2", "V3", "V4"]
