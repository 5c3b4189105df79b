"""From the columns of a file to variables: roles, types, missing values, transforms and what may mislead."""
import math
import statistics

import pytest
from survey import NAMES, ROWS, fitted, model_of, save, text, weights, with_cell, with_column

CLEAN = text()


def said_of(mnm, content, *args):
    return fitted(mnm, save(mnm, content), *args)[1]


def test_a_clean_file_draws_no_warning(mnm):
    assert "warning" not in said_of(mnm, CLEAN)


def test_reference_data_are_read_without_suspicion(mnm, shared):
    for file in sorted((shared / "data").glob("*.csv")):
        done = mnm("check", file, "--moderators", "none")
        header, *rows = file.read_text().splitlines()
        assert f"{len(rows)} rows, {header.count(',') + 1} columns" in done.stdout
        true = ["skewness", "near-duplicate", "dropped for missing"]
        true += ["'person'", "'day'", "'beep'", "'time'"] if file.name.startswith("esm_") else []
        warnings = [line for line in done.stderr.splitlines() if line.startswith("warning")]
        assert all(any(cause in line for cause in true) for line in warnings), done.stderr


@pytest.mark.parametrize("choice, expected", [
    ("mood:stress", NAMES[:3]), ("1-3", NAMES[:3]), ("mood-stress", NAMES[:3]), ("s*,m??d", NAMES[:3]),
    ("4,mood,2", ["mood", "sleep", "énergie"])])
def test_columns_by_range_and_wildcard(mnm, choice, expected):
    assert model_of(mnm, CLEAN, "--columns", choice)["variables"] == expected


@pytest.mark.parametrize("spelling", ["", " ", "NA", "NaN", "nan", ".", "#NULL!", "#N/A", '""', '"NA"'])
@pytest.mark.parametrize("row", [0, 100])
def test_missing_values_drop_their_rows(mnm, spelling, row):
    model, said = fitted(mnm, save(mnm, text(rows=with_cell(row, 2, spelling))))
    assert model == model_of(mnm, text(rows=ROWS[:row] + ROWS[row + 1:]))
    assert "1 of 120 rows (0.8%) dropped for missing values: 1 in 'stress'" in said and "warning" not in said


def test_declared_codes(mnm):
    coded = text(rows=with_cell(0, 0, 99, with_cell(1, 1, "-77.0", with_cell(2, 2, "refused", with_cell(3, 4, "?")))))
    expected = model_of(mnm, text(rows=ROWS[4:]))
    assert model_of(mnm, coded, "--missing", "-77,99,refused,?") == expected
    assert model_of(mnm, coded, "--missing", "mood,s*=99,-77,refused", "--missing", "group=?") == expected
    assert "119 of 120 rows used" in mnm("check", "data.csv", "--missing", "3=99,refused", "--columns", "1:4").stdout


def test_many_dropped_rows_draw_a_warning_unless_the_column_is_unused(mnm):
    content = with_column("income", [""] * 30 + [row[3] ** 2 % 7 for row in ROWS[30:]])
    assert "warning: 30 of 120 rows (25.0%) dropped for missing values: 30 in 'income'" in said_of(mnm, content)
    assert model_of(mnm, content, "--exclude", "income")["rows"] == 120


@pytest.mark.parametrize("code", [99, -77, 999, 8, 9, -9, -1, -999.99, -4200, -42, 55, 12345])
def test_likely_codes_draw_a_warning(mnm, code):
    said = said_of(mnm, text(rows=with_cell(5, 1, code)))
    assert f"{code} in 'sleep' (otherwise 1 to 5)" in said and f"--missing sleep={code}" in said


def test_eight_and_nine_together_are_codes(mnm):
    assert "8 and 9 in 'score' (otherwise 0 to 4)" in said_of(mnm, with_column("score", [0, 1, 2, 3, 4, 8, 9] * 20))


@pytest.mark.parametrize("values", [range(-3, 4), range(-1, 2), range(10), range(1, 9), range(1, 10), range(18, 100),
                                    range(-9, 10), [-1, 1], [0, 1, 2, 3, 5, 8], [4, 6, 8],
                                    [0] * 50 + [1, 2, 3, 50], [*range(20, 70), 400], [-250, *range(-50, 50)]])
def test_ordinary_scales_are_no_codes(mnm, values):
    assert "--missing" not in said_of(mnm, with_column("score", list(values) * 120))


@pytest.mark.parametrize("name, values", [
    ("nr", range(1001, 1121)), ("nr", [7 * i % 120 for i in range(120)]), ("person_id", list(range(30)) * 4),
    ("ppnr", list(range(30)) * 4), ("Subject.No", list(range(30)) * 4),
    ("code", [10 ** 7 + 7919 * (7 * i % 120) for i in range(120)])])
def test_an_id_draws_a_warning(mnm, name, values):
    said = said_of(mnm, with_column(name, values))
    assert "looks like an ID" in said and f"--exclude {name}" in said


