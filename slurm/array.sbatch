#!/bin/bash
# One experiment as a job array, a shard to each task. `etp-exp submit` fills this script in, or:
#   sbatch --array=1-20 --cpus-per-task=4 --mem=5G --time=24:00:00 array.sbatch +experiment=socha_e2sa
# To do only some shards again, say how many there are: ETP_SHARDS=20 sbatch --array=3,7 ...
# ETP_PYTHON names the Python that has etp-exp. With ETP_REQUEUE=0 a task does not requeue itself.
#SBATCH --ntasks=1
#SBATCH --hint=nomultithread
#SBATCH --requeue
#SBATCH --open-mode=append

set -u
export ETP_CORES=${SLURM_CPUS_PER_TASK:-}
first=$SLURM_ARRAY_TASK_MIN count=$SLURM_ARRAY_TASK_COUNT
last=${SLURM_ARRAY_TASK_MAX:-$((first + count - 1))}
if [[ -n ${ETP_SHARDS:-} ]]; then
    shard=$SLURM_ARRAY_TASK_ID/$ETP_SHARDS
elif ((first <= 1 && last - first + 1 == count)); then
    shard=$((SLURM_ARRAY_TASK_ID - first + 1))/$count
else
    echo "error: this array has only some shards; set ETP_SHARDS to the number of all of them" >&2
    exit 2
fi

"${ETP_PYTHON:-python3}" -m etp_exp "$@" shard="$shard"
status=$?

# 75 means that runs are left for which there was no time.
if ((status == 75 && ${ETP_REQUEUE:-1})); then
    scontrol requeue "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID"
fi
exit "$status"
