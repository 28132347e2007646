from dataclasses import dataclass

import numpy as np

from etp_exp.problem.model import Ints
from etp_exp.problem.placement import Placement
from etp_exp.problem.shapes import Charge, Charges, Term


@dataclass(frozen=True, eq=False, kw_only=True)
class MixedDurations(Term):
    """Each distinct duration after the first, among the exams of one room and period."""

    name: str = "mixed_durations"
    minutes: Ints  # [event]
    by_event = ("minutes",)

    def charges(self, at: Placement) -> Charges:
        together: dict[tuple[int, int], list[int]] = {}
        room, start, minutes = at.room.tolist(), at.start.tolist(), self.minutes.tolist()
        for exam in np.flatnonzero(at.has_room).tolist():
            together.setdefault((room[exam], start[exam]), []).append(exam)
        cases = [
            Charge(amount, tuple(exams))
            for exams in together.values()
            if (amount := self.weight * (len({minutes[exam] for exam in exams}) - 1))
        ]
        return Charges(sum(case.amount for case in cases), iter(cases))