def test_dates_as_numbers_draw_a_warning(mnm):
    assert "'day' looks like dates" in said_of(mnm, with_column("day", [20240131, 20240201, 20231224] * 40))


@pytest.mark.parametrize("divisor", [1, 120])
def test_an_unnamed_row_of_totals_draws_a_warning(mnm, divisor):
    totals = [round(sum(row[j] for row in ROWS) / divisor, 2) for j in range(4)]
    said = said_of(mnm, text(rows=ROWS + [totals + [""]]), "--exclude", "group")
    assert "row 121 (line 122) holds the sums or means" in said


def test_likert_items_as_words_draw_a_warning(mnm):
    words = ["never", "rarely", "sometimes", "often", "always"]
    rows = [[words[row[0] - 1], words[row[1] - 1], words[i % 5]] for i, row in enumerate(ROWS)]
    said = mnm("check", save(mnm, text(names=list("abc"), rows=rows))).stderr
    assert "'a', 'b', 'c' look like items of a rating scale" in said


@pytest.mark.parametrize("upper", [True, False])
def test_a_correlation_matrix_is_recognised(mnm, upper):
    names = list("abcdef")
    rows = [[names[i]] + [0.6 ** abs(i - j) if upper or j <= i else "" for j in range(6)] for i in range(6)]
    said = mnm("check", save(mnm, text(names=[""] + names, rows=rows)), code=0 if upper else 2).stderr
    assert "looks like a correlation matrix" in said


def test_totals_and_doubtful_labels_draw_warnings(mnm):
    totals = text(names=["who"] + NAMES, rows=[[f"p{i}" if i < 119 else "Total"] + r for i, r in enumerate(ROWS)])
    assert "row 120 (line 121) starts with 'Total'" in said_of(mnm, totals, "--exclude", "who")
    said = said_of(mnm, with_column("sex", ["f", "m", "M", "N/A"] * 30))
    assert "both 'M' and 'm'" in said and "--missing sex=N/A" in said
    assert "has both" in said_of(mnm, with_column("place", ["caf\u00e9", "cafe\u0301", "home"] * 40))


@pytest.mark.parametrize("row", [0, 16, 119])
def test_a_stray_word_is_an_error_with_its_row(mnm, row):
    message = mnm.refuses("fit", save(mnm, "Title\n" + text(rows=with_cell(row, 1, "three"))))
    assert f"'sleep' is numeric, but holds 'three' in row {row + 1} (line {row + 3})" in message


def test_dates_and_free_text_are_named_with_the_option_that_cures(mnm):
    extra = [[f"2024-01-{i % 3 + 1:02}", f"{i % 12 + 1}/2/24 9:00", f"remark {i}", 1] for i in range(120)]
    content = text(names=NAMES + ["day", "start time", "remark", "wave"], rows=[a + b for a, b in zip(ROWS, extra)])
    message = mnm.refuses("fit", save(mnm, content), "--exclude", "wave")
    assert "'day' holds dates" in message and "'start time' holds dates" in message and "free text" in message
    assert "--exclude 'wave,day,start time,remark'" in message
    assert model_of(mnm, content, "--exclude", "wave,day,start time,remark") == model_of(mnm, CLEAN)


def test_categories_keep_their_labels_and_order(mnm):
    file = save(mnm, with_column("dose", [10, 2, 0.5] * 40))
    assert "'control' (" in mnm("check", file).stdout
    assert "'0.5' (40), '2' (40), '10' (40)" in mnm("check", file, "--categorical", "dose").stdout
    assert "'10' (40), '0.5' (40), '2' (40)" in mnm(
        "check", file, "--categorical", "dose", "--reference", "dose=10").stdout


def test_words_and_their_codes_give_the_same_model(mnm):
    codes = {"control": 1, "therapy": 2, "waiting": 3}
    coded = text(rows=[row[:4] + [codes[row[4]]] for row in ROWS])
    assert model_of(mnm, coded, "--categorical", "group") == model_of(mnm, CLEAN)
    codes["waiting"] = 0
    coded = text(rows=[row[:4] + [codes[row[4]]] for row in ROWS])
    assert model_of(mnm, coded, "--categorical", "group") == model_of(mnm, CLEAN, "--reference", "group=waiting")


