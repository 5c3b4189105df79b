"""The shipped batch scripts on a real SLURM cluster of two nodes, which cluster.sh starts on a private loopback."""
import os
import pty
import re
import shlex
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest
from processes import crawl_until, needs_mpi, paused, pgrep, read_to_end, wait_until

pytestmark = needs_mpi

NAMESPACES = ["unshare", "--net", "--pid", "--fork", "--kill-child", "--mount-proc"]
PATH = os.environ["PATH"] + ":/usr/sbin:/sbin"
ENDS = ("COMPLETED", "FAILED", "CANCELLED")
SCRIPTS = sorted(path.stem for path in (Path(__file__).resolve().parents[2] / "slurm").glob("*.sbatch"))
ONE_CORE = ["--nodes=1", "--ntasks-per-node=1", "--cpus-per-task=1"]
CRASHING = """#!/bin/sh
if [ "$PMIX_RANK" = 1 ]; then
    echo >>"$0.starts"
    [ "$(wc -l <"$0.starts")" -gt {crashes} ] || kill -SEGV $$
fi
exec {program} "$@"
"""
LONG_JOB = """
[[step]]
command = "simulate"
model = "models/paper.toml"
rows = 858
output = "{name}/data.csv"

[[step]]
command = "fit"
data = "{name}/data.csv"
output = "{name}/model.h5"

[[step]]
command = "bootstrap"
model = "{name}/model.h5"
replicates = {replicates}
output = "{name}/bootstrap.h5"
"""
EACH_FILE = """
[[step]]
command = "fit"
data = "{data}"
output = "each/{name}.h5"
"""
INTERACTIVE = """
nohup "$MNM" fit data.csv -o nohup.h5 </dev/null >nohup.log 2>&1; echo "nohup: $?"
cat data.csv | "$MNM" check - >/dev/null; echo "pipe: $?"
srun --overlap --mpi=pmix -n 2 sh -c '"$MNM" fit data.csv -o ranks.h5; true' </dev/null
sbatch --parsable --wrap '"$MNM" fit data.csv -o batch.h5' >submitted
MNM_LAUNCHER=srun sbatch --parsable slurm/tutorial.sbatch --dry-run >>submitted
sbatch --parsable slurm/tutorial.sbatch --dry-run >>submitted
exit
"""


class Cluster:
    def __init__(self, folder, holder, program):
        self.folder = folder
        self.holder = holder
        self.enter = ["nsenter", f"--net=/proc/{holder.pid}/ns/net"]
        self.env = {key: value for key, value in os.environ.items() if not key.startswith(("SLURM", "SBATCH"))}
        self.env.update(SLURM_CONF=str(folder / "slurm.conf"), MNM=program)
        self.project = folder / "a project"

    def __call__(self, *words, check=True, **env):
        done = subprocess.run([*self.enter, *map(str, words)], cwd=self.project, env={**self.env, **env}, text=True,
                              capture_output=True, stdin=subprocess.DEVNULL, timeout=120)
        assert done.returncode == 0 or not check, done.stderr
        return done.stdout.strip()

    def submit(self, *words, **env):
        return self("sbatch", "--parsable", *words, **env)

    def field(self, job, name):
        return re.search(rf"\b{name}=(\S*)", self("scontrol", "show", "job", job))[1]

    def log(self, job):
        number = self.field(job, "JobId") if "_" in job else job
        return "".join(path.read_text() for path in self.project.glob(f"*-{number}.*"))

    def diagnosis(self, job):
        return self.log(job)[-2000:] + (self.folder / "daemons.log").read_text()[-3000:]

    def wait_until(self, condition, job="", seconds=120):
        wait_until(condition, seconds, lambda: self.diagnosis(job))

    def wait_for(self, job, state):
        self.wait_until(lambda: self.field(job, "JobState") in (state, *ENDS), job)
        assert self.field(job, "JobState") == state, self.diagnosis(job)
        return self.log(job)

    def ranks(self):
        """The processes of mnm on this cluster's network."""
        return pgrep("--ns", self.holder.pid, "--nslist", "net", "--exact", Path(self.env["MNM"]).name)

    def write_job(self, name, replicates):
        (self.project / "jobs" / f"{name}.toml").write_text(LONG_JOB.format(name=name, replicates=replicates))
        return f"jobs/{name}.toml"

    def start_bootstrap(self, name, replicates, **env):
        job = self.submit("--cpus-per-task=1", "slurm/bootstrap.sbatch", self.write_job(name, replicates), **env)
        self.wait_until(lambda: "Step 3" in self.log(job) or self.field(job, "JobState") in ENDS, job)
        assert "Step 3" in self.log(job), self.log(job)
        return job


