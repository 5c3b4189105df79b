#!/bin/bash
# A comparison of two groups, with permutations.
#     sbatch slurm/comparison.sbatch [JOB.toml]
#SBATCH --job-name=mnm-comparison
#SBATCH --nodes=2
#SBATCH --ntasks-per-node=2
#SBATCH --cpus-per-task=4
#SBATCH --mem-per-cpu=500M
#SBATCH --time=00:30:00
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --output=%x-%j.log

# SLURM runs a copy of this script. It names the original, followed by the arguments.
submitted=$(scontrol show job "$SLURM_JOB_ID" | sed -n 's/^ *Command=//p' | head -n 1)
# shellcheck source=slurm/job.sh
source "$(dirname "${submitted%" $*"}")/job.sh" || exit
run_job comparison.toml "$@"
