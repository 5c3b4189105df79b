"""Tasks on threads and ranks: equal results, errors, launchers and progress."""
import os
import pty
import re
import signal
from pathlib import Path

import pytest
from probing import needs_mounts, probe_fixture, with_small_disk  # noqa: F401
from processes import needs_mpi, rank_processes, read_to_end, wait_until

CORES = sorted(os.sched_getaffinity(0))
BINDING = ("OMPI_MCA_hwloc_base_binding_policy", "PRTE_MCA_hwloc_default_binding_policy")  # Open MPI 4 and 5.
UNBOUND = dict.fromkeys(BINDING, "none")
SMALL_FILES = ["prlimit", f"--fsize={32 << 20}"]
# Five jobs whose block changes with every second one.
WORK = {"jobs": 5, "tasks": 60, "sleep": 500, "result": 5000}


@pytest.mark.parametrize("ranks, threads, block",
                         [(None, 3, 0), (1, 2, 9), (2, 1, 9), (2, 2, 1 << 20), (3, 1, 1 << 20)])
def test_results_do_not_depend_on_the_layout(probe, ranks, threads, block):
    done = probe(ranks=ranks, threads=threads, block=block, env=UNBOUND, **WORK)
    assert done["sum"] == probe(threads=1, block=block, **WORK)["sum"]
    assert done["workers"] == (ranks or 1) * threads
    assert done["processes"] == (ranks or 1) and done["on_rank_0"] > 0
    assert done["sharing"] == (ranks - 1 if block > 9 else 0)
    assert done["errors"] == ""


@pytest.mark.parametrize("tasks", [0, 1, 2])
def test_more_ranks_than_tasks(probe, tasks):
    assert probe(ranks=3, tasks=tasks, jobs=300)["sum"] == probe(tasks=tasks, jobs=300)["sum"]


def test_over_tcp(probe):
    work = {**WORK, "block": 1 << 20, "result": 300_000, "jobs": 2}
    assert probe(ranks=3, env={"OMPI_MCA_btl": "self,tcp"}, **work)["sum"] == probe(**work)["sum"]


def test_ranks_keep_their_own_copies_where_large_files_are_forbidden(probe):
    work = {"tasks": 30, "sleep": 1000, "block": 70 << 20}  # It travels in two pieces.
    done = probe(within=SMALL_FILES, ranks=3, **work)
    assert (done["sum"], done["processes"], done["sharing"]) == (probe(**work)["sum"], 3, 0)


def test_sharing_needs_no_room_in_dev_shm(probe):
    needs_mounts()
    done = probe(before=with_small_disk("/dev/shm", "32m"), ranks=3, tasks=30, sleep=1000, block=40 << 20)
    assert done["sharing"] == 2


@pytest.mark.parametrize("setting", [{"OMPI_MCA_osc": "ucx"}, {"OMPI_MCA_btl": "^vader,openib,ofi,uct"}])
def test_a_sites_choice_of_mpi_components_is_no_obstacle(probe, setting):
    work = {**WORK, "block": 1 << 20}
    done = probe(ranks=2, env=setting, **work)
    assert (done["sum"], done["sharing"]) == (probe(**work)["sum"], 1)


@pytest.mark.skipif(bool(os.environ.get("MNM_SANITIZE")), reason="sanitizers need terabytes of addresses")
def test_a_run_goes_on_with_the_threads_that_it_may_start(probe):
    room_for_three_stacks = ["prlimit", f"--stack={1 << 30}", f"--as={15 << 28}"]
    work = {"tasks": 40, "sleep": 1000}
    done = probe(before=room_for_three_stacks, threads=8, output="out", **work)
    assert done["sum"] == probe(**work)["sum"] and done["errors"].count("cannot start thread") == 1
    probe.start(before=room_for_three_stacks, threads=8, output="out", interval=0, hold=1, **work)
    probe.wait_for_journal()


@pytest.mark.parametrize("jobs", [1, 5])
def test_all_ranks_of_a_machine_read_one_copy_of_a_lent_block(probe, jobs):
    work = {**WORK, "jobs": jobs, "block": 1 << 20}
    done = probe(ranks=3, lend=1, **work)
    assert (done["sum"], done["processes"], done["copies"]) == (probe(**work)["sum"], 3, 1)


def test_a_block_that_cannot_be_borrowed_is_copied(probe):
    needs_mounts()
    work = {"tasks": 30, "sleep": 1000, "block": 1 << 20}
    hide_rank_0 = '[ "$OMPI_COMM_WORLD_RANK" != 2 ] || for pid in $(pgrep -P $PPID | grep -vx $$); do ' \
                  'mount -t tmpfs hidden "/proc/$pid/fd"; done; exec "$@"'
    done = probe(ranks=3, within=["unshare", "--mount", "sh", "-c", hide_rank_0, "sh"], lend=1, **work)
    assert (done["sum"], done["processes"], done["copies"]) == (probe(**work)["sum"], 3, 3)


@pytest.mark.skipif(os.environ.get("MNM_LARGE_TESTS") != "1", reason="needs 10 GB of memory; set MNM_LARGE_TESTS=1")
@pytest.mark.parametrize("shared", [True, False])
def test_block_over_2_gb(probe, shared):
    work = {"tasks": 2, "threads": 1, "block": (2 << 30) + 12345}
    done = probe(within=[] if shared else SMALL_FILES, ranks=2, **work)
    assert (done["sum"], done["processes"], done["sharing"]) == (probe(**work)["sum"], 2, int(shared))


