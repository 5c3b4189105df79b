"""--answers, --ordered, --mean, --where, --rename and --codebook give the model of data that were prepared by hand."""
import os
import re

import pytest
from questionnaire import AGREEMENT, changed, in_two_runs, likert, result, summary, table, worded
from survey import save, skip_unless_built, written_by_r

ITEMS = likert()
LIST = ",".join(AGREEMENT)
PEOPLE = {**ITEMS, "age": [15 + 7 * i % 40 for i in range(120)], "arm": ["Wait, list", "CBT", "", "Drug"] * 30,
          "began": [f"2030-01-{i % 28 + 1:02} 10:00" for i in range(120)]}


def details(mnm, key):
    return [variable[key] for variable in mnm.json("model.h5")["variable_details"]]


@pytest.mark.parametrize("words, args", [
    (AGREEMENT, ["--answers", LIST]), (AGREEMENT, ["--answers", "q*=" + ", ".join(AGREEMENT).upper()]),
    (["No, never", "No", "Yes", "Yes, often", "Yes, always"], ["--answers", "No, never,No,Yes,Yes, often,Yes, always"]),
    (["1 = a", "2 = b", "3 = c", "4 = d", "5 = e"], ["--answers", "1 = a,2 = b,3 = c,4 = d,5 = e"]),
    (["(1) a", "2. b", "3: c", "4 D", "e (5)"], ["--ordered", "q1:q4"])])
def test_scores(mnm, words, args):
    other = {"sex": ["f", "m"] * 60}
    assert result(mnm, {**worded(ITEMS, words), **other}, *args) == result(mnm, {**ITEMS, **other})


def test_a_word_outside_the_list_is_named_unless_its_row_or_column_is_left_out(mnm):
    file = table(mnm, {**changed(worded(ITEMS), "q2", "Agre", at=6), "test": [0] * 6 + [1] + [0] * 113})
    for command in "fit", "convert":
        assert "'Agre', first in row 7 (line 8)" in mnm.refuses(command, file, "--answers", LIST, "-o", "x.h5")
    assert "row 7 (line 8)" in mnm.refuses("fit", file, "--answers", LIST, "--mean", "s=q1,q2", "--where", "test=1,0")
    assert "119 of 119" in mnm("check", file, "--answers", LIST, "--where", "test=0").stdout
    assert "120 of 120" in mnm("check", file, "--answers", LIST, "--exclude", "q2").stdout


@pytest.mark.parametrize("conditions, keep", [
    (["age>=18"], lambda age, arm, began: age >= 18), (["age > 18", "age<=40"], lambda age, arm, began: 18 < age <= 40),
    (["age<30"], lambda age, arm, began: age < 30), (["age!=22"], lambda age, arm, began: age != 22),
    (["arm==cbt"], lambda age, arm, began: arm == "CBT"), (["arm=Wait, list"], lambda age, arm, began: "," in arm),
    (["arm=CBT,Drug"], lambda age, arm, began: arm in ("CBT", "Drug")), (["arm="], lambda age, arm, began: not arm),
    (["arm!='CBT'"], lambda age, arm, began: arm not in ("CBT", "")),
    (["began<=2030-01-20"], lambda age, arm, began: began < "2030-01-21")])
def test_where(mnm, conditions, keep):
    kept = list(map(keep, PEOPLE["age"], PEOPLE["arm"], PEOPLE["began"]))
    by_hand = {name: [value for value, wanted in zip(values, kept) if wanted] for name, values in ITEMS.items()}
    args = [word for condition in conditions for word in ("--where", condition)]
    assert result(mnm, PEOPLE, "--columns", "q*", *args) == result(mnm, by_hand)


