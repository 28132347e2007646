"""Fill in a job script from the config, and hand it to Slurm."""

import os
import shlex
import subprocess
import sys
from collections.abc import Sequence

from etp_exp.errors import InputError
from etp_exp.experiment.keys import Config, slug
from etp_exp.paths import CONF

_SCRIPTS = CONF.parent / "slurm"
_SET_THREADS = ("--hint", "--threads-per-core", "--ntasks-per-core", "--extra-node-info", "-B")


def job_script(config: Config, arguments: Sequence[str]) -> str:
    """A script under slurm/ with this job's options, which runs etp-exp with these `arguments`."""
    slurm = config.slurm
    lines = (_SCRIPTS / ("array.sbatch" if slurm.array else "ray.sbatch")).read_text().splitlines()
    directives = [number for number, line in enumerate(lines) if line.startswith("#SBATCH")]
    own = [
        *(f"#SBATCH {option}" for option in _options(config)),
        "",
        f"ETP_PYTHON={shlex.quote(sys.executable)}",
        f"ETP_REQUEUE={int(slurm.requeue)}",
        f"set -- {shlex.join(arguments)}",
    ]
    fixed, body = lines[directives[0] : directives[-1] + 1], lines[directives[-1] + 1 :]
    if any(word.startswith(_SET_THREADS) for option in slurm.options for word in _words(option)):
        fixed.remove("#SBATCH --hint=nomultithread")
    return "\n".join([lines[0], *fixed, *own, *body]) + "\n"


def submit(script: str) -> str:
    """Returns the job's id.

    The script's options are given as arguments too, since SBATCH_* variables would beat them.
    """
    directives = [line for line in script.partition("\n\n")[0].split("\n") if line[:7] == "#SBATCH"]
    options = [word for line in directives for word in _words(line[7:])]
    env = {key: value for key, value in os.environ.items() if key != "SBATCH_ARRAY_INX"}
    try:
        command = ["sbatch", *options, "--parsable"]
        done = subprocess.run(command, input=script, capture_output=True, text=True, env=env)
    except OSError as error:
        raise InputError(f"cannot run sbatch: {error.strerror}; is this a login node?") from None
    if done.returncode:
        raise InputError(f"Slurm refused the job: {done.stderr.strip()}")
    return done.stdout.strip().partition(";")[0]


def _options(config: Config) -> list[str]:
    slurm = config.slurm
    log = "/slurm-%A_%a.log" if slurm.array else "/slurm-%j.log"
    values = {
        "job-name": slug(config.name),
        "partition": slurm.partition,
        "account": slurm.account,
        "time": slurm.time,
        "nodes": slurm.nodes,
        "array": slurm.array and f"1-{slurm.array}",
        "cpus-per-task": slurm.cpus,
        "mem": slurm.memory,
        "output": str(config.folder.absolute()).replace("%", "%%") + log,
    }
    options = [f"--{key}={_quote(str(value))}" for key, value in values.items() if value]
    if not (slurm.cpus or slurm.array):
        options.append("--exclusive")
    for option in (*options, *slurm.options):
        if not (option.isprintable() and option.startswith("-") and _words(option)):
            raise InputError(f"slurm: {option!r} cannot be an option of sbatch")
    return [*options, *slurm.options]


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