@pytest.fixture(scope="module")
def cluster(root, module_mnm):
    for tool in ("slurmctld", "slurmd", "sbatch", "munged", "ip", "nsenter"):
        if not shutil.which(tool, path=PATH):
            pytest.skip(f"{tool} is not installed")
    if os.geteuid() != 0 or subprocess.run([*NAMESPACES, "true"], capture_output=True).returncode != 0:
        pytest.skip("needs root, with the right to make namespaces")
    # munge wants its folder and all above it open to everyone, which pytest's folders are not.
    with tempfile.TemporaryDirectory(prefix="mnm-slurm-", dir="/tmp") as name:
        folder = Path(name)
        folder.chmod(0o755)
        with open(folder / "daemons.log", "w") as log, subprocess.Popen(
                [*NAMESPACES, root / "tests/slurm/cluster.sh", folder], stdin=subprocess.PIPE, stdout=log, stderr=log,
                env={**os.environ, "PATH": PATH}) as holder:
            cluster = Cluster(folder, holder, module_mnm.path)
            for part in ("jobs", "slurm"):
                shutil.copytree(root / part, cluster.project / part, ignore=shutil.ignore_patterns("results"))
            cluster.wait_until((folder / "slurmctld.pid").exists, seconds=30)
            cluster.wait_until(lambda: cluster("sinfo", "-h", "-o", "%D %T", check=False) == "2 idle", seconds=60)
            cluster(module_mnm.path, "simulate", "jobs/models/paper.toml", "--rows", 100, "-o", "data.csv")
            (cluster.project / "each.toml").write_text(EACH_FILE)
            yield cluster


def assert_results_of_a_local_run(cluster, mnm, job, folder):
    """Of the same job file, run without a launcher in another place."""
    shutil.copytree(cluster.project / "jobs/models", mnm.folder / "models", dirs_exist_ok=True)
    mnm("run", shutil.copy(cluster.project / job, mnm.folder))
    results = list((mnm.folder / folder).glob("*.h5"))
    assert results
    for result in results:
        assert mnm.json(cluster.project / "jobs" / folder / result.name) == mnm.json(result), result.name


@pytest.mark.parametrize("name, launcher", [("tutorial", "srun"), *((name, "mpirun") for name in SCRIPTS)])
def test_a_shipped_script_runs_its_job_on_two_nodes(cluster, mnm, name, launcher):
    shutil.rmtree(cluster.project / "jobs/results", ignore_errors=True)
    file = cluster.project / f"jobs/{name}.toml"
    fewer = file.read_text().replace("replications = 100", "replications = 1")
    file.write_text(fewer.replace("replicates = 1000", "replicates = 100"))
    job = cluster.submit(f"slurm/{name}.sbatch", MNM_LAUNCHER=launcher)
    log = cluster.wait_for(job, "COMPLETED")
    assert cluster.field(job, "NumNodes") == "2"
    assert f"{cluster.field(job, 'NumTasks')} ranks x {cluster.field(job, 'CPUs/Task')} threads" in log
    assert_results_of_a_local_run(cluster, mnm, file, f"results/{name}")


@pytest.mark.parametrize("launcher", ["mpirun", "srun"])
def test_a_warned_job_requeues_and_resumes(cluster, mnm, launcher):
    job = cluster.start_bootstrap(launcher, 5000, MNM_LAUNCHER=launcher)
    ranks = cluster.ranks()
    crawl_until(ranks, (cluster.project / f"jobs/{launcher}/bootstrap.h5.journal").exists)
    with paused(ranks):
        cluster("scancel", "--batch", "--signal=USR1", job)  # What --signal=B:USR1@120 sends, without the minutes.
    assert "stopped by SIGUSR1" in cluster.wait_for(job, "PENDING")
    # SLURM would wait two minutes. Within a second or two, the node would take the job for the one it has just ended.
    cluster("scontrol", "update", f"JobId={job}", "StartTime=now+3")
    log = cluster.wait_for(job, "COMPLETED")
    assert cluster.field(job, "Restarts") == "1" and "Resuming with" in log and log.count("finished earlier") == 2
    assert_results_of_a_local_run(cluster, mnm, f"jobs/{launcher}.toml", launcher)
    assert not list(cluster.project.glob(f"jobs/{launcher}/*.journal"))


def test_a_cancelled_job_saves_its_work_and_stays_cancelled(cluster):
    job = cluster.start_bootstrap("cancelled", 100_000, MNM_LAUNCHER="srun")
    cluster.wait_until((cluster.project / "jobs/cancelled/bootstrap.h5.journal").exists, job)
    cluster("scancel", job)
    assert "The work is saved" in cluster.wait_for(job, "CANCELLED")
    assert cluster.field(job, "Restarts") == "0"


@pytest.mark.parametrize("launcher, crashes, state", [("srun", 1, "COMPLETED"), ("mpirun", 9, "FAILED")])
def test_a_rank_that_crashes_at_its_start_is_started_again(cluster, mnm, launcher, crashes, state):
    crashing = mnm.folder / "crashing"
    crashing.write_text(CRASHING.format(crashes=crashes, program=shlex.quote(mnm.path)))
    crashing.chmod(0o755)
    job = cluster.submit("slurm/tutorial.sbatch", "--dry-run", MNM=str(crashing), MNM_LAUNCHER=launcher)
    assert min(crashes, 2) <= cluster.wait_for(job, state).count("Starting again") <= 2


