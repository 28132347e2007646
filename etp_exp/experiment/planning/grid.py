"""Expand a config into cells: algorithms × instances, each with its budget."""

from collections.abc import Mapping, Sequence
from fnmatch import fnmatchcase
from pathlib import Path

from etp_exp.adapters import instance_file
from etp_exp.datasets import Dataset, load_dataset
from etp_exp.datasets.catalogue import sources
from etp_exp.datasets.download import data_folder, refuse_if_behind_login
from etp_exp.datasets.origins import Benchmark, Folder
from etp_exp.errors import InputError, located, unknown
from etp_exp.experiment.keys import MOST_RUNS, Config, Limits
from etp_exp.experiment.planning.algorithms import GridAlgorithm, count_algorithms, grid_algorithms
from etp_exp.experiment.planning.specs import CellSpec
from etp_exp.problem import Problem
from etp_exp.records import BudgetInfo
from etp_exp.solver.choosing import Stages


class Grid:
    """The algorithms, instances and budgets of a config, all checked. Nothing is downloaded yet."""

    def __init__(
        self,
        config: Config,
        folders: Sequence[Path] = (),
        objects: Mapping[str, Stages] | None = None,
    ) -> None:
        self.config = config
        self.datasets = {name: load_dataset(name, folders) for name in config.datasets}
        every = {name: list(dataset.names()) for name, dataset in self.datasets.items()}
        self.names = _select(every, config.instances)
        _require_few_enough(config, sum(map(len, self.names.values())))
        self.algorithms = grid_algorithms(config, folders, objects or {})
        self._require_right_types()
        self.unmatched_limits = [
            pattern for pattern in config.limits.by_instance if not _matching(every, pattern)
        ]
        self.limits = {
            (dataset, name): _limit(config, dataset, name)
            for dataset, names in self.names.items()
            for name in names
        }
        if any(limit.iterations for limit in self.limits.values()):
            for entry in self.algorithms:
                entry.algorithm.refuse_if_timed_only()

    def _require_right_types(self) -> None:
        for key, names in self.names.items():
            with located(f"dataset {key}"):
                for kind in _problem_types(self.datasets[key], names):
                    for entry in self.algorithms:
                        entry.algorithm.stages_for(kind)

    def budget(self, dataset: str, name: str, entry: GridAlgorithm) -> BudgetInfo:
        limit = self.limits[dataset, name]
        scale = self.config.limits.scale * self.config.budget.scale * entry.budget_scale
        if limit.iterations:
            return BudgetInfo(None, iterations=max(round(limit.iterations * scale), 1))
        # Rounded so that 0.1 × 3 names the same run as 0.3.
        amount = float(f"{(limit.seconds or limit.itc or 0) * scale:.12g}")
        return BudgetInfo(amount) if limit.seconds else BudgetInfo(None, itc=amount)

    def cells(self, local_only: bool = False) -> list[CellSpec]:
        """This generates the instances that are missing, and downloads them unless `local_only`."""
        cells = []
        for key, names in self.names.items():
            dataset = self.datasets[key]
            wanted = [name for name in names if not local_only or _is_local(dataset, name)]
            for instance in dataset.instances(wanted):
                for entry in self.algorithms:
                    budget = self.budget(key, instance.name, entry)
                    labels = entry.label, entry.sweep_of, entry.sweep
                    cells.append(CellSpec(instance, entry.algorithm, budget, *labels))
        return cells

    def check_first_instances(self) -> None:
        """Check that each algorithm can solve each dataset's first instance, if that is here."""
        for key, names in self.names.items():
            if _is_local(self.datasets[key], names[0]):
                (instance,) = self.datasets[key].instances(names[:1])
                problem = instance_file.read(instance.path, instance.options)
                for entry in self.algorithms:
                    entry.algorithm.refuse_if_unfit(problem)


def _require_few_enough(config: Config, instances: int) -> None:
    algorithms, seeds = count_algorithms(config), len(config.seeds)
    runs = algorithms * instances * seeds
    if runs > MOST_RUNS:
        raise InputError(
            f"algorithms × instances × seeds = {algorithms:,} × {instances:,} × {seeds:,} = "
            f"{runs:,} runs, over a grid's limit of {MOST_RUNS:,}; split it into several"
        )


def _problem_types(dataset: Dataset, names: Sequence[str]) -> list[type]:
    """The types of these instances. A folder may hold several, and each file's top tells which."""
    if dataset.problem_type or not isinstance(dataset.origin, Folder):
        return [dataset.problem_type or Problem]
    paths = dict.fromkeys(dataset.origin.paths(names))
    return list(dict.fromkeys(instance_file.type_of(path, {}) for path in paths))


def _is_local(dataset: Dataset, name: str) -> bool:
    origin = dataset.origin
    if not isinstance(origin, Benchmark):
        return True
    files = (s.file for s in sources() if (s.dataset, s.instance) == (origin.dataset, name))
    return all((data_folder() / origin.dataset / file).exists() for file in files)


def _matches(dataset: str, name: str, pattern: str) -> bool:
    text = f"{dataset}/{name}" if "/" in pattern else name
    return text == pattern or fnmatchcase(text, pattern)


def _matching(every: Mapping[str, list[str]], pattern: str) -> set[tuple[str, str]]:
    pairs = ((dataset, name) for dataset, names in every.items() for name in names)
    return {pair for pair in pairs if _matches(*pair, pattern)}


def _select(every: dict[str, list[str]], patterns: Sequence[str]) -> dict[str, list[str]]:
    chosen: set[tuple[str, str]] = set()
    for pattern in patterns or ["*"]:
        found = _matching(every, pattern)
        if not found:
            for dataset in every:
                refuse_if_behind_login(dataset, pattern.removeprefix(f"{dataset}/"))
            known = [name for names in every.values() for name in names]
            raise InputError(f"in {', '.join(every)}: {unknown('instance', pattern, known)}")
        chosen |= found
    kept = {key: [name for name in names if (key, name) in chosen] for key, names in every.items()}
    return {dataset: names for dataset, names in kept.items() if names}


def _limit(config: Config, dataset: str, name: str) -> Limits:
    for section in (config.budget, config.limits):
        special = section.by_instance
        for pattern in (f"{dataset}/{name}", name, *special):
            if pattern in special and _matches(dataset, name, pattern):
                return Limits(seconds=special[pattern])
        if section.given:
            return section
    raise InputError(f"`limits` has none for {dataset}/{name}; add one, or give budget.seconds")
