# shellcheck shell=bash
# What the batch scripts share: run_job starts `mnm run` on the whole allocation, passes on SLURM's warning that time
# is nearly up, and puts the job back in the queue until it is done.

slurm_folder=$(dirname "${BASH_SOURCE[0]}")
project=$(dirname "$slurm_folder")

# Without this trap the warning would kill the shell.
warned=false
launcher_process=
trap 'warned=true; [[ -z $launcher_process ]] || kill -USR1 "$launcher_process"' USR1

# shellcheck source=slurm/site.sh
source "$slurm_folder/site.sh"
[[ -n $MNM ]] || MNM=$(command -v "$project/build/mnm" || command -v "$project/bin/mnm" || echo mnm)

# The last task of an array has the number of the whole array, so a task goes by its index.
job_id=$SLURM_JOB_ID
[[ -z $SLURM_ARRAY_TASK_ID ]] || job_id=${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID
# Some releases of SLURM 23.02 set SLURM_NTASKS only if it was asked for with --ntasks.
ranks=${SLURM_NTASKS:-$((${SLURM_NTASKS_PER_NODE:-1} * ${SLURM_JOB_NUM_NODES:-1}))}
threads=${SLURM_CPUS_PER_TASK:-1}
# The ranks need the modules of site.sh, also where sbatch passes on no variables by default.
export SLURM_EXPORT_ENV=ALL
# A job submitted from an interactive one inherits its memory request and its binding, which srun would apply.
unset SLURM_MEM_PER_NODE SLURM_MEM_PER_CPU "${!SLURM_CPU_BIND@}"

# Runs a command on one rank for each of SLURM's tasks, and returns its exit code.
launch() {
    local status
    case $MNM_LAUNCHER:$ranks in
    # One rank needs no MPI, so the bundle will do.
    srun:1 | mpirun:1) MNM_ALONE=1 "$@" & ;;
    # srun does not inherit --cpus-per-task from sbatch, and would let the other ranks wait for one that died.
    srun:*) srun --mpi=pmix --ntasks="$ranks" --cpus-per-task="$threads" --kill-on-bad-exit=1 "$@" & ;;
    # mpirun would bind all threads of a rank to one core.
    mpirun:*) mpirun -np "$ranks" --bind-to none "$@" & ;;
    *)
        echo "MNM_LAUNCHER is '$MNM_LAUNCHER'. Set it to mpirun or srun in $slurm_folder/site.sh." >&2
        return 2
        ;;
    esac
    launcher_process=$!
    # A signal ends `wait` early.
    while kill -0 "$launcher_process" 2>/dev/null; do wait "$launcher_process"; done
    wait "$launcher_process"
    status=$?
    launcher_process=
    return "$status"
}

# scancel stops mnm in the same way as the warning does, but that job must stay cancelled.
still_wanted() {
    [[ $(scontrol show job "$job_id") == *" JobState=RUNNING "* ]]
}

# Launches up to three times while a rank dies of a signal in the first minute. Under srun, a rank of Open MPI 4.1 now
# and then gets another node's first message while it still waits in MPI_Init, and crashes there.
launch_until_started() {
    local attempt began status
    for attempt in 1 2 3; do
        began=$SECONDS
        launch "$@"
        status=$?
        if ((status <= 128 || SECONDS - began > 60 || attempt == 3)) || $warned || ! still_wanted; then break; fi
        echo "A rank died of signal $((status - 128)) soon after its start. Starting again." >&2
    done
    return "$status"
}

requeue() {
    still_wanted || return
    if ((${SLURM_RESTART_COUNT:-0} >= MNM_REQUEUES)); then
        echo "Still unfinished after $MNM_REQUEUES returns to the queue. Submit the job again to resume it." >&2
        return
    fi
    echo "Returning to the queue, to resume from the saved work." >&2
    scontrol requeue "$job_id"
}

refuse() {
    echo "$*" >&2
    exit 2
}

# Runs `mnm run` with these arguments. It returns only if that has finished.
run_to_end() {
    local status=75
    if ! $warned; then
        launch_until_started "$MNM" run --threads "$threads" "$@"
        status=$?
    fi
    # A warning that comes while the ranks are starting kills them, so it too means another turn.
    if ((status == 75)) || { $warned && ((status != 0 && status != 2)); }; then requeue; fi
    ((status == 0)) || exit "$status"
}

# Leaves in `files` the one for this task of an array. Tasks count from 1, unless the array has a task 0.
choose_file_of_task() {
    local index=$((SLURM_ARRAY_TASK_ID - (${SLURM_ARRAY_TASK_MIN:-1} > 0))) count=${#files[@]}
    ((index < count)) || refuse "There is no file for task $SLURM_ARRAY_TASK_ID. Submit with --array=1-$count."
    ((${SLURM_ARRAY_TASK_COUNT:-count} >= count)) ||
        echo "warning: the array has fewer tasks than the $count files. --array=1-$count covers them all." >&2
    files=("${files[index]}")
}

# run_job SHIPPED [JOB.toml ... | JOB.toml DATA ...] [options of mnm run]
# Runs the given job files, or one job file on each of the data files, or else the job file of that name in jobs/. Of
# several files, each task of an array takes one; without an array they take turns.
run_job() {
    local files=() job='' file twice
    local shipped=$project/jobs/$1
    shift
    while [[ $# -gt 0 && $1 != -* ]]; do
        files+=("$1")
        shift
    done
    ((${#files[@]} > 0)) || files=("$shipped")
    if [[ ${#files[@]} -gt 1 && ${files[1]} != *.toml ]]; then
        job=${files[0]}
        files=("${files[@]:1}")
        twice=$(printf '%s\n' "${files[@]##*/}" | sed 's/\(.\)\.[^.]*$/\1/' | sort | uniq -d | head -n 1)
        [[ -z $twice ]] || refuse "Two data files have the name '$twice', and would share their outputs. Rename one."
    fi
    if [[ ${#files[@]} -gt 1 && -n $SLURM_ARRAY_TASK_ID ]]; then choose_file_of_task; fi
    for file in "${files[@]}"; do
        echo "Running ${job:+$job on }$file" >&2
        run_to_end ${job:+"$job" --data} "$file" "$@"
    done
    exit 0
}
