"""Fill in a job script from the config, and hand it to Slurm."""

import os
import re
import shlex
import subprocess
import sys
from collections.abc import Sequence

from etp_exp.errors import InputError
from etp_exp.experiment import calibration, machine
from etp_exp.experiment.cluster.slurm_keys import Slurm, time_limit
from etp_exp.experiment.cluster.wall_time import minutes_needed
from etp_exp.experiment.keys import Config, slug
from etp_exp.experiment.planning.grid import Grid
from etp_exp.log import warn
from etp_exp.paths import CONF

_SCRIPTS = CONF.parent / "slurm"
_SET_THREADS = ("--hint", "--threads-per-core", "--ntasks-per-core", "--extra-node-info", "-B")
_DRIVER_GB = 1  # with Ray and MLflow
_WORKER_GB = 1
# What Slurm and our scripts tell a job of its own allocation. The rest say how to reach Slurm.
_OF_AN_ALLOCATION = re.compile(
    r"(SLURM_(?!CONF|CLUSTERS$|JWT$)|SLURMD_|SRUN_|SBATCH_ARRAY_INX$|ETP_(CORES|NODES|SHARDS)$)"
)


def refuse_unfit_job(grid: Grid) -> None:
    """Raise `InputError` if a run could never be done in the job, before that waits in a queue."""
    slurm, cores = grid.config.slurm, _most_cores(grid)
    for key, given in (("slurm.cpus", slurm.cpus), ("workers", grid.config.workers)):
        if given and given < cores:
            raise InputError(f"{key}={given} is too few: some runs reserve {cores} cores each")
    known = calibration.stored(machine.cpu_model())
    itc_seconds = known.seconds if known else calibration.TYPICAL_SECONDS
    budgets = (grid.budget(*place, entry) for place in grid.limits for entry in grid.algorithms)
    longest = max(budget.seconds or (budget.itc or 0) * itc_seconds for budget in budgets)
    minutes = minutes_needed(longest)
    if not _has_option(slurm, "--time=", "--time ", "-t") and time_limit(slurm.time) < 60 * minutes:
        raise InputError(
            f"slurm.time={slurm.time} is too short for the longest run, of {longest:g} s; with the "
            f"time to start and to tidy up, a job needs at least slurm.time={minutes} (minutes)"
        )


def job_script(grid: Grid, arguments: Sequence[str], default_memory: bool = True) -> str:
    """A script under slurm/ with this job's options, which runs etp-exp with these `arguments`."""
    config, slurm = grid.config, grid.config.slurm
    lines = (_SCRIPTS / ("array.sbatch" if slurm.array else "ray.sbatch")).read_text().splitlines()
    directives = [number for number, line in enumerate(lines) if line.startswith("#SBATCH")]
    own = [
        *(f"#SBATCH {option}" for option in _options(config, _most_cores(grid), default_memory)),
        "",
        f"ETP_PYTHON={shlex.quote(sys.executable)}",
        f"ETP_REQUEUE={int(slurm.requeue)}",
        *([f"ETP_SHARDS={slurm.shards}"] if slurm.array else []),
        *map(_setup_step, slurm.setup),
        f"set -- {shlex.join(arguments)}",
    ]
    fixed, body = lines[directives[0] : directives[-1] + 1], lines[directives[-1] + 1 :]
    if _has_option(slurm, *_SET_THREADS):
        fixed.remove("#SBATCH --hint=nomultithread")
    return "\n".join([lines[0], *fixed, *own, *body]) + "\n"


def submit(grid: Grid, arguments: Sequence[str]) -> str:
    """Returns the job's id.

    A site that does not count memory refuses any job that asks for some. If that was only our
    default, the job goes without.
    """
    script, bare = job_script(grid, arguments), job_script(grid, arguments, default_memory=False)
    done = _sbatch(script)
    if done.returncode and "Memory specification" in done.stderr and script != bare:
        warn("Slurm knows no node with the memory that we ask for, so the job asks for none")
        done = _sbatch(bare)
    if done.returncode:
        raise InputError(f"Slurm refused the job: {done.stderr.strip()}")
    return done.stdout.strip().partition(";")[0]


def _sbatch(script: str) -> subprocess.CompletedProcess[str]:
    """The script's options are given as arguments too, since SBATCH_* variables would beat them.

    Inside an allocation, as under `salloc`, Slurm's variables describe that one. The new job would
    inherit them, and take their cores and memory for its own.
    """
    directives = [line for line in script.partition("\n\n")[0].split("\n") if line[:7] == "#SBATCH"]
    options = [word for line in directives for word in _words(line[7:])]
    env = {key: value for key, value in os.environ.items() if not _OF_AN_ALLOCATION.match(key)}
    command = ["sbatch", *options, "--parsable"]
    try:
        return subprocess.run(
            command, input=script, capture_output=True, errors="surrogateescape", env=env
        )
    except OSError as error:
        raise InputError(f"cannot run sbatch: {error.strerror}; is this a login node?") from None


def _setup_step(command: str) -> str:
    """A job whose setup has failed stops, since its runs might use the wrong programs."""
    complaint = shlex.quote(f"error: slurm.setup failed: {command}")
    return f"{{ {command}\n}} || {{ echo {complaint} >&2; exit 2; }}"


def _most_cores(grid: Grid) -> int:
    return max(entry.algorithm.cores for entry in grid.algorithms)


def _options(config: Config, cores: int, default_memory: bool) -> list[str]:
    slurm = config.slurm
    log = "/slurm-%A_%a.log" if slurm.array else "/slurm-%j.log"
    cpus = slurm.cpus or (cores if slurm.array else None)  # None for whole nodes
    values = {
        "job-name": slug(config.name),
        "partition": slurm.partition,
        "account": slurm.account,
        "time": slurm.time,
        "nodes": slurm.nodes,
        "array": slurm.array and f"1-{slurm.array}",
        "cpus-per-task": cpus,
        "mincpus": cores if cores > 1 and not cpus else None,
        "mem": slurm.memory or (_default_memory(slurm, cpus) if default_memory else None),
        "output": str(config.folder.absolute()).replace("%", "%%") + log,
    }
    options = [f"--{key}={_quote(str(value))}" for key, value in values.items() if value]
    if not cpus:
        options.append("--exclusive")
    for option in (*options, *slurm.options):
        if not (option.isprintable() and option.startswith("-") and _words(option)):
            raise InputError(f"slurm: {option!r} cannot be an option of sbatch")
    return [*options, *slurm.options]


def _default_memory(slurm: Slurm, cpus: int | None) -> str | None:
    """None if the user asks for memory in another way. To Slurm, "0" means all of a node's."""
    by_variable = any(name.startswith("SBATCH_MEM_PER_") for name in os.environ)
    if by_variable or _has_option(slurm, "--mem=", "--mem ", "--mem-per-"):
        return None
    return f"{_DRIVER_GB + _WORKER_GB * cpus}G" if cpus else "0"


def _has_option(slurm: Slurm, *starts: str) -> bool:
    words = (word for option in slurm.options for word in _words(option))
    return any(f"{word} ".startswith(starts) for word in words)


def _words(option: str) -> list[str]:
    """Empty if a quote is left open."""
    try:
        return shlex.split(option, comments=True)
    except ValueError:
        return []


def _quote(text: str) -> str:
    """sbatch reads its directives itself, and knows quotes and backslashes."""
    escaped = text.replace("\\", "\\\\").replace('"', '\\"')
    return text if shlex.quote(text) == text else f'"{escaped}"'
