"""jobs/quickstart.sh, with the program that is already built."""
import re
import shutil
import subprocess


def test_it_ends_with_a_report_even_if_it_may_not_install(mnm, root):
    shutil.copytree(root / "jobs", mnm.folder / "jobs")
    (mnm.folder / "jobs/install-packages.sh").write_text("#!/bin/sh\nexit 1\n")
    (mnm.folder / "jobs/build.sh").write_text(
        f"#!/bin/sh\necho '[ 50%] Built target mnm_kernels'\nmkdir build && ln -s '{mnm.path}' build/mnm\n")
    done = subprocess.run([mnm.folder / "jobs/quickstart.sh"], cwd="/", stdin=subprocess.DEVNULL, capture_output=True,
                          text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    assert not re.search("rank|kernel|mpirun", done.stdout + done.stderr)
    assert "50%" in done.stdout and "for each sd of V13" in done.stdout
    assert "V13" in (mnm.folder / "build/quickstart/report.html").read_text()
