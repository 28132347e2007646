#!/bin/bash
# One experiment on all the nodes of one allocation. `etp-exp submit` fills this script in, or:
#   sbatch --nodes=4 --exclusive --mem=0 --time=24:00:00 ray.sbatch +experiment=socha_e2sa
# ETP_PYTHON names the Python that has etp-exp. With ETP_REQUEUE=0 the job does not requeue itself.
#SBATCH --ntasks-per-node=1
#SBATCH --hint=nomultithread
#SBATCH --no-kill
#SBATCH --requeue
#SBATCH --open-mode=append

set -u
export ETP_CORES=${SLURM_CPUS_PER_TASK:-}
python=${ETP_PYTHON:-python3}

if ((SLURM_JOB_NUM_NODES == 1)); then
    "$python" -m etp_exp "$@"
    status=$?
else
    # The job's own secret and port, so that it can share its nodes with other jobs.
    RAY_AUTH_TOKEN=$("$python" -c 'import secrets; print(secrets.token_hex(32))')
    export RAY_AUTH_TOKEN RAY_AUTH_MODE=token
    port=$("$python" -c 'import socket; s = socket.socket(); s.bind(("", 0)); print(s.getsockname()[1])')
    address=$(hostname):$port
    others=$((SLURM_JOB_NUM_NODES - 1))

    "$python" -m etp_exp node "$address" --head &
    head=$!
    # The step gets the job's memory. A limit inherited from another allocation would clash.
    unset SLURM_MEM_PER_CPU SLURM_MEM_PER_GPU SLURM_MEM_PER_NODE
    # The step needs the token even after `sbatch --export=NONE`, and pins its own workers.
    srun --export=ALL --cpu-bind=none \
        --nodes=$others --ntasks=$others --exclude="$SLURMD_NODENAME" \
        ${SLURM_CPUS_PER_TASK:+--cpus-per-task="$SLURM_CPUS_PER_TASK"} \
        --no-kill --kill-on-bad-exit=0 --wait=0 "$python" -m etp_exp node "$address" &
    step=$!

    ETP_NODES=$SLURM_JOB_NUM_NODES "$python" -m etp_exp "$@" address="$address"
    status=$?

    # Never `ray stop`: it would end the Ray of every other job of yours on these nodes.
    kill "$step" "$head" 2>/dev/null
    wait
fi

# 75 means that runs are left for which there was no time.
if ((status == 75 && ${ETP_REQUEUE:-1})); then
    scontrol requeue "$SLURM_JOB_ID"
fi
exit "$status"
