"""mnm run: what is skipped, what is repeated, what is refused, and the shipped jobs."""
import re
import shutil

import pytest

JOB = """
[[step]]
command = "simulate"
model = "models/paper.toml"
rows = 300
output = "out/data.csv"

[[step]]
command = "fit"
data = "out/data.csv"
triple = [["V6", "V7", "V13"], [1, 12, 13]]
gamma = 0.25
no-store-data = false
output = "out/model.h5"

[[step]]
command = "bootstrap"
model = "out/model.h5"
replicates = 20
output = "out/bootstrap.h5"
"""


@pytest.fixture
def job(mnm, root):
    shutil.copytree(root / "jobs", mnm.folder / "my jobs", ignore=shutil.ignore_patterns("results"))
    path = mnm.folder / "my jobs" / "job.toml"
    path.write_text(JOB)
    return path


def steps_run(mnm, job, *options, **more):
    log = mnm("run", job.relative_to(mnm.folder), *options, **more).stderr
    return [int(line.split()[1]) for line in log.splitlines() if re.match("Step (?!.*finished earlier)", line)]


def test_a_step_is_its_command_line(mnm, job):
    assert steps_run(mnm, job, ranks=2) == [1, 2, 3]
    triples = ["--triple", "V6,V7,V13", "--triple", "1,12,13"]
    mnm("fit", job.parent / "out/data.csv", *triples, "--gamma", 0.25, "-o", "m.h5")
    direct, stepped = mnm.json("m.h5"), mnm.json(job.parent / "out/model.h5")
    assert direct["effects"] and all(direct[key] == stepped[key] for key in ("effects", "options"))


def test_only_what_changed_is_repeated(mnm, job):
    steps_run(mnm, job)
    assert steps_run(mnm, job, "--threads", 1) == []
    job.write_text(JOB.replace("gamma = 0.25", "gamma = 0.5"))
    assert re.findall(r"\((.*)\)$", mnm("run", job, "--dry-run").stdout, re.M) == ["finished", "to do", "to do"]
    assert steps_run(mnm, job) == [2, 3]
    (job.parent / "out/data.csv").unlink()
    assert steps_run(mnm, job) == [1]
    (job.parent / "out/bootstrap.h5").write_text("spoilt")
    assert steps_run(mnm, job) == [3]
    model = job.parent / "models/paper.toml"
    model.write_text(model.read_text().replace("0.2", "0.15"))
    assert steps_run(mnm, job) == [1, 2, 3]
    moved = job.parent.rename(mnm.folder / "moved")
    assert steps_run(mnm, moved / job.name) == []


def test_a_step_stays_finished_when_a_new_version_adds_options(mnm, job):
    steps_run(mnm, job)
    record = job.parent / "out/.model.h5.step"
    text = record.read_text()
    assert "--imputations: 10\n" in text
    record.write_text(text.replace("--imputations: 10\n", ""))
    assert steps_run(mnm, job) == []
    for other in (text.replace("--gamma: 0.25\n", ""), text.replace("--rule: and", "--rule: or")):
        record.write_text(other)
        assert steps_run(mnm, job) == [2]


def test_a_job_stopped_by_its_time_limit_ends_with_the_same_result(mnm, job):
    job.write_text(JOB.replace("replicates = 20", "replicates = 300"))
    whole = shutil.copytree(job.parent, mnm.folder / "whole")
    mnm("run", whole / job.name)
    while not (job.parent / "out/bootstrap.h5.journal").exists():
        mnm("run", job, "--time-limit", 0.001, code=75)
    resumed = mnm("run", job, ranks=3).stderr
    assert resumed.count("finished earlier") == 2 and "Resuming with" in resumed
    assert mnm.json(job.parent / "out/bootstrap.h5") == mnm.json(whole / "out/bootstrap.h5")


def test_a_checkpoint_of_other_options_needs_restart(mnm, job):
    mnm("run", job)
    job.write_text(JOB.replace("replicates = 20", "replicates = 100000"))
    mnm("run", job, "--time-limit", 0.001, code=75)
    job.write_text(JOB.replace("replicates = 20", "replicates = 30"))
    assert re.search(r"step 3 \(bootstrap\).*--replicates was 100000 and is now 30", mnm.refuses("run", job))
    assert steps_run(mnm, job, "--restart") == [3]


