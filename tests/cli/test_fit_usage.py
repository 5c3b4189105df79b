"""Help, options and outputs, mostly of `fit`."""
import os
import re
import resource
import shlex

import h5py
import numpy as np
import pytest


def files_in(mnm):
    return {path.name: path.read_bytes() for path in mnm.folder.iterdir()}


def test_every_command_has_help_with_an_example(mnm):
    commands = re.findall(r"^  (\w+)  ", mnm("--help").stdout, re.M)
    assert {"fit", "show", "export", "simulate"} <= set(commands)
    for command in commands:
        text = mnm(command, "--help").stdout
        assert f"mnm {command} " in text.split("Examples:")[1]
        assert mnm("help", command).stdout == text
    assert re.fullmatch(r"mnm \d+\.\d+\.\d+\n", mnm("--version").stdout)
    assert "Commands:" in mnm.refuses()
    assert "Did you mean 'fit'?" in mnm.refuses("fti")


@pytest.mark.parametrize("options, message", [
    ("--gama 0.25", "Did you mean '--gamma'?"),
    ("--gamma", "--gamma lacks its value"),
    ("--gamma= --rule or", "--gamma lacks its value"),
    ("--moderators --sequential", "--moderators lacks its value"),
    ("--gamma -1", "at least 0"),
    ("--gamma nan", "--gamma takes a number"),
    ("--gamma 0,5", "--gamma takes a number"),
    ("--gamma 0.1 --gamma 0.2", "given twice"),
    ("--threads 0", "--threads takes a whole number"),
    ("--seed 1.5", "--seed takes a whole number"),
    ("--time-limit soon", "--time-limit"),
    ("--rule xor", "not one of and, or"),
    ("--moderators slep", "Did you mean 'sleep'?"),
    ("--moderators sleep mood", "lists take commas"),
    ("--triple stress,mood,mood", "three different variables"),
    ("--triple 1,2,3 --moderators sleep", "contradict"),
    ("--triple 1,2,3 --sequential", "contradict"),
    ("--moderators none --sequential", "--sequential"),
    ("--select cv --gamma 0.25", "only with --select ebic"),
    ("--folds 5", "only with --select cv"),
    ("--fdr 0.1", "only with --select fdr"),
    ("--select none --alpha 0.5", "--select none"),
    ("--select fdr --threshold hw", "--select fdr"),
    ("--select fdr --rule or", "--select fdr"),
    ("--rule or --combine geometric", "--rule and"),
    ("-o survey.csv", "is an input"),
    ("-o absent/model.h5", "does not exist"),
    ("-o .", "is a folder"),
])
def test_bad_usage_is_named_and_changes_nothing(survey, options, message):
    before = files_in(survey)
    assert message in survey.refuses("fit", "survey.csv", *options.split())
    assert files_in(survey) == before


def test_bad_usage_is_said_once_on_ranks(survey):
    assert survey.refuses("fit", "survey.csv", "--moderators", "slep", ranks=3).count("Did you mean") == 1


def test_the_usual_output_and_the_streams(survey):
    done = survey("fit", survey.folder / "survey.csv", "--threads", 3)
    assert set(files_in(survey)) == {"survey.csv", "model.h5", "survey.mnm.h5"}
    assert "600 used, 2 dropped" in done.stdout
    assert "on 3 threads." in done.stderr
    assert survey("fit", "survey.csv", "--quiet").stderr == ""


def test_the_stored_command_makes_the_same_file(survey):
    survey("fit", "survey.csv", "--select", "cv", "--seed", 5, "--moderators", "=other,2", "--threads", 1, "-o", "a.h5")
    survey(*shlex.split(survey.json("a.h5")["command"])[1:], "-o", "b.h5", ranks=2)
    files = files_in(survey)
    assert files["a.h5"] == files["b.h5"]


def test_a_model_on_standard_output_is_not_mixed_with_its_summary(survey):
    done = survey("fit", "survey.csv", "-o", "-", text=False)
    assert done.stdout == files_in(survey)["model.h5"]
    assert b"Pairwise effects" in done.stderr


def test_rows_can_be_kept_out_of_the_file(survey):
    survey("fit", "survey.csv", "--no-store-data", "-o", "bare.h5")
    with h5py.File(survey.folder / "bare.h5") as bare, h5py.File(survey.folder / "model.h5") as whole:
        assert set(whole) - set(bare) == {"data"}
    assert survey.json("bare.h5")["effects"] == survey.json("model.h5")["effects"]


@pytest.mark.parametrize("room", [2000, 30000])
def test_a_full_disk_spares_the_old_result(survey, room):
    before = files_in(survey)
    done = survey("fit", "survey.csv", "--rule", "or", "-o", "model.h5", code=1,
                  preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)))
    assert "File too large" in done.stderr and "model.h5" in done.stderr
    after = files_in(survey)
    after.pop("model.h5.journal", None)
    assert after == before


@pytest.mark.skipif(bool(os.environ.get("MNM_SANITIZE")), reason="sanitizers reserve more address space")
def test_a_fit_too_large_for_memory_is_refused(mnm):
    values = np.random.default_rng(1).integers(9, size=(40, 9000))
    np.savetxt(mnm.folder / "wide.csv", values, "%d", ",", header=",".join(f"x{i}" for i in range(9000)), comments="")
    message = mnm.refuses("fit", "wide.csv", preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2**28, 2**28)))
    assert "ulimit allows 269 MB" in message and "--columns" in message
    assert set(files_in(mnm)) == {"wide.csv"}