@pytest.mark.parametrize("ranks, victim, what, code, words", [
    (None, 0, "input", 2, "planted input"), (None, 0, "setup", 1, "planted failure"),
    (3, 0, "other", 1, "planted failure"), (3, 2, "input", 2, "planted input"), (2, 1, "memory", 1, "out of memory"),
    (2, 1, "setup", 1, "planted failure"), (2, -1, "collect", 1, "planted failure")])
def test_an_error_anywhere_ends_all_with_one_message(probe, ranks, victim, what, code, words):
    endless = {"threads": 2, "tasks": 10**6, "sleep": 1000}
    assert words in probe.fails(code, ranks=ranks, fail=20, victim=victim, what=what, **endless)


@pytest.mark.parametrize("ranks, stall", [(None, 0), (2, 0), (2, 1)])
def test_an_error_does_not_wait_for_a_long_task(probe, ranks, stall):
    assert "planted input" in probe.fails(2, ranks=ranks, threads=1 if ranks else 2, tasks=9, stall=stall, fail=3,
                                          what="input")


def srun(tasks, **more):
    return {"SLURM_STEP_ID": "0", "SLURM_STEP_NUM_TASKS": str(tasks), "SLURM_PROCID": "0", **more}


@needs_mpi
def test_unconnected_copies_are_explained_once(probe):
    assert re.search("srun started 4 copies.*--mpi=pmix", probe.fails(2, env=srun(4)))
    other = probe.start(env=srun(4, SLURM_PROCID="3"))
    assert other.communicate() == ("", "") and other.returncode == 0
    assert re.search("MPICH.* 2 copies", probe.fails(2, env={"PMI_RANK": "0", "PMI_SIZE": "2", "MPI_LOCALNRANKS": "2"}))


def test_sigterm_ends_the_wait_for_a_rank_that_never_comes(probe):
    absent = ["sh", "-c", '[ "$OMPI_COMM_WORLD_RANK" = 0 ] || exec sleep 100; exec "$@"', "sh"]
    mpirun = probe.start(ranks=2, within=absent)
    wait_until(lambda: 0 in rank_processes(mpirun))
    rank = rank_processes(mpirun)[0]

    def is_starting_mpi():
        status = dict(line.split(":", 1) for line in Path(f"/proc/{rank}/status").read_text().splitlines())
        return int(status["SigCgt"], 16) & 1 << signal.SIGUSR1 - 1 and int(status["Threads"]) > 1

    wait_until(is_starting_mpi)
    os.kill(rank, signal.SIGTERM)
    assert "stopped by a signal" in mpirun.communicate(timeout=50)[1]


@pytest.mark.parametrize("env", [{}, srun(1), srun(4, MNM_ALONE="1"), srun(4, SLURM_STEP_ID="4294967290"),
                                 {"SLURM_NTASKS": "4", "SLURM_PROCID": "0"}])
def test_alone_mpi_is_never_started(probe, env):
    assert probe(threads=2, env={**env, "OMPI_MCA_pml": "one-that-fails"})["layout"] == "2 threads"


@pytest.mark.skipif(len(CORES) < 2, reason="needs two cores")
def test_default_threads_are_a_share_of_the_allowed_cores(probe):
    two = ["taskset", "-c", f"{CORES[0]},{CORES[1]}"]
    assert probe(before=["taskset", "-c", str(CORES[0])])["layout"] == "1 thread"
    assert probe(before=two, env={"SLURM_CPUS_PER_TASK": "1"})["layout"] == "1 thread"
    assert probe(before=two, ranks=2, env=UNBOUND)["layout"] == "2 ranks x 1 thread"


@pytest.mark.skipif(len(CORES) < 2, reason="needs two cores")
def test_threads_bound_to_one_core_are_warned_of(probe):
    bound = dict.fromkeys(BINDING, "hwthread")
    assert probe(ranks=2, threads=2, env=bound)["errors"].count("bound rank 0 to 1 core, too few for 2 threads") == 1
    assert probe(ranks=2, env=bound)["errors"] == ""


def test_a_terminal_gets_a_bar_that_is_removed(probe):
    ours, theirs = pty.openpty()
    process = probe.start(tasks=100, sleep=20_000, threads=1, popen={"stderr": theirs}, env={"TERM": "xterm"})
    os.close(theirs)
    shown = read_to_end(ours)
    assert process.wait() == 0
    assert re.search(r"\r\[=+ +\] \d+ of 100 probes \(\d+%\), .+ left", shown)
    assert shown.endswith("\r\033[K") and "\n" not in shown


def test_a_log_gets_occasional_lines(probe):
    silent = probe.start(tasks=55, sleep=100_000, threads=1, progress=0)
    process = probe.start(tasks=3, stall=1, threads=1)
    assert re.fullmatch(r"1 of 3 probes \(33%\), .+ left\n", process.stderr.readline())
    process.terminate()
    assert process.stderr.read().count("%") < 2
    assert silent.communicate()[1] == ""
