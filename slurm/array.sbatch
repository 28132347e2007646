#!/bin/bash
# One experiment as a job array, a shard to each task. `etp-exp submit` fills this script in, or:
#   sbatch --array=1-20 --cpus-per-task=4 --time=24:00:00 array.sbatch +experiment=socha_e2sa
# ETP_PYTHON names the Python that has etp-exp. With ETP_REQUEUE=0 a task does not requeue itself.
#SBATCH --ntasks=1
#SBATCH --hint=nomultithread
#SBATCH --requeue
#SBATCH --open-mode=append

set -u
export ETP_CORES=${SLURM_CPUS_PER_TASK:-}
shard=$((SLURM_ARRAY_TASK_ID - SLURM_ARRAY_TASK_MIN + 1))/$SLURM_ARRAY_TASK_COUNT

"${ETP_PYTHON:-python3}" -m etp_exp "$@" shard="$shard"
status=$?

# 75 means that runs are left for which there was no time.
if ((status == 75 && ${ETP_REQUEUE:-1})); then
    scontrol requeue "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID"
fi
exit "$status"
