"""Everything is said at once, and the command that is printed gives the right model."""
import random

import pytest
from questionnaire import AGREEMENT, changed, in_two_runs, likert, result, summary, table, worded
from survey import save

ITEMS = likert()


def warnings_of(mnm, columns, *args):
    return [line for line in mnm("check", table(mnm, columns), *args).stderr.splitlines() if line.startswith("warning")]


def without_rows(columns, rows):
    return {name: [value for i, value in enumerate(values) if i not in rows] for name, values in columns.items()}


@pytest.mark.parametrize("words", [
    AGREEMENT, ["never", "RARELY", "Sometimes", "Often", "Always"], ["Nie", "Selten", "Manchmal", "Oft", "Immer"],
    [f"{k + 1} - {word}" for k, word in enumerate(AGREEMENT)], [f"{word} ({k + 1})" for k, word in enumerate("vwxyz")],
    ["1 = Not at all", 2, 3, 4, "5 = Very much"]], ids=lambda words: words[0])
@pytest.mark.parametrize("rows", [20, 120])
def test_answers_in_words_become_their_scores(mnm, words, rows):
    items = changed(likert(rows), "q1", 1, 2, 3, 4, 5)
    expected = result(mnm, items)
    said, _ = in_two_runs(mnm, "fit", table(mnm, worded(items, words)))
    assert summary(mnm) == expected and "out of --categorical" not in said


def test_each_scale_gets_its_own_list_and_no_answer_is_missing(mnm):
    items = likert(300, 6)
    short = {name: [min(value, 4) for value in items.pop(name)] for name in ["q4", "q5", "q6"]}
    expected = result(mnm, without_rows({**items, **short}, [0, 1]))
    columns = {**worded(items), **worded(short, AGREEMENT[:2] + AGREEMENT[3:])}
    in_two_runs(mnm, "fit", table(mnm, changed(columns, "q2", "Don\u2019t know", "N/A")))
    assert summary(mnm) == expected


def test_an_unknown_scale_is_named_but_its_order_is_not_guessed(mnm):
    done = mnm("check", table(mnm, worded(ITEMS, ["nil", "bit", "some", "lots", "tons"])))
    assert "--answers q1,q2,q3,q4=bit,lots,nil,some,tons" in done.stderr
    assert done.stdout.endswith("\n  mnm fit data.csv\n")


def test_check_and_fit_list_the_same_obstacles(mnm):
    extra = {"Begun": [f"2030-01-{i % 28 + 1:02} 10:00" for i in range(120)], "Kind": ["web"] * 120, "Done": [1] * 120,
             "box": ["ticked", ""] * 60, "copy": ITEMS["q1"], "sex": ["x", "y"] + ["f", "m"] * 59}
    expected = result(mnm, without_rows({**ITEMS, "sex": extra["sex"]}, [0, 1]))
    file = table(mnm, {**ITEMS, **extra})
    checked = mnm("check", file, code=2)
    assert checked.stderr == mnm.refuses("fit", file) and "6 obstacles" in checked.stderr
    assert "1 to 5" in checked.stdout and checked.stderr.splitlines()[-1].startswith("  mnm fit data.csv")
    _, words = in_two_runs(mnm, "check", file)
    assert words == ["fit", file, "--exclude", "Begun,Kind,Done,box,copy", "--missing", "sex=x,y"]
    assert summary(mnm) == expected


def test_an_obstacle_that_a_remedy_uncovers_is_removed_too_even_from_a_pipe(mnm):
    columns = changed({**ITEMS, "arm": ["c", "c"] + ["a", "b"] * 59}, "q1", "#DIV/0!")
    said, words = in_two_runs(mnm, "fit", "-", input=(mnm.folder / table(mnm, columns)).read_text())
    assert "q1=#DIV/0!" in words and "arm=c" in words and summary(mnm)["rows"] == 118


