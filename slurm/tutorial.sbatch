#!/bin/bash
# The paper's tutorial. It takes seconds, so use it to try site.sh on two nodes.
#     sbatch slurm/tutorial.sbatch [JOB.toml]
#SBATCH --job-name=mnm-tutorial
#SBATCH --nodes=2
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=2
#SBATCH --mem-per-cpu=500M
#SBATCH --time=00:10:00
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --output=%x-%j.log

# SLURM runs a copy of this script. It names the original, followed by the arguments.
submitted=$(scontrol show job "$SLURM_JOB_ID" | sed -n 's/^ *Command=//p' | head -n 1)
# shellcheck source=slurm/job.sh
source "$(dirname "${submitted%" $*"}")/job.sh" || exit
run_job tutorial.toml "$@"
