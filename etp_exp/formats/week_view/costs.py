"""Where the soft costs arise: as marks on the events of a week, and as a list."""

from collections import Counter, defaultdict
from collections.abc import Container, Iterable

from etp_exp.formats.week_view.description import CostLine
from etp_exp.problem import UNPLACED, Problem, Timetable
from etp_exp.problem.shapes import Charge
from etp_exp.problem.soft import charges
from etp_exp.problem.wording import counted, listed

_MOST_LISTED = 200


class Costs:
    """A participant's cost is marked in their own week. Any other, wherever its events show."""

    def __init__(self, problem: Problem, timetable: Timetable, with_week: Container[int]) -> None:
        self.problem, self.timetable = problem, timetable
        found = () if problem.goal == "periods" else charges(problem, timetable)
        self.charges = [(name.replace("_", " "), each) for name, each in found if each.amount]
        self._by_place: dict[tuple[int, int | None], list[tuple[str, Charge]]] = defaultdict(list)
        for name, charge in self.charges:
            owner = charge.participant if charge.participant in with_week else None
            for event in set(charge.events):
                self._by_place[event, owner].append((name, charge))
        events = range(len(problem.events))
        self._everywhere = [self._marks(event, [None], named=True) for event in events]

    def marks(self, event: int, owners: Iterable[int]) -> list[str]:
        """The event's costs in the week of `owners`. Those that befall others say whom."""
        return self._marks(event, owners, named=False) + self._everywhere[event]

    def listing(self) -> list[CostLine]:
        """The largest first. The amounts add up to the cost."""
        amounts: Counter[tuple[str, tuple[int, ...]]] = Counter()
        causes = defaultdict(list)
        for name, charge in self.charges:
            amounts[name, charge.events] += charge.amount
            causes[name, charge.events].append(charge)
        lines = [
            CostLine(
                name, amount, self._whose(causes[name, events]), listed(map(self._when, events))
            )
            for (name, events), amount in amounts.most_common(_MOST_LISTED)
        ]
        rest = amounts.total() - sum(line.amount for line in lines)
        if rest:
            lines.append(CostLine(f"{len(amounts) - len(lines):,} smaller ones", rest))
        return lines

    def _marks(self, event: int, owners: Iterable[int | None], *, named: bool) -> list[str]:
        by_term = defaultdict(list)
        for owner in owners:
            for name, charge in self._by_place.get((event, owner), ()):
                by_term[name].append(charge)
        marks = []
        for name, found in by_term.items():
            mark = f"{name} +{sum(each.amount for each in found)}"
            whose = self._whose(found) if named else ""
            marks.append(f"{mark} ({whose})" if whose else mark)
        return marks

    def _whose(self, found: list[Charge]) -> str:
        people = self.problem.participants
        whom = sorted({each.participant for each in found if each.participant is not None})
        if len(whom) > 3 and {people.roles[p] for p in whom} == {"student"}:
            return counted(len(whom), "student")
        return listed((people.names[p] for p in whom), most=3)

    def _when(self, event: int) -> str:
        period = self.timetable.period[event]
        time = "unplaced" if period == UNPLACED else self.problem.periods.names[period]
        return f"{self.problem.events.names[event]} ({time})"
