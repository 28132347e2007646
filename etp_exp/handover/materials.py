"""What an archive holds beside its results: the user's instances, code and configs."""

import shutil
from collections.abc import Iterator
from contextlib import chdir, suppress
from os.path import isfile
from pathlib import Path
from typing import Any

import yaml

from etp_exp.adapters import instance_file
from etp_exp.config.yaml_file import load_yaml
from etp_exp.errors import InputError
from etp_exp.experiment.code import Code, code_of
from etp_exp.experiment.keys import slug
from etp_exp.experiment.planning import sources
from etp_exp.handover.finding import Surroundings, catalogue_source, own_names
from etp_exp.handover.repeating import foreign_code, has_other_program, is_program, stored_algorithm
from etp_exp.log import warn
from etp_exp.paths import CONF, config_files
from etp_exp.records import InstanceInfo, Record
from etp_exp.records.privacy import WORKING_FOLDER, with_paths, without_paths
from etp_exp.solver.algorithm import Algorithm

_INSTANCES = "instances"


class Materials:
    """Copies into an archive's `root` what its records need.

    Attributes:
        config_folders: The user's own.
        benchmarks: The checksums of each public instance. Those are not ours to pass on.
        gaps: By algorithm, why the archive cannot repeat all of its runs as they were.
        programs: Those that external solvers need on PATH, such as java.
        has_own_checker: Whether a problem type or a cost term of the user's scores some run.
    """

    def __init__(self, surroundings: Surroundings, root: Path) -> None:
        self._surroundings, self._root = surroundings, root
        self.config_folders = surroundings.config_folders()
        self.benchmarks: dict[tuple[str, str], dict[str, str | None]] = {}
        self.gaps: dict[str, str] = {}
        self.programs: set[str] = set()
        self.has_own_checker = False
        self._instances: dict[tuple[str, str, str], str] = {}
        self._codes: set[tuple[object, ...]] = set()

    def add_instance(self, info: InstanceInfo) -> str | None:
        """Returns the instance's path in the archive, or None for a benchmark."""
        source = catalogue_source(info)
        if source or info.unconfirmed:
            self.benchmarks[info.name, info.hash] = {
                "instance": f"{source.dataset}/{source.file}" if source else info.benchmark,
                "content_hash": info.hash,
                "sha256": source.sha256 if source else None,
                "url": source.url if source else None,
            }
            return None
        key = info.dataset, info.name, info.hash
        if key not in self._instances:
            self._instances[key] = self._copy_instance(info)
        return self._instances[key]

    def add_code(self, record: Record) -> None:
        """Copy the modules that a run imports, and the files that its parameters name."""
        names = own_names(record.instance)
        options = self._surroundings.options(record.instance)
        key = record.algorithm.hash, record.code_version, repr(options.get("options")), *names
        if key in self._codes:
            return
        self._codes.add(key)
        self.has_own_checker |= bool(names)
        for name in names:
            self._copy_modules(sources.of_module(name.rpartition(".")[0], installed=True))
        with chdir(self._surroundings.root):
            try:
                algorithm = stored_algorithm(record, self.config_folders)
                code = code_of(algorithm, options)
            except InputError as error:
                stages = with_paths(record.algorithm.stages, Path.cwd())
                self._copy_named_files([stages, options], record)
                self._add_gap(record, str(error))
                return
            outside = self._copy_named_files([algorithm.config, options], record)
        self._copy_modules(code.sources)
        programs = {stage["command"][0] for stage in algorithm.config.values() if is_program(stage)}
        self.programs |= {
            Path(each).name for each in programs if each in outside or "/" not in each
        }
        reason = _why_unlike(record, algorithm, code)
        if outside - programs:
            files = ", ".join(sorted(outside - programs))
            reason = f"it needs {files}, and only files in the working folder are archived"
        if reason:
            self._add_gap(record, reason)

    def add_configs(self, records: list[Record], study: str | None) -> None:
        """Copy those of the user's configs that the names of the `study` and its runs lead to."""
        algorithms = {record.algorithm.name.partition("[")[0] for record in records}
        experiments = self._experiments_named({study} if study else {r.experiment for r in records})
        for values in self._copy_configs("experiment", experiments):
            variants = values.get("variants") or {}
            algorithms |= {variant.get("base") for variant in variants.values()}
        self._copy_configs("algorithm", algorithms)
        self._copy_configs("dataset", {record.instance.dataset for record in records})

    def _experiments_named(self, names: set[str]) -> set[str]:
        """A study has the name of its config's file, unless that file gives it another."""
        found = set(names)
        for stem, file in config_files("experiment", self.config_folders).items():
            with suppress(InputError, AttributeError, TypeError):  # a slip in an unrelated file
                if load_yaml(file).get("name") in names:
                    found.add(stem)
        return found

    def _copy_instance(self, info: InstanceInfo) -> str:
        path = self._surroundings.instance(info).resolve()
        place = Path(_INSTANCES, slug(info.dataset), path.name)
        if any(key[:2] == (info.dataset, info.name) for key in self._instances):
            place = place.parent / info.hash[:8] / path.name  # another version of it
        for file in instance_file.files(path, info.options):
            self._copy(file, (place if path.is_dir() else place.parent) / file.name)
        return place.as_posix()

    def _copy_modules(self, modules: sources.Sources) -> None:
        for path, module in modules.items():
            self._copy(Path(module.root, path), Path(path))

    def _copy_named_files(self, parameters: Any, record: Record) -> set[str]:
        """Such as an external solver. Returns those outside the working folder, which stay."""
        outside: set[str] = set()
        if not foreign_code(record):  # no parameter of our own methods names a file
            return outside
        for text in filter(isfile, _texts(parameters)):
            file = Path(text).resolve()
            if file.is_relative_to(Path.cwd()):
                self._copy(file, file.relative_to(Path.cwd()))
            else:
                outside.add(text)
        return outside

    def _copy_configs(self, group: str, names: set[str]) -> list[dict[str, Any]]:
        """Copy these configs and those that they build on, if they are the user's. Returns them."""
        files = config_files(group, self.config_folders)
        own = {name: file for name, file in files.items() if not file.is_relative_to(CONF)}
        copied, waiting = [], sorted(names & own.keys())
        while waiting:
            name = waiting.pop()
            file = own.pop(name)
            values, text = load_yaml(file), file.read_text("utf-8-sig", errors="replace")
            if group == "dataset" and "folder" in values:
                values["folder"] = f"../../{_INSTANCES}/{slug(name)}"
                text = yaml.safe_dump(values, sort_keys=False, allow_unicode=True)
            target = self._root / "conf" / group / file.name
            target.parent.mkdir(parents=True, exist_ok=True)
            target.write_text(without_paths(text).replace(WORKING_FOLDER, "."), "utf-8")
            copied.append(values)
            parents = set(_texts(values.get("defaults")))
            waiting += sorted(parents & own.keys() - set(waiting))
        return copied

    def _copy(self, file: Path, place: Path) -> None:
        target = self._root / place
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(file, target)
        target.chmod(file.stat().st_mode | 0o644)

    def _add_gap(self, record: Record, reason: str) -> None:
        label = record.algorithm.label
        self.gaps[label] = without_paths(reason)
        warn(f"the archive cannot repeat every run of {label}: {reason}")


def _why_unlike(record: Record, algorithm: Algorithm, code: Code) -> str | None:
    """Why the `code` that the archive's reader will have is not that of the record's run."""
    stored = record.code_version
    if any(name.startswith("__main__.") for name in own_names(record.instance)):
        return "its checker was defined in a notebook or a script, so nobody can verify it either"
    if code.pickled:
        return "its stages were defined in a notebook or a script"
    if has_other_program(record, algorithm):
        return "its program was changed after the runs, and is here as changed"
    if stored.revisions is None:  # the record cannot say which code it had
        return None
    if stored.own != code.version.own:
        return "its code was edited after the runs, and is here as edited"
    if "+" in stored.revisions:
        return f"it ran in an edited checkout of etp_exp ({stored.revisions}), which is not here"
    if stored.revisions != code.version.revisions:
        return f"it had other revisions of the built-in methods ({stored.revisions})"
    return None


def _texts(value: Any) -> Iterator[str]:
    """Every string within lists and dicts."""
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | list | tuple):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _texts(item)
