"""A solver in any language, as a stage."""

import hashlib
import shutil
import subprocess
import time
from collections.abc import Iterable
from contextlib import ExitStack
from dataclasses import dataclass
from os.path import isfile
from pathlib import Path
from string import Formatter
from typing import Any

from etp_exp.adapters import Adapter, AnyProblem, adapted
from etp_exp.base import BaseProblem
from etp_exp.errors import InputError, unknown
from etp_exp.formats.text import read_text
from etp_exp.problem import Problem
from etp_exp.problem.wording import listing
from etp_exp.processes import Child, describe_exit, scratch_folder
from etp_exp.solver.run import Run
from etp_exp.solver.stage import Stage

_PLACEHOLDERS = {
    "instance": "",
    "output": "",
    "seconds": 1.0,
    "seed": 1,
    "periods": 1,
    "formulation": "",
}


class ProgramError(InputError):
    """The program could not be started, or left no timetable that can be read."""


@dataclass(frozen=True)
class Executable(Stage):
    """Run `command`, with its placeholders filled in, and read the timetable that it writes.

    {seconds} is the limit less `margin`. At the limit the program's processes get SIGTERM, and
    `grace` seconds later SIGKILL. `checksum` is that of `files`, by default of every file that the
    command names. Being a parameter, it makes the runs of a changed program different runs.
    """

    command: tuple[str, ...]
    margin: float = 1.0
    grace: float = 0.5
    files: tuple[str, ...] | None = None
    checksum: str | None = None

    solves = (Problem, BaseProblem)
    _keeps_own_clock = True
    _counts_iterations = False

    def __post_init__(self) -> None:
        self.require(len(self.command) > 0, "command", "a program and its arguments")
        for name in ("margin", "grace"):
            self.require(0 <= getattr(self, name) < float("inf"), name, "0 or more")
        for word in self.command:
            _check_template(word)
        program = shutil.which(self.command[0])
        if not program:
            raise InputError(
                f"command: {self.command[0]!r} is not an executable file, neither on PATH nor "
                f"from {Path.cwd()}; give each argument as an item of its own"
            )
        files = [program, *filter(isfile, self.command[1:])] if self.files is None else self.files
        found = _checksum(files)
        if self.checksum not in (None, found):
            raise InputError(
                f"the program has changed: the checksum of {', '.join(files)} is {found}, "
                f"not {self.checksum}"
            )
        object.__setattr__(self, "checksum", found)

    def refusal(self, problem: AnyProblem) -> str | None:
        unseen = _not_in_the_file(problem) if isinstance(problem, Problem) else None
        if unseen:
            return f"a program sees only the file, and so not {unseen}"
        if not adapted(problem).source:
            return "a program needs a problem that was read from a file"
        return None

    def __call__(self, problem: AnyProblem, timetable: Any, run: Run) -> Any:
        adapter = adapted(problem)
        if adapter.check(timetable, listed=0) != adapter.check(adapter.empty(), listed=0):
            raise InputError("a program cannot go on from a timetable: make it the first stage")
        with ExitStack() as stack:
            scratch = scratch_folder("etp_exp-program-")
            stack.callback(shutil.rmtree, scratch, ignore_errors=True)
            # Many solvers write beside their input, where parallel runs would meet.
            instance = adapter.copy_instance(scratch)
            output = Path(scratch, instance.stem + adapter.solution_suffix)
            if output == instance:
                output = output.with_stem(f"{instance.stem}-solution")
            seconds = max(run.remaining - self.margin, run.remaining / 2)
            values = {
                "instance": str(instance),
                "output": str(output),
                "seconds": _Seconds(round(seconds, 1) or round(seconds, 4)),
                "seed": run.seed,
                "periods": "",
                "formulation": "",
            }
            if isinstance(problem, Problem):
                values["periods"] = len(problem.periods)
                values["formulation"] = problem.formulation or ""
            words = [word.format_map(values) for word in self.command]
            try:
                child = Child(words, scratch=scratch, stdin=subprocess.DEVNULL, stdout=2)
            except OSError as error:
                raise ProgramError(f"cannot run {words[0]}: {error.strerror}") from None
            stack.enter_context(child)
            while child.poll() is None and not run.done:
                time.sleep(0.005)
            stopped, status = child.poll() is None, child.stop(self.grace)
            run.note(exit_status=status, stopped=stopped)
            return _read_output(adapter, output, f"{words[0]} {_ending(status, stopped)}")


def _not_in_the_file(problem: Problem) -> str | None:
    if problem.edited:
        return f"what was set for the {listing('term', problem.edited)}"
    if problem.domains.pairs is not None or (problem.format == "carter" and len(problem.rooms)):
        return "the seats or domains that were set"
    return None


class _Seconds(float):
    """Written as 59 and not as 59.0, for programs that read a whole number."""

    def __format__(self, spec: str) -> str:
        return super().__format__(spec or ".12g")


def _check_template(word: str) -> None:
    try:
        for _, name, _, _ in Formatter().parse(word):
            if name is not None and name not in _PLACEHOLDERS:
                raise ValueError(unknown("placeholder", name, _PLACEHOLDERS))
        word.format_map(_PLACEHOLDERS)
    except (ValueError, LookupError) as error:
        raise InputError(f"command: {word!r}: {error} (double a brace to keep it)") from None


def _checksum(files: Iterable[str]) -> str:
    digest = hashlib.sha256()
    for file in files:
        try:
            with Path(file).open("rb") as stream:
                digest.update(hashlib.file_digest(stream, "sha256").digest())
        except OSError as error:
            raise InputError(f"files: {file}: {error.strerror}") from None
    return digest.hexdigest()[:16]


def _ending(status: int, stopped: bool) -> str:
    if stopped:
        return "was stopped at its limit"
    return f"{'died of' if status < 0 else 'ended with'} {describe_exit(status)}"


def _read_output(adapter: Adapter, output: Path, ending: str) -> Any:
    if not output.is_file():
        raise ProgramError(f"{ending}, and wrote no {{output}}")
    try:
        return adapter.parse_solution(read_text(output), output)
    except InputError as error:
        cause = str(error).replace(str(output), "{output}")
        raise ProgramError(f"{ending}, and wrote a malformed {cause}") from None