@pytest.mark.parametrize("old, new, words", [
    ("gamma = 0.25", "gama = 0.25", "line 12: fit has no key 'gama'. Did you mean 'gamma'"),
    ("gamma = 0.25", "gamma = 'high'", "line 12: --gamma takes a number"),
    ("gamma = 0.25", "gamma = [1, 2]", "one value"),
    ("gamma = 0.25", "gamma = true", "a number or a text"),
    ("gamma = 0.25", "gamma = ", "line 12, column .*not valid TOML"),
    ("gamma = 0.25", "sequential = 'no'", "true or false"),
    ("gamma = 0.25", "restart = true", "mnm run --restart"),
    ("gamma = 0.25", "time-limit = 'soon'", "not a length of time"),
    ('"bootstrap"', '"bootstrp"', "Did you mean 'bootstrap'"),
    ('"bootstrap"', '"run"', "another job"),
    ('command = "bootstrap"', "", "line 16: this step needs a command"),
    ('output = "out/bootstrap.h5"', "", "needs the key 'output'"),
    ("rows = 300", "", "needs the key 'rows'"),
    ('model = "out/model.h5"', 'model = "other.h5"', "step 3.*other.h5 does not exist"),
    ("out/bootstrap.h5", "./out/../out/data.csv", "step 3.*which step 1 writes"),
    ("out/bootstrap.h5", "models/paper.toml", "which step 1 reads"),
    ("out/bootstrap.h5", "job.toml", "is the job file"),
    ("out/bootstrap.h5", "models", "step 3.*it is a folder"),
    ("\n[[step]]", "format_version = 2\n[[step]]", "newer"),
    ("\n[[step]]", "format_version = '1'\n[[step]]", "without quotes"),
    ("\n[[step]]", "threads = 2\n[[step]]", "'threads' has no meaning here"),
    (JOB, "", "no steps")])
def test_a_bad_job_is_refused_before_its_first_step(mnm, job, old, new, words):
    job.write_text(JOB.replace(old, new, 1))
    assert re.search(words, mnm.refuses("run", job))
    assert not (job.parent / "out/data.csv").exists()


def test_a_job_file_in_another_encoding_gets_its_remedy(mnm, job):
    job.write_text(JOB, encoding="utf-16")
    assert "Save the file as UTF-8" in mnm.refuses("run", job)


def test_a_missing_job_file_is_named(mnm):
    assert "absent.toml: No such file" in mnm.refuses("run", "absent.toml")


@pytest.mark.parametrize("name, result, effect", [
    ("tutorial", "model.h5", ["V6", "V7", "V13"]), ("sequential", "model.h5", ["V6", "V7", "V13"]),
    ("bootstrap", "intervals.h5", ["V6", "V7", "V13"]), ("comparison", "model.h5", ["stress", "mood", "group"]),
    ("exploratory", "model.h5", ["V1", "V2", "V5"]), ("diary", "intervals.h5", ["stress", "tired"])])
def test_shipped_jobs_find_their_planted_effects(mnm, job, name, result, effect):
    # Fewer replicates and variables keep the test short.
    shipped, wide = job.with_name(f"{name}.toml"), job.parent / "models/wide.toml"
    shipped.write_text(re.sub(r"(replicates|permutations) = 1000", r"\1 = 100", shipped.read_text()))
    wide.write_text(wide.read_text().replace("copies = 100", "copies = 8"))
    mnm("run", shipped)
    assert effect in [found["variables"] for found in mnm.json(job.parent / "results" / name / result)["effects"]]


def test_one_job_serves_several_data_files(mnm, job):
    job.write_text('[[step]]\ncommand = "fit"\ndata = "{data}"\noutput = "out/{name}/model.h5"\n')
    for name, rows in (("first wave", 60), ("{data}", 70)):
        mnm("simulate", job.parent / "models/paper.toml", "--rows", rows, "-o", f"{name}.csv")
        assert steps_run(mnm, job, "--data", f"{name}.csv") == [1]
        assert mnm.json(job.parent / "out" / name / "model.h5")["rows"] == rows
    assert steps_run(mnm, job, "--data", "first wave.csv") == []
    assert "mnm run --data" in mnm.refuses("run", job)
    assert "absent.csv does not exist" in mnm.refuses("run", job, "--data", "absent.csv")


@pytest.mark.parametrize("data, output, words", [("{data}", "model.h5", "line 4: with --data, every output needs"),
                                                 ("other.csv", "{name}.h5", "no step that reads the file of --data")])
def test_a_job_that_would_mix_up_data_files_is_refused(mnm, job, data, output, words):
    job.write_text(f'[[step]]\ncommand = "fit"\ndata = "{data}"\noutput = "{output}"\n')
    assert words in mnm.refuses("run", job, "--data", "data.csv")
