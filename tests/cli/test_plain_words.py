"""Whoever starts mnm without a launcher reads nothing of how it runs on a cluster or a processor."""
import os
import re

JARGON = re.compile(r"\branks?\b|kernel|\bMPI\b|mpirun|\bAVX", re.I)
SESSION = """
check data.csv
convert data.csv -o data.h5
fit data.csv -o model.h5
show model.h5 V1 V12 V13
export model.h5 --format json
condition model.h5 --by V13
predict model.h5 --folds 2
bootstrap model.h5 --replicates 4 -o boot.h5
test data.csv --moderators V13 --permutations 99 -o test.h5
compare data.csv --columns V1:V3,V13 --split V13 --permutations 19 -o nct.h5
power model.h5 --sizes 100 --replications 2 -o power.h5
study --methods MNM1 --sizes 100 --replications 2 -o study.h5
plot model.h5 -o network.svg
report model.h5 boot.h5 test.h5 -o -
--version
--help
"""


def draw_data(mnm, root):
    return mnm("simulate", root / "jobs/models/paper.toml", "--rows", 858, "-o", "data.csv")


def test_no_command_or_help_speaks_of_ranks_or_kernels(mnm, root, monkeypatch):
    monkeypatch.delenv("MNM_KERNELS", raising=False)
    runs = [draw_data(mnm, root), *(mnm(*line.split()) for line in SESSION.strip().splitlines())]
    commands = re.findall(r"^  (\w+)  ", runs[-1].stdout, re.M)
    assert "bootstrap" in commands
    runs += [mnm(command, "--help") for command in commands]
    runs.append(mnm("run", root / "jobs/tutorial.toml", "--dry-run"))
    for done in runs:
        assert not JARGON.findall(re.sub("(?s)<script.*?</script>", "", done.stdout) + done.stderr), done.args


def test_who_chooses_the_kernels_is_told_which_run(mnm, root):
    draw_data(mnm, root)
    assert "with plain kernels" in mnm("fit", "data.csv", env={**os.environ, "MNM_KERNELS": "plain"}).stderr


def test_the_log_of_several_ranks_names_both(mnm, root):
    draw_data(mnm, root)
    assert re.search(r"on 2 ranks x .*, with \S+ kernels", mnm("fit", "data.csv", ranks=2).stderr)