def test_the_command_keeps_the_meaning_of_the_options_given(mnm):
    columns = {"note": [f"text {i}" for i in range(120)], "a=b, c": [0] * 120, "site": ["x"] * 120, **ITEMS}
    _, words = in_two_runs(mnm, "fit", table(mnm, columns), "--moderators", 4, "--covariates", "site,q4", "--gamma", 0)
    assert words[2:] == "--moderators q2 --gamma 0 --exclude note,2,site --covariates q4".split()


def test_bootstrap_of_a_data_file_gets_a_command_too(mnm):
    _, words = in_two_runs(mnm, "bootstrap", table(mnm, {**ITEMS, "wave": [1] * 120}), "--replicates", 2)
    assert words == "bootstrap data.csv --replicates 2 --exclude wave".split()


def test_no_command_leaves_out_a_moderator(mnm):
    message = mnm.refuses("fit", table(mnm, {**ITEMS, "m": [1] * 120}), "--moderators", "m")
    assert "'m' is constant" in message and "mnm fit" not in message and "--exclude" not in message


def test_a_table_of_one_column_is_described(mnm):
    done = mnm("check", table(mnm, {"q1": ITEMS["q1"]}), code=2)
    assert "1 to 5" in done.stdout and "--separator" in done.stderr and "--columns" not in done.stderr


def test_codes_are_declared_only_where_they_were_seen(mnm):
    columns = changed(changed({**ITEMS, "school": [5, 8, 9, 12, 16, 7] * 20}, "q1", 8, 8, 9), "q4", -4200, 99, at=3)
    expected = result(mnm, without_rows(columns, range(5)))
    said, _ = in_two_runs(mnm, "fit", table(mnm, columns))
    assert "--missing q1=8,9" in said and "-4200" in said and summary(mnm) == expected


@pytest.mark.parametrize("marks", [["N/A"], ["#DIV/0!", "#VALUE!", "N/A"], ["Prefer not to say, sorry"], ["three"]])
def test_words_among_numbers_cost_their_rows_and_not_the_column(mnm, marks):
    expected = result(mnm, without_rows(ITEMS, range(1, len(marks) + 1)))
    said, _ = in_two_runs(mnm, "fit", table(mnm, changed(ITEMS, "q2", *marks, at=1)))
    assert "--exclude" not in said and summary(mnm) == expected


def test_scattered_gaps_are_imputed(mnm):
    columns = {name: changed(ITEMS, name, *[""] * 15, at=15 * k)[name] for k, name in enumerate(ITEMS)}
    assert in_two_runs(mnm, "fit", table(mnm, columns))[1][2:] == ["--impute"] and summary(mnm)["rows"] == 120


def test_branches_are_left_out(mnm):
    columns = changed(changed(ITEMS, "q3", *[""] * 60), "q4", *[""] * 60, at=60)
    said, words = in_two_runs(mnm, "fit", table(mnm, columns))
    assert "never answered together" in said
    assert words[2:] == ["--exclude", "q3,q4"] and "Supply more rows" not in said and summary(mnm)["rows"] == 120


@pytest.mark.parametrize("answers", [["1", "2", "3", "1,3", "2,3", "4"], ["1", "7,4,3", "2"], ["1;3", "2", "2;4"]])
def test_ticked_boxes_are_no_decimals(mnm, answers):
    said, words = in_two_runs(mnm, "fit", table(mnm, {**ITEMS, "reasons": (answers * 40)[:120]}))
    assert "several ticked boxes" in said and words[2:] == ["--exclude", "reasons"]


@pytest.mark.parametrize("values, args", [
    (["1", "1,5", "2,5", "3"], []), (["1", "1,3", "2,7", "3,3"], []),
    (["1", "1,3", "2,3", "3"], ["--decimal", "comma"])])
def test_decimal_commas_are_no_ticked_boxes(mnm, values, args):
    assert not warnings_of(mnm, {**ITEMS, "grade": values * 30}, *args)


