"""What the sub-models of one run took and gained, for the run's notes."""

from collections import Counter
from dataclasses import dataclass, field


@dataclass
class Ledger:
    statuses: Counter[str] = field(default_factory=Counter)
    improved: int = 0  # the sub-models that lowered the current cost
    spent: float = 0  # their share of the run's budget
    setup: float = 0  # the part of that which went on building and loading them
    gain: int = 0  # how far they lowered the current cost, in all
    best_gain: int = 0  # and the best cost

    def enter(self, status: str, *, spent: float, setup: float, gain: int, best_gain: int) -> None:
        self.statuses[status] += 1
        if gain > 0:
            self.improved += 1
        self.spent += spent
        self.setup += setup
        self.gain += gain
        self.best_gain += best_gain

    def notes(self, fall: int) -> dict[str, float]:
        """`fall` is how far the best cost fell in the whole stage."""
        return {
            "submodels_tried": self.statuses.total(),
            "submodels_solved": self.statuses["feasible"] + self.statuses["optimal"],
            "submodels_optimal": self.statuses["optimal"],
            "submodels_improved": self.improved,
            "submodel_gain": self.gain,
            "submodel_share": self.best_gain / max(fall, 1),
            "submodel_budget_share": self.spent,
            "submodel_setup_share": self.setup / self.spent if self.spent else 0,
        }
