"""What becomes of a folder's plan and report when a second command comes to it."""

import shutil
from dataclasses import replace
from pathlib import Path

from etp_exp.errors import InputError
from etp_exp.records import Cell, Plan, read_plan, write_plan
from etp_exp.records.encoding import NewerFormatError, decode_plan, encode
from etp_exp.records.privacy import publishable_plan
from etp_exp.records.set_aside import new_place

_OF_A_PLAN = ("plan.json", "runs.csv", "report")


def plan_after(folder: Path, own: Plan) -> Plan:
    """The folder's plan once a command with its `own` plan has come.

    If the command's grid is a part of the folder's plan, that plan stays. It takes over what the
    command says of their common cells and of the report.
    """
    own = decode_plan(encode(publishable_plan(own)).encode(), folder)  # as it would be read back
    old = _stored_plan(folder)
    if not old:
        return own
    cells, old_cells = ({_place(cell): cell for cell in plan.cells} for plan in (own, old))
    is_part = cells.keys() <= old_cells.keys() and set(own.seeds) <= set(old.seeds)
    is_whole = len(cells) == len(old_cells) and len(own.seeds) == len(old.seeds)
    if is_whole or not is_part:
        return own
    return replace(old, cells=list((old_cells | cells).values()), report=old.report | own.report)


def adopt_plan(folder: Path, plan: Plan, keep_old: bool = True) -> Path | None:
    """Make it the folder's plan. Returns where the old plan and report went, if they had to go.

    They are copied, so the user's own files in `report/` stay where they are.
    """
    old, aside = _stored_plan(folder), None
    if keep_old and old and _report_rests_on(old) != _report_rests_on(plan):
        aside = new_place(folder, "-plan")
        aside.mkdir(parents=True)
        for source in filter(Path.exists, (folder / name for name in _OF_A_PLAN)):
            if source.is_dir():
                shutil.copytree(source, aside / source.name, symlinks=True)
            else:
                shutil.copy2(source, aside)
    if plan != old:
        write_plan(folder, plan)
    return aside


def _stored_plan(folder: Path) -> Plan | None:
    """A damaged plan is replaced: all that it said follows from the command."""
    try:
        return read_plan(folder)
    except NewerFormatError:
        raise
    except InputError:
        return None


def _place(cell: Cell) -> tuple[str, ...]:
    return cell.key, cell.dataset, cell.instance, cell.algorithm


def _report_rests_on(plan: Plan) -> object:
    return [(_place(cell), cell.label) for cell in plan.cells], plan.seeds, plan.report
