"""The timetable that `solve` starts from, and the events that have moved since."""

from pathlib import Path
from typing import Any

from etp_exp.adapters import Adapter
from etp_exp.errors import InputError
from etp_exp.problem import UNPLACED, Problem, Timetable
from etp_exp.problem.wording import counted

_MOST_PRINTED = 30


def read_start(adapter: Adapter, path: Path, mending: bool) -> Any:
    from etp_exp.formats.college.timetable import MisfitError

    try:
        return adapter.read_solution(path, outdated=mending)
    except MisfitError as error:
        hint = "If the data has changed since that was written, mend it with --move-weight 100"
        raise InputError(f"{error}\n{hint}") from None


def moves_json(problem: Problem, start: Timetable, timetable: Timetable) -> dict[str, Any]:
    from etp_exp.solver.mending.moves import moved_events

    def place(period: int, room: int) -> dict[str, str | None]:
        return {
            "period": None if period == UNPLACED else problem.periods.names[period],
            "room": None if room == UNPLACED else problem.rooms.names[room],
        }

    moves = [
        {
            "event": problem.events.names[event],
            "from": place(period, room),
            "to": place(timetable.period[event], timetable.room[event]),
        }
        for event, period, room in moved_events(problem, start, timetable)
    ]
    return {"moved": len(moves), "moves": moves}


def print_moves(problem: Problem, start: Timetable, timetable: Timetable) -> None:
    def words(place: dict[str, str | None]) -> str:
        return " in ".join(filter(None, place.values())) or "no period"

    moves = moves_json(problem, start, timetable)["moves"]
    cut = f" (the first {_MOST_PRINTED}; --json lists all)" * (len(moves) > _MOST_PRINTED)
    print(f"\nmoved {len(moves):,} of {counted(len(problem.events), 'event')}{cut}")
    for move in moves[:_MOST_PRINTED]:
        print(f"  {move['event']}: from {words(move['from'])} to {words(move['to'])}")