def test_a_mean_reverses_items_and_needs_half_of_them(mnm):
    items = likert(items=6)
    scores = [(a + b + 6 - c + d) / 4 for a, b, c, d in zip(*list(items.values())[:4])]
    scores[:2] = [(6 - items["q3"][0] + items["q4"][0]) / 2, ""]
    expected = result(mnm, {"q5": items["q5"], "q6": items["q6"], "anxiety": scores})
    gaps = changed(changed(changed(items, "q1", "", ""), "q2", "", ""), "q3", "", at=1)
    assert result(mnm, gaps, "--mean", "anxiety=q1,q2,-q3,q4") == expected
    assert result(mnm, gaps, "--mean", "anxiety=q1:q4,-q3", "--columns", "q*") == expected
    assert result(mnm, gaps, "--mean", "anxiety=q1:q4", "--columns", "q4,q5")["variables"][0][0] == "q4"


def test_the_items_of_a_mean_get_advice_too(mnm):
    expected = result(mnm, changed(ITEMS, "q1", ""), "--mean", "s=q1,-q2")
    for columns in changed(ITEMS, "q1", 99), changed(worded(ITEMS), "q1", ""):
        in_two_runs(mnm, "fit", table(mnm, columns), "--mean", "s=q1,-q2")
        assert summary(mnm) == expected


@pytest.mark.parametrize("args, part", [
    (["--where", "arm=CTB"], "never 'CTB'; it has 'CBT'"), (["--where", "age"], "one of = !="),
    (["--where", "age>99"], "no row meets"), (["--where", "arm>3"], "neither less nor more"),
    (["--where", "aeg>3"], "Did you mean 'age'"), (["--mean", "q1,q2"], "two or more items"),
    (["--mean", "age=q1,q2"], "already"), (["--mean", "s=q1,arm"], "'arm' must be numeric"),
    (["--rename", "q1=q2"], "two columns"), (["--rename", "q1=a,q2=b"], "can be repeated"),
    (["--answers", "Low,High"], "no column"), (["--answers", "a,b,A"], "twice"),
    (["--answers", "q1=Low,High"], "scores already"), (["--ordered", "arm"], "with --answers"),
    (["--codebook", "data.csv"], "needs a header with 'name'")])
def test_bad_preparation(mnm, args, part):
    assert part in mnm.refuses("fit", table(mnm, PEOPLE), "--exclude", "began", *args)


def test_later_commands_repeat_the_preparation(mnm):
    raw = {**changed(worded(ITEMS), "q1", "skip"), "How old?": PEOPLE["age"]}
    args = ["--rename", "How old?=age", "--missing", "skip", "--answers", LIST, "--mean", "s=q1,-q2"]
    result(mnm, raw, *args, "--where", "age>20")

    def figures(*data):
        return mnm("predict", "model.h5", *data, "--format", "csv").stdout

    assert figures(table(mnm, {name: raw[name] for name in reversed(raw)}, "new.csv")) == figures()
    # Few rows, which span less of the scale, are reversed as those of the fit were.
    mnm("predict", "model.h5", "data.csv", "-o", "all.csv")
    mnm("predict", "model.h5", table(mnm, {name: values[:3] for name, values in raw.items()}, "new.csv"), "-o", "3.csv")
    assert (mnm.folder / "all.csv").read_text().startswith((mnm.folder / "3.csv").read_text())
    young = sum(age <= 20 for age in PEOPLE["age"])
    assert f"on {young} rows" in mnm("predict", "model.h5", "data.csv", "--where", "age<=20").stdout
    assert "'Agre'" in mnm.refuses("predict", "model.h5", table(mnm, changed(raw, "q2", "Agre", at=1), "new.csv"))

    mnm("bootstrap", "model.h5", "--replicates", 2, "-o", "boot.h5")
    mnm("report", "boot.h5", "-o", "report.html")
    page = (mnm.folder / "report.html").read_text()
    assert "computed s as the mean of q1, q2 (q2 reversed as 6 - x)" in page and "--mean s=q1,-q2" in page
    assert "kept the rows with age > 20" in " ".join(mnm("show", "model.h5").stdout.split())


QUESTION = "Thinking about the past seven days, and about both work and home, how far do you agree with this?"


