"""Long commands, stopped and then resumed on another layout, give the result of an uninterrupted run."""
import os
import random
import signal
import subprocess
import time

import pytest
from processes import crawl_until, rank_processes


@pytest.fixture(scope="module")
def folder(module_mnm, root):
    (module_mnm.folder / "paper.toml").write_text((root / "jobs/models/paper.toml").read_text())
    (module_mnm.folder / "wide.toml").write_text("variables = 60\neffects = [{variables = ['V1', 'V2'], weight = 0.3}]")
    module_mnm("simulate", "paper.toml", "--rows", 400, "-o", "data.csv")
    module_mnm("simulate", "wide.toml", "--rows", 400, "-o", "wide.csv")
    return module_mnm.folder


@pytest.mark.parametrize("command", [
    "fit wide.csv", "fit wide.csv --sequential", "fit wide.csv --select fdr", "bootstrap data.csv --replicates 200",
    "bootstrap data.csv --drop-cases --replicates 200", "compare data.csv --method nct --split V13 --permutations 400",
    "power paper.toml --sizes 100 --replications 40", "study --methods MNM1,NCT1 --sizes 133 --replications 6"])
def test_a_stopped_command_resumes_exactly(module_mnm, folder, command):
    mnm, words = module_mnm, command.split()
    assert " on 3 threads." in mnm(*words, "-o", "whole.h5", "--threads", 3).stderr
    stopping = [*words, "-o", "parts.h5", "--restart", "--threads", 1, "--time-limit", 1e-6]
    assert "The work is saved" in mnm(*stopping, code=75).stderr
    assert "Resuming with" in mnm(*words, "-o", "parts.h5", ranks=2).stderr
    assert mnm.json("parts.h5") == mnm.json("whole.h5")
    assert not list(folder.glob("*.journal"))


@pytest.mark.parametrize("seed, command", [(1, "bootstrap data.csv --replicates 10000"),
                                           (2, "fit wide.csv --select cv --folds 20 --sequential")])
def test_sigkill_of_rank_0_and_of_a_worker_loses_nothing_saved(module_mnm, folder, seed, command):
    mnm, words, chance = module_mnm, command.split(), random.Random(seed)
    mnm(*words, "-o", "whole.h5")
    journal = folder / f"killed{seed}.h5.journal"
    mnm(*words, "-o", journal.stem, "--threads", 1, "--time-limit", 1e-6, code=75)
    for victim in chance.sample([0, 1], 2):
        saved = journal.stat().st_size
        with subprocess.Popen(mnm.command(*words, "-o", journal.stem, "--threads", 1, ranks=2), cwd=folder, text=True,
                              stdin=subprocess.DEVNULL, stderr=subprocess.PIPE) as launcher:
            assert any("Resuming with" in line for line in launcher.stderr)
            ranks = rank_processes(launcher)
            crawl_until(ranks.values(), lambda: journal.stat().st_size > saved)
            time.sleep(chance.uniform(0, 0.1))
            os.kill(ranks[victim], signal.SIGKILL)
            launcher.communicate(timeout=60)
        assert launcher.returncode != 0 and not (folder / journal.stem).exists()
    assert "Resuming with" in mnm(*words, "-o", journal.stem, ranks=3).stderr
    assert mnm.json(journal.stem) == mnm.json("whole.h5") and not journal.exists()