def test_plain_srun_is_explained(cluster):
    job = cluster.submit("--nodes=2", "--wrap", 'srun --mpi=none "$MNM" run jobs/tutorial.toml')
    assert cluster.wait_for(job, "FAILED").count("cannot reach each other") == 1
    assert cluster.field(job, "ExitCode") == "2:0"


def test_the_request_that_check_prints_is_accepted(cluster, mnm):
    request = re.search(r"sbatch (.*)", cluster(mnm.path, "check", "data.csv"))[1].split()
    job = cluster.submit(*request, "slurm/exploratory.sbatch", "each.toml", "data.csv")
    assert "on 1 thread" in cluster.wait_for(job, "COMPLETED")


def test_the_ranks_are_counted_where_slurm_does_not_count_them(cluster):
    script = cluster.project / "slurm/uncounted"
    script.write_text((cluster.project / "slurm/bootstrap.sbatch").read_text().replace(
        "\nsubmitted=", "\nunset SLURM_NTASKS SLURM_NPROCS\nsubmitted="))
    shutil.copy(cluster.project / "data.csv", cluster.project / "uncounted.csv")
    assert "4 ranks" in cluster.wait_for(cluster.submit(script, "each.toml", "uncounted.csv"), "COMPLETED")


@pytest.mark.parametrize("first", [0, 1, None])
def test_an_array_or_one_job_works_through_data_files(cluster, mnm, first):
    files = {f"wave {first} {rows}.csv": rows for rows in (50, 60, 70)}
    for file, rows in files.items():
        cluster(mnm.path, "simulate", "jobs/models/paper.toml", "--rows", rows, "-o", file)
    array = [] if first is None else [f"--array={first}-{first + 2}"]
    job = cluster.submit(*array, *ONE_CORE, "slurm/bootstrap.sbatch", "each.toml", *files, SQUEUE_STATES="PENDING")
    for task in [f"{job}_{first + index}" for index in range(3)] if array else [job]:
        assert cluster.wait_for(task, "COMPLETED").count("Running each.toml on") == (1 if array else 3)
    for file, rows in files.items():
        assert mnm.json(cluster.project / "each" / Path(file).with_suffix(".h5"))["rows"] == rows


@pytest.mark.parametrize("array, files, words", [("3", ["a.csv", "b.csv"], "Submit with --array=1-2"),
                                                 ("1", ["a/data.csv", "b/data.sav"], "have the name 'data'")])
def test_an_array_that_does_not_suit_its_files_is_refused(cluster, array, files, words):
    job = cluster.submit(f"--array={array}", *ONE_CORE, "slurm/bootstrap.sbatch", "each.toml", *files)
    assert words in cluster.wait_for(f"{job}_{array}", "FAILED")


def test_the_last_task_of_an_array_returns_to_the_queue_alone(cluster):
    files = [cluster.write_job(name, 100_000) for name in ("one", "two")]
    job = cluster.submit("--array=1-2", *ONE_CORE, "slurm/bootstrap.sbatch", *files)
    try:
        cluster.wait_until(lambda: all("Step 3" in cluster.log(f"{job}_{task}") for task in (1, 2)), job)
        cluster("scancel", "--batch", "--signal=USR1", f"{job}_2")
        assert "stopped by SIGUSR1" in cluster.wait_for(f"{job}_2", "PENDING")
        assert [cluster.field(f"{job}_1", name) for name in ("JobState", "Restarts")] == ["RUNNING", "0"]
    finally:
        cluster("scancel", job)


@pytest.mark.parametrize("mpi", ["none", "pmix"])
def test_an_interactive_shell_is_not_taken_for_ranks(cluster, mpi):
    ours, theirs = pty.openpty()
    words = ["srun", f"--mpi={mpi}", "--nodes=1", "--ntasks=4", "--mem=1G", "--pty", "bash", "--norc"]
    with subprocess.Popen([*cluster.enter, *words], cwd=cluster.project, env={**cluster.env, "HISTFILE": ""},
                          stdin=theirs, stdout=theirs, stderr=theirs, start_new_session=True) as shell:
        os.close(theirs)
        shown = os.read(ours, 4096).decode()  # Typing must wait for the prompt.
        os.write(ours, INTERACTIVE.encode())
        try:
            shell.wait(timeout=120)
        finally:
            shell.kill()
        shown += read_to_end(ours)
    assert "nohup: 0" in shown and "pipe: 0" in shown and "on 2 ranks" in shown, shown
    for job in (cluster.project / "submitted").read_text().split():
        cluster.wait_for(job, "COMPLETED")