def test_the_records_of_a_survey_tool_are_no_variables(mnm):
    draw = random.Random(1)
    finished = ["False"] * 20 + ["True"] * 100
    expected = result(mnm, without_rows(ITEMS, range(20)))
    in_two_runs(mnm, "fit", table(mnm, {
        "Progress": [draw.randrange(100) for _ in range(20)] + [100] * 100, "Finished": finished,
        "Duration (in seconds)": [draw.randrange(900) for _ in finished], **ITEMS}))
    assert summary(mnm) == expected


def test_a_moderator_with_coded_groups(mnm):
    columns = {**ITEMS, "class": [1, 2, 3] * 40}
    expected = result(mnm, columns, "--moderators", "class", "--categorical", "class")
    said, _ = in_two_runs(mnm, "fit", "data.csv", "--moderators", "class")
    assert "taken as linear" in said and summary(mnm) == expected
    assert not warnings_of(mnm, columns, "--moderators", "class", "--ordered", "class")
    assert not warnings_of(mnm, columns, "--moderators", "q1")
    assert not warnings_of(mnm, columns, "--moderators", "q1", "--columns", "q1,q2")
    rated = mnm("check", table(mnm, {**ITEMS, "degree": [0, 1, 2, 3] * 30}), "--moderators", "degree")
    assert "taken as linear" in rated.stderr and "--categorical" not in rated.stdout


def test_likert_numbers_declared_categorical(mnm):
    columns = {**ITEMS, "arm": [1, 2] * 60}
    said, words = in_two_runs(mnm, "fit", table(mnm, columns), "--categorical", "*", "--moderators", "none")
    assert "rating scale" in said and words[-2:] == ["--categorical", "arm"]


def test_every_category_of_one_row_is_named(mnm):
    columns = {name: [9 + k] + [1, 2] * 59 + [1] for k, name in enumerate("abcd")}
    message = mnm.refuses("fit", table(mnm, columns), "--categorical", "*")
    assert all(f"'{9 + k}' of '{name}'" in message for k, name in enumerate("abcd"))


@pytest.mark.parametrize("count", [2, 7, 8])
def test_a_category_of_fewer_than_8_rows(mnm, count):
    found = warnings_of(mnm, {**ITEMS, "rare": ["yes"] * count + ["no"] * (120 - count)})
    assert len(found) == (count < 8)
    assert all(f"'yes' of 'rare' ({count} rows)" in line and "--exclude rare" in line for line in found)


