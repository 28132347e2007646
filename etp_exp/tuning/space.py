"""The ranges of the parameters, and Optuna's proposals within them. Only this module knows it."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from etp_exp.config.validation import parse
from etp_exp.errors import InputError, located
from etp_exp.solver.algorithm import Algorithm

Point = dict[str, Any]
"""By "stage.parameter": a number, or the position of a choice."""

_DIGITS = 4


@dataclass(frozen=True)
class Range:
    low: float
    high: float
    log: bool = False

    def __post_init__(self) -> None:
        if not -math.inf < self.low < self.high < math.inf:
            raise InputError(f"low must be less than high, not {self.low} and {self.high}")
        if self.log and self.low <= 0:
            raise InputError(f"with log, low must be positive, not {self.low}")


class Space:
    """The values to search. Each bound and choice is checked by a `load` of the algorithm."""

    def __init__(
        self, parameters: Mapping[str, Mapping[str, Any]], load: Callable[[Point], Algorithm]
    ) -> None:
        self._choices: dict[str, list[Any]] = {}
        self._distributions: dict[str, Any] = {}
        for stage, entries in parameters.items():
            for name, entry in entries.items():
                self._add(f"{stage}.{name}", entry, load)
        if not self._distributions:
            raise InputError("parameters must give some STAGE: {PARAMETER: RANGE or CHOICES}")
        self.keys = list(self._distributions)

    def _add(self, key: str, entry: Any, load: Callable[[Point], Algorithm]) -> None:
        from optuna import distributions

        def typed(value: Any) -> Any:
            with located(f"parameters.{key}"):
                return load({key: value}).parameters[key]

        if isinstance(entry, list) and entry:
            self._choices[key] = list(map(typed, entry))
            self._distributions[key] = distributions.CategoricalDistribution(range(len(entry)))
        elif isinstance(entry, dict):
            span = parse(Range, entry, f"parameters.{key}")
            low, high = typed(span.low), typed(span.high)
            whole = isinstance(low, int) and isinstance(high, int)
            kind = distributions.IntDistribution if whole else distributions.FloatDistribution
            self._distributions[key] = kind(low, high, log=span.log)
        else:
            form = "{low: ..., high: ...} or a list of choices"
            raise InputError(f"parameters.{key} must be {form}, not {entry!r}")

    def settings(self, point: Point) -> dict[str, Any]:
        return {k: self._choices[k][v] if k in self._choices else v for k, v in point.items()}

    def propose(self, ranked: Sequence[Point], count: int, seed: int) -> list[Point]:
        """The next points to try, given all that were tried so far, the best first.

        TPE heeds only the order of results, so each point's rank serves as its value. Nothing is
        kept between calls: the same results lead to the same proposals, which is how a search
        resumes.
        """
        import optuna

        optuna.logging.set_verbosity(optuna.logging.ERROR)
        stream = int(np.random.SeedSequence([seed, len(ranked)]).generate_state(1)[0])
        # The points of a batch count as bad until they are run, which keeps them apart.
        sampler = optuna.samplers.TPESampler(seed=stream, constant_liar=True)
        study = optuna.create_study(sampler=sampler)
        study.add_trials(
            optuna.trial.create_trial(params=point, distributions=self._distributions, value=rank)
            for rank, point in enumerate(ranked)
        )
        points = [study.ask(self._distributions).params for _ in range(count)]
        return [{key: self._rounded(key, point[key]) for key in self.keys} for point in points]

    def _rounded(self, key: str, value: Any) -> Any:
        if not isinstance(value, float):
            return value
        span = self._distributions[key]
        digits = _DIGITS + max(int(math.log10(abs(value) / (span.high - span.low) or 1)), 0)
        return min(max(float(f"{value:.{digits}g}"), span.low), span.high)