@pytest.mark.parametrize("width", [100, 140])
@pytest.mark.parametrize("pattern", ["{q} {k} {q}", "{q} {q} {k}", "{k} \u554f{q}{q}"])
def test_tables_cut_long_names_and_keep_them_apart(mnm, pattern, width):
    file = table(mnm, {pattern.format(q=QUESTION, k=name): values for name, values in ITEMS.items()})
    for command in "check", "fit":
        printed = mnm(command, file, env={**os.environ, "COLUMNS": str(width)}).stdout
        assert all(len(line) <= width for line in printed.splitlines() if "sbatch" not in line)
        assert all(name in printed for name in ITEMS)


def test_codes_before_questions_become_names_and_the_questions_texts(mnm):
    file = table(mnm, {f"mood[{name}]. {QUESTION}": values for name, values in ITEMS.items()})
    assert len(re.findall("gaussian", mnm("check", file, "--columns", "mood[q1],mood[q2]").stdout)) == 2
    in_two_runs(mnm, "fit", file)
    assert details(mnm, "name") == [f"mood[{name}]" for name in ITEMS] and details(mnm, "text") == [QUESTION] * 4


def test_a_codebook_gives_texts_and_groups_which_convert_keeps(mnm):
    save(mnm, 'Name;Text;Group\nq1;"I feel; sad";mood\nq2;I sleep well;\ns;Sum;scale\nq9;Absent;x\n', "book.csv")
    args = [table(mnm, ITEMS), "--codebook", "book.csv", "--rename", "q1=sad", "--mean", "s=q3,q4"]
    assert "Only in the codebook: 'q9'" in mnm("convert", *args, "-o", "data.h5").stderr
    for source in args, ["data.h5"]:
        mnm("fit", *source, "-o", "model.h5")
        assert details(mnm, "text") == ["I feel; sad", "I sleep well", "Sum"]
        assert details(mnm, "group") == ["mood", None, "scale"]


@pytest.fixture(scope="module")
def files(module_mnm):
    table(module_mnm, ITEMS, "items.csv")
    return written_by_r(module_mnm, "questionnaire.R", "foreign", "haven")


@pytest.mark.parametrize("name", ["texts.sav", "texts.dta", "texts.xpt", "texts.rds", "foreign.rds"])
def test_variable_labels_are_kept(mnm, files, name):
    skip_unless_built(mnm, files / name)
    mnm("fit", files / name, "-o", "model.h5")
    assert details(mnm, "text") == [f"Question {k}" for k in range(1, 5)]


def test_ordered_factors_also_after_convert(mnm, files):
    expected = result(mnm, ITEMS)
    mnm("convert", files / "ordered.rds", "-o", "data.h5")
    for file in files / "ordered.rds", "data.h5":
        assert "--ordered" in in_two_runs(mnm, "fit", file)[1] and summary(mnm) == expected
    assert "with --answers" in mnm.refuses("fit", files / "alphabetical.rds", "--ordered", "*")


def test_labels_that_mean_no_answer_unless_they_are_a_midpoint(mnm, files):
    skip_unless_built(mnm, files / "unsure.sav")
    expected = result(mnm, {name: values[2:] for name, values in ITEMS.items()})
    said, _ = in_two_runs(mnm, "fit", files / "unsure.sav")
    assert summary(mnm) == expected and "No opinion" not in said and "apply" not in said


def test_the_data_list_of_mgm(mnm, files):
    mnm("convert", files / "mgm.RData", "-o", "data.h5")
    for file in files / "mgm.RData", "data.h5":
        mnm("fit", file, "--moderators", "none", "-o", "model.h5")
        assert details(mnm, "name") == ["calm", "tense", "tired", "glad"]
        assert details(mnm, "type") == ["gaussian", "categorical", "count", "gaussian"]
    assert "neither was used" in mnm("check", files / "two_names.rds").stderr


def test_sas_date_formats_with_a_separator(mnm, files):
    skip_unless_built(mnm, files / "dates.xpt")
    assert in_two_runs(mnm, "fit", files / "dates.xpt")[1][2:] == ["--exclude", "d1,d2,d3"]


def test_spss_portable(mnm, shared):
    skip_unless_built(mnm, shared / "cases/formats/data.por")
    assert "100 rows, 3 columns" in mnm("check", shared / "cases/formats/data.por").stdout
