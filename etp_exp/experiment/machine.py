"""Facts about the machine and the code that this process runs on."""

import json
import platform
import socket
import subprocess
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime
from functools import cache
from importlib import metadata
from pathlib import Path

import psutil

from etp_exp import __version__
from etp_exp.experiment import cores
from etp_exp.experiment.revisions import package_hash
from etp_exp.paths import PACKAGE
from etp_exp.records import CodeVersion, Provenance
from etp_exp.records.privacy import pseudonym

_LIBRARIES = ("numpy", "scipy", "numba", "llvmlite", "ortools")


@cache
def cpu_model() -> str:
    """Virtual machines give many generations one name, so the model's numbers are part of it."""
    facts: dict[str, str] = {}
    for line in cores.read_system_file(Path("/proc/cpuinfo")).splitlines():
        key, _, value = line.partition(":")
        facts.setdefault(key.strip(), " ".join(value.split()))
    if platform.system() == "Darwin":
        facts["model name"] = _output("sysctl", "-n", "machdep.cpu.brand_string")
    name = facts.get("model name") or platform.machine()
    keys = ("cpu family", "model", "CPU implementer", "CPU part")
    numbers = ", ".join(f"{key.split()[-1]} {facts[key]}" for key in keys if key in facts)
    return f"{name} ({numbers})" if numbers else name


def physical_cores() -> int:
    """The cores that this process may use, with the threads of one core counted once."""
    return min([len(cores.usable()) or psutil.cpu_count(logical=False) or 1, *cores.limits()])


def now() -> str:
    return datetime.now(UTC).isoformat(timespec="milliseconds")


def host() -> str:
    """This machine, as records name it."""
    return pseudonym(socket.gethostname())


def provenance() -> Provenance:
    """That of this machine. Until `with_code` adds a run's code, the hash is the package's."""
    versions = {"python": platform.python_version(), "etp_exp": __version__}
    for library in _LIBRARIES:
        with suppress(metadata.PackageNotFoundError):
            versions[library] = metadata.version(library)
    return Provenance(now(), host(), cpu_model(), versions, _commit(), package_hash())


def on_node(drafted: Provenance, node: Provenance, driver: Provenance) -> Provenance:
    """The provenance of a run that starts now: the node's machine, and the draft's code.

    A node with other built-in methods than the driver's gives the run a revision of its own.
    """
    code = CodeVersion(drafted.revisions, drafted.used_code)
    if node.code_hash != driver.code_hash:
        code = code._replace(revisions=f"{code.revisions}, on a node with {node.code_hash:.7}")
    return with_code(replace(node, started=now()), code)


def with_code(origin: Provenance, code: CodeVersion) -> Provenance:
    return replace(origin, code_hash=code.hash, used_code=code.own, revisions=code.revisions)


def _commit() -> str | None:
    if (PACKAGE.parent / ".git").exists():
        return _output("git", "-C", str(PACKAGE.parent), "rev-parse", "HEAD") or None
    with suppress(metadata.PackageNotFoundError, KeyError):
        origin = metadata.distribution("etp-exp").read_text("direct_url.json")
        return json.loads(origin or "{}")["vcs_info"]["commit_id"]
    return None


def _output(*command: str) -> str:
    with suppress(OSError, subprocess.SubprocessError):
        return subprocess.check_output(command, text=True, stderr=subprocess.DEVNULL).strip()
    return ""