DIARY = {"id": [i // 12 + 1 for i in range(120)], "day": [i // 3 % 4 + 1 for i in range(120)], "beep": [1, 2, 3] * 40}


@pytest.mark.parametrize("args", [[], ["--exclude", "id,day,beep"], ["--columns", "q*"]])
def test_many_rows_to_a_person(mnm, args):
    found = " ".join(warnings_of(mnm, {**DIARY, **ITEMS}, *args))
    assert "120 rows are 10 people" in found and "--cluster id" in found
    assert [f"'{name}' looks like" in found for name in DIARY] == [not args] * 3


@pytest.mark.parametrize("args, added", [
    ([], "--exclude day,beep --person id"), (["--lags", 1], "--person id --day day --beep beep")])
def test_a_diary_is_fitted_within_people(mnm, args, added):
    expected = result(mnm, {**DIARY, **ITEMS}, *args, *added.split())
    in_two_runs(mnm, "fit", table(mnm, {**DIARY, "id": [f"p{k}" for k in DIARY["id"]], **ITEMS}), *args)
    assert summary(mnm) == expected


def test_an_id_of_two_people(mnm):
    assert "'id' looks like an ID" in " ".join(warnings_of(mnm, {"id": [1] * 60 + [3] * 60, **ITEMS}))


def test_questions_named_like_the_design_draw_no_warning(mnm):
    more = likert(120, 4, seed=5)
    columns = {"patient": [0, 1, 1] * 40, "time": more["q1"], "person": more["q2"], "status": more["q3"],
               "paid": more["q4"], "dose": ["low", "medium", "high"] * 40, "id": [*range(118), 1, 2], **ITEMS}
    assert not warnings_of(mnm, columns, "--exclude", "id")


def test_pairs_are_made_by_their_id(mnm):
    columns = {"id": [*range(60)] * 2, "wave": [1] * 60 + [2] * 60, **ITEMS}
    order = [*range(60), *random.Random(2).sample(range(60, 120), 60)]
    options = ["--group", "wave", "--exclude", "id", "--paired", "--permutations", 40]
    assert "'id'" not in mnm("compare", table(mnm, columns), *options, "-o", "sorted.h5").stderr
    shuffled = table(mnm, {name: [values[i] for i in order] for name, values in columns.items()})
    said, words = in_two_runs(mnm, "compare", shuffled, *options)
    assert "not in the same order" in said and "--pair-by" in words
    paired, in_order = (mnm.json(file, "--table", "effects") for file in ("model.h5", "sorted.h5"))
    assert paired == [pytest.approx(row) for row in in_order]
    twice = table(mnm, changed(columns, "id", 1))
    assert "'1' in two rows" in mnm.refuses("compare", twice, *options, "--pair-by", "id", "-o", "x.h5")


def test_stacked_correlation_matrices(mnm):
    columns = {f"v{j}": [r ** abs(i - j) for r in (0.6, 0.4) for i in range(8)] for j in range(8)}
    file = table(mnm, {**columns, "g": ["a"] * 8 + ["b"] * 8})
    said = mnm("compare", file, "--group", "g", "--permutations", 2, "-o", "c.h5").stderr
    assert "each of the 2 groups of rows looks like a correlation matrix" in said


def answers_below(*header):
    draw = random.Random(4)
    rows = [",".join([str(101 + i)] + [draw.choice(["Yes", "No"]) for _ in range(3)]) for i in range(24)]
    return "\n".join([*header, *rows]) + "\n"


@pytest.mark.parametrize("args", [[], ["--header-rows", 2]])
@pytest.mark.parametrize("header, names, texts", [
    (["Person,Cycle?,Swim?,Run?", ",Response,Response,Response"], ["Cycle?", "Swim?", "Run?"], [None] * 3),
    (["Person,Pet?,,Run?", "Response,Response,Other pet,Response"], ["Pet?", "Other pet", "Run?"],
     [None, "Pet? - Other pet", None]),
    (["Respondent ID,Do you,,", ",cycle,swim,run"], ["cycle", "swim", "run"],
     ["Do you - cycle", "Do you - swim", "Do you - run"]),
    (["Person,Run?,Tick all,", ",Response,Yes,No"], ["Run?", "Yes", "No"], [None, "Tick all - Yes", "Tick all - No"]),
    (["Person,Q1,Q2,Q3", ",Cycle?,Swim?,Run?"], ["Q1", "Q2", "Q3"], ["Cycle?", "Swim?", "Run?"])])
def test_two_header_rows_above_answers_in_words(mnm, header, names, texts, args):
    mnm("fit", save(mnm, answers_below(*header)), "--exclude", 1, "--moderators", "none", "-o", "model.h5", *args)
    model = mnm.json("model.h5")
    assert (model["rows"], model["variables"]) == (24, names)
    assert [variable["text"] for variable in model["variable_details"]] == texts


@pytest.mark.parametrize("start, parts", [
    (b"PAR1\0\0", ["Parquet", "read_parquet"]), (b"\xd0\xcf\x11\xe0", [".xls", "save it as .xlsx"])])
def test_formats_without_a_reader_say_how_to_export(mnm, start, parts):
    message = mnm.refuses("check", save(mnm, start + bytes(600)))
    assert all(part in message for part in parts)
