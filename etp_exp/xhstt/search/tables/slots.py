"""Decide which resources each open slot may have, and which slots are loose."""

import numpy as np

from etp_exp.kit import Array, lists_of
from etp_exp.xhstt import constraints as kinds
from etp_exp.xhstt.search.state import Slots
from etp_exp.xhstt.search.tables.arrays import as_words, integers, ragged
from etp_exp.xhstt.search.tables.blocks import Layout, of_kind


def slot_arrays(layout: Layout) -> Slots:
    """A slot is loose if it need not keep its resource, and the resource's week does not matter."""
    problem, slots = layout.problem, len(layout.open_slots)
    suitable, preferred = _candidates(layout)
    wanted = np.zeros(slots, np.uint8)
    for rule in of_kind(problem, kinds.AssignResource):
        wanted[[layout.slot_of[event, rule.role] for event in rule.points]] = 1
    week_matters = np.zeros(len(problem.resources), bool)
    for kind in (kinds.OnBusyTimes, kinds.LimitWorkload):
        for limit in of_kind(problem, kind):
            week_matters[list(limit.points)] = True
    loose = ~(suitable & week_matters).any(axis=1)
    teams = [[slot] for slot in range(slots)]
    for together in of_kind(problem, kinds.AvoidSplitAssignments):
        for group in together.points:
            keys = [(event, together.role) for event in group.members]
            team = [layout.slot_of[key] for key in keys if key in layout.slot_of]
            loose[team] = False
            for slot in team:
                teams[slot] = max(teams[slot], team, key=len)
    return Slots(
        block=integers(layout.block_of[event] for event, _ in layout.open_slots),
        loose=loose.astype(np.uint8),
        wanted=wanted,
        suitable=as_words(suitable),
        preferred=as_words(preferred),
        choices=lists_of(suitable),
        team=ragged(teams),
    )


def _candidates(layout: Layout) -> tuple[Array, Array]:
    """For each slot and resource: whether hard constraints allow it, and whether all do."""
    problem = layout.problem
    number = {kind.id: number for number, kind in enumerate(problem.resource_types)}
    needed = integers(number[slot.type] for _, slot in layout.open_slots)
    of_type = needed[:, None] == integers(number[each.type] for each in problem.resources)
    suitable, preferred = of_type.copy(), of_type.copy()
    for rule in of_kind(problem, kinds.PreferResources):
        members = np.zeros(len(problem.resources), bool)
        members[list(rule.resources)] = True
        slots = [layout.slot_of[event, rule.role] for event in rule.points]
        preferred[slots] &= members
        if rule.required:
            suitable[slots] &= members
    has_none = ~suitable.any(axis=1)
    suitable[has_none] = of_type[has_none]
    return suitable, preferred
