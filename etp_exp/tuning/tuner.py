"""The search on the training instances, and the experiment that tests its winner."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from etp_exp.base import JointRank
from etp_exp.datasets import Instance
from etp_exp.errors import HaltedError, InputError
from etp_exp.experiment.keys import Variant
from etp_exp.experiment.planning.grid import Grid
from etp_exp.experiment.planning.specs import CellSpec
from etp_exp.experiment.session import Session
from etp_exp.records import Plan, write_plan
from etp_exp.solver.algorithm import Algorithm, load
from etp_exp.tuning.keys import Tuning
from etp_exp.tuning.score import TrialScore
from etp_exp.tuning.space import Point, Space


@dataclass(frozen=True)
class Trial:
    """One setting. Number 0 is the algorithm as it is."""

    number: int
    point: Point
    settings: dict[str, Any]
    algorithm: Algorithm | None  # None if a stage rejects this combination of values
    score: TrialScore

    def __str__(self) -> str:
        values = ", ".join(f"{key}={value}" for key, value in self.settings.items())
        name = f"trial {self.number}" if self.number else "defaults"
        return f"{name} ({values}): {self.score if self.algorithm else 'rejected by a stage'}"


class Tuner:
    """Runs a tuning's trials. Its config is checked at once, before anything is downloaded."""

    def __init__(self, tuning: Tuning, folders: Sequence[Path]) -> None:
        self.tuning, self._folders = tuning, folders
        self.defaults = self._load({})
        self.space = Space(tuning.parameters, self._load)
        self.training = Grid(tuning.experiment("train", {}), folders)
        self.trials: list[Trial] = []
        for dataset, names in self.test({}).names.items():
            for name in sorted(set(names) & set(self.training.names.get(dataset, ()))):
                raise InputError(f"test must be held out, but train has {dataset}/{name} too")

    def test(self, settings: dict[str, Any]) -> Grid:
        """The defaults and these settings on the held-out instances and seeds."""
        variants = {self.tuning.tuned: Variant(self.tuning.algorithm, set=settings)}
        return Grid(self.tuning.experiment("test", variants), self._folders)

    def training_cells(self) -> list[CellSpec]:
        """The default setting's cells. This downloads or generates both splits' instances."""
        cells = self.training.cells()
        known = {_content(cell.instance): cell.instance for cell in cells}
        for instance in (cell.instance for cell in self.test({}).cells()):
            twin = known.get(_content(instance))
            if twin:
                raise InputError(f"test must be held out, but {instance.path} equals {twin.path}")
        return cells

    def search(self, session: Session, cells: list[CellSpec]) -> None:
        """Fill `trials`. Runs that the session's folder has already are not done again."""
        tuning, seeds = self.tuning, list(self.training.config.seeds)
        planned = self._evaluate(session, cells, [{}])
        if self.trials[0].score.failed == len(cells) * len(seeds):
            where = f"`etp-exp status {session.folder} --logs`"
            raise HaltedError(f"every run of the defaults failed: {where} tells why")
        while len(self.trials) <= tuning.trials:
            left = tuning.trials + 1 - len(self.trials)
            ranked = [trial.point for trial in self._ranking()]
            points = self.space.propose(ranked, min(tuning.batch, left), tuning.seed)
            planned += self._evaluate(session, cells, points)
        write_plan(session.folder, Plan(session.name, [c.planned for c in planned], seeds, {}))

    def winner(self) -> Trial | None:
        """The best trial that differs from the defaults, and of which no run failed."""
        sound = (trial for trial in self._ranking() if not trial.score.failed)
        return next(
            (t for t in sound if t.algorithm and t.algorithm.config != self.defaults.config), None
        )

    def has_lost(self, tuned: TrialScore, defaults: TrialScore) -> bool:
        """Whether the winner did worse than the defaults on the held-out runs.

        Effort counts only where nothing else is left to gain. Elsewhere every run takes its whole
        budget, and the seconds differ by noise alone.
        """
        if tuned.rank == defaults.rank == JointRank():
            return tuned.effort > defaults.effort
        return tuned.rank > defaults.rank

    def _ranking(self) -> list[Trial]:
        return sorted(self.trials[1:], key=lambda trial: trial.score)

    def _evaluate(
        self, session: Session, cells: list[CellSpec], points: list[Point]
    ) -> list[CellSpec]:
        numbered = dict(enumerate(points, len(self.trials)))
        algorithms = {number: self._candidate(number, point) for number, point in numbered.items()}
        own = {
            number: [CellSpec(c.instance, algorithm, c.budget) for c in cells] if algorithm else []
            for number, algorithm in algorithms.items()
        }
        batch, seeds = [cell for each in own.values() for cell in each], self.training.config.seeds
        if batch and session.run(batch, seeds).is_cut_short:
            raise OutOfTimeError
        for number, point in numbered.items():
            score = TrialScore.of(session.records(own[number], seeds), len(cells) * len(seeds))
            settings = self.space.settings(point) if number else self._default_settings()
            self.trials.append(Trial(number, point, settings, algorithms[number], score))
            session.progress.say(str(self.trials[-1]), "bold")
        return batch

    def _candidate(self, number: int, point: Point) -> Algorithm | None:
        try:
            algorithm = self._load(self.space.settings(point))
        except InputError:
            return None
        return replace(algorithm, name=f"trial_{number}" if number else algorithm.name)

    def _default_settings(self) -> dict[str, Any]:
        return {key: self.defaults.parameters[key] for key in self.space.keys}

    def _load(self, settings: dict[str, Any]) -> Algorithm:
        return load(self.tuning.algorithm, settings, self._folders)


def _content(instance: Instance) -> tuple[str, str | None]:
    """The instances of one archive share their file's hash, and differ in their name there."""
    return instance.hash, instance.options.get("options", {}).get("instance")


class OutOfTimeError(Exception):
    """The wall time ran out before the last run."""