@pytest.mark.parametrize("content, args, parts", [
    (with_column("wave", [1] * 120), [], ["'wave' is constant", "--exclude wave"]),
    (with_column("copy", [row[0] for row in ROWS]), [], ["'copy' duplicates 'mood'"]),
    (text(rows=ROWS[:3]), ["--exclude", "group"], ["too few rows"]),
    (text(rows=with_cell(4, 4, "other")), [], ["'other' of 'group' occurs in 1 row", "--missing group=other"]),
    (with_column("sex", ["f", "m", 9] * 40), [], ["'sex' mixes words", "'9' in row 3"]),
    (CLEAN, ["--count", "stress"], ["'stress'", "whole number"]),
    (CLEAN, ["--count", "group"], ["'group'", "not a number"]),
    (CLEAN, ["--weights", "stress"], ["--weights", "0 or more"]),
    (CLEAN, ["--exclude", "slepe"], ["--exclude", "Did you mean 'sleep'"]),
    (CLEAN, ["--columns", "mood:strss"], ["Did you mean 'stress'"]),
    (CLEAN, ["--columns", "stress:mood"], ["backwards"]),
    (CLEAN, ["--columns", "q*"], ["'q*'"]),
    (CLEAN, ["--columns", "mood"], ["at least 2 variables"]),
    (CLEAN, ["--categorical", "mood", "--count", "mood"], ["both --categorical and --count"]),
    (CLEAN, ["--covariates", "mood", "--weights", "mood"], ["both --covariates and --weights"]),
    (CLEAN, ["--reference", "group=wating"], ["Did you mean 'waiting'"]),
    (CLEAN, ["--reference", "mood=1"], ["not categorical"]),
    (CLEAN, ["--transform", "log"], ["'stress'", "above 0"]),
    (CLEAN, ["--transform", "group=log"], ["'group' is categorical"]),
    (CLEAN, ["--transform", "cube"], ["log, sqrt or nonparanormal"]),
], ids=lambda value: " ".join(value) if isinstance(value, list) else "")
def test_bad_data_and_choices(mnm, content, args, parts):
    message = mnm.refuses("fit", save(mnm, content), *args)
    assert all(part in message for part in parts), message


def normal_scores(values):
    ranks = [sum(other < value for other in values) + (values.count(value) + 1) / 2 for value in values]
    return [statistics.NormalDist().inv_cdf(rank / (len(values) + 1)) for rank in ranks]


BY_HAND = {
    "log": lambda values: map(math.log, values),
    "sqrt": lambda values: map(math.sqrt, values),
    "nonparanormal": normal_scores,
}


def transformed(kind, chosen):
    columns = [list(column) for column in zip(*ROWS)]
    return text(rows=list(zip(*(BY_HAND[kind](column) if j in chosen else column for j, column in enumerate(columns)))))


@pytest.mark.parametrize("option, kind, chosen", [
    ("mood,énergie=log", "log", [0, 3]), ("1:2=sqrt", "sqrt", [0, 1]), ("nonparanormal", "nonparanormal", range(4))])
def test_a_transform_equals_transformed_data(mnm, option, kind, chosen):
    expected = weights(model_of(mnm, transformed(kind, chosen)))
    assert weights(model_of(mnm, CLEAN, "--transform", option)) == pytest.approx(expected, abs=1e-7)


def test_later_commands_honour_the_transform(mnm):
    plain = ["--exclude", "group", "--select", "none"]
    mnm("fit", save(mnm, CLEAN), "--transform", "mood=log", "-o", "stored.h5", *plain)
    mnm("fit", save(mnm, transformed("log", [0]), "logged.csv"), "-o", "logged.h5", *plain)

    def results(model, data, value):
        mnm("condition", model, "--at", f"mood={value}", "-o", "fixed.h5")
        mnm("bootstrap", model, "--replicates", 5, "-o", "boot.h5")
        last = mnm("predict", model, data, "-o", "rows.csv") and (mnm.folder / "rows.csv").read_text().splitlines()[-1]
        return ([effect["weight"] for effect in mnm.json("fixed.h5")["effects"]]
                + [effect["mean"] for effect in mnm.json("boot.h5")["effects"]] + [float(last.split(",")[-1])])

    assert results("stored.h5", "data.csv", 4) == pytest.approx(results("logged.h5", "logged.csv", math.log(4)))


def test_new_rows_are_matched_by_name_and_label(mnm):
    mnm("fit", save(mnm, CLEAN), "--reference", "group=waiting", "-o", "model.h5")

    def last_prediction(content):
        mnm("predict", "model.h5", save(mnm, content, "new.csv"), "-o", "rows.csv")
        return (mnm.folder / "rows.csv").read_text().splitlines()[-1].split(",")[-5:]

    assert last_prediction(text(";", NAMES[::-1] + ["note"], [ROWS[-1][::-1] + ["x"]])) == last_prediction(CLEAN)
    for content, cause in [(text(rows=with_cell(2, 4, "other")), "'other' in row 3"),
                           (text(rows=with_cell(2, 0, "x")), "'x' in row 3"),
                           (CLEAN.replace("sleep", "Sleep"), "no column 'sleep'")]:
        assert cause in mnm.refuses("predict", "model.h5", save(mnm, content, "new.csv"))


def test_an_excluded_column_can_name_clusters(mnm):
    fitted(mnm, save(mnm, with_column("school", [f"s{i // 4}" for i in range(120)])), "--exclude", "school,group")
    assert "school" in mnm("bootstrap", "model.h5", "--cluster", "school", "--replicates", 3, "-o", "boot.h5").stdout
