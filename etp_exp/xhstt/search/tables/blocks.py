"""Tie linked events into blocks, and decide how each block may be split and when it may start."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

import numpy as np

from etp_exp.kit import Array, lists_of
from etp_exp.xhstt import constraints as kinds
from etp_exp.xhstt.constraints import Constraint
from etp_exp.xhstt.model import NONE
from etp_exp.xhstt.problem import HighSchool
from etp_exp.xhstt.search.state import Blocks
from etp_exp.xhstt.search.tables.arrays import as_words, firsts, integers
from etp_exp.xhstt.timetable import Piece

Kind = TypeVar("Kind", bound=Constraint)


def of_kind(problem: HighSchool, kind: type[Kind]) -> list[Kind]:
    """The constraints of a kind that can have a cost."""
    return [each for each in problem.constraints if isinstance(each, kind) and each.weight]


@dataclass
class Block:
    """Events that always have the same pieces at the same times."""

    events: list[int]
    duration: int
    is_fixed: bool
    pieces: list[Piece]  # those of the first event, with the resources of all the events in turn
    resources: list[int]  # the preassigned ones, as often as each is needed
    rules: list[Constraint] = field(default_factory=list)  # on its split and its starts
    reshapes: bool = False

    @property
    def lengths(self) -> Sequence[int]:
        """The lengths that a piece of it can come to have."""
        if self.reshapes:
            return range(1, self.duration + 1)
        return sorted({piece.duration for piece in self.pieces})

    @property
    def capacity(self) -> int:
        return self.duration if self.reshapes else len(self.pieces)


class Layout:
    """The blocks of an instance, as they are in one timetable."""

    def __init__(self, problem: HighSchool, pieces: list[list[Piece]]) -> None:
        self.problem = problem
        pieces = [sorted(own) for own in pieces]
        self.blocks = [_block(problem, events, pieces) for events in _tied(problem, pieces)]
        self.block_of = {e: b for b, block in enumerate(self.blocks) for e in block.events}
        self.closed = _closed_times(problem)
        for kind in (kinds.SplitEvents, kinds.DistributeSplitEvents, kinds.PreferTimes):
            for rule in of_kind(problem, kind):
                for event in rule.points:
                    self.blocks[self.block_of[event]].rules.append(rule)
        self._allowed = [self._shape(block) for block in self.blocks]
        self.first_shape = firsts(block.duration for block in self.blocks)
        self.open_slots = [
            (event, slot)
            for block in self.blocks
            for event in block.events
            for slot in problem.events[event].open_slots
        ]
        self.slot_of = {(event, slot.role): n for n, (event, slot) in enumerate(self.open_slots)}

    def arrays(self) -> Blocks:
        problem, blocks = self.problem, self.blocks
        words = [list(_words(block.resources, len(problem.resources))) for block in blocks]
        allowed = np.concatenate([np.zeros((0, len(problem.times)), bool), *self._allowed])
        day_start, day_length = _days(problem)
        return Blocks(
            first_piece=firsts(block.capacity for block in blocks),
            first_shape=self.first_shape,
            first_slot=firsts(len(block.pieces[0].resources) for block in blocks),
            first_word=firsts(map(len, words)),
            word=integers(word for own in words for word, _ in own),
            bits=integers(bits for own in words for _, bits in own),
            reshapes=np.array([block.reshapes for block in blocks], np.uint8),
            allowed=allowed.astype(np.uint8),
            starts=lists_of(allowed),
            day_start=day_start,
            day_length=day_length,
        )

    def _shape(self, block: Block) -> Array:
        """Settle the block's split. Returns the allowed starts for each length from 1."""
        times = len(self.problem.times)
        allowed = np.zeros((block.duration, times), bool)
        if block.is_fixed:
            return allowed
        closed = self.closed[:, block.resources].any(axis=1)
        closed_before = np.concatenate([[0], np.cumsum(closed)])
        for length in range(1, min(block.duration, times) + 1):
            is_open = closed_before[length:] == closed_before[:-length]
            allowed[length - 1, : times - length + 1] = is_open
        for rule in {id(rule): rule for rule in block.rules if rule.required}.values():
            _forbid(rule, allowed)
        if len(block.pieces) == 1 and block.pieces[0].start == NONE and block.duration > 1:
            whole = block.pieces[0]
            block.pieces = [whole._replace(duration=n) for n in _first_split(block, allowed)]
        block.reshapes = not _is_only_split(block)
        for piece in block.pieces:
            if not allowed[piece.duration - 1].any():  # any start is better than none
                allowed[piece.duration - 1, : max(times - piece.duration + 1, 0)] = True
        return allowed


def _tied(problem: HighSchool, pieces: list[list[Piece]]) -> list[list[int]]:
    """Linked events are tied if their pieces agree. A soft link is not tied into a clash."""
    events = problem.events
    block_of = [[event] for event in range(len(events))]

    def needs(block: list[int]) -> set[int]:
        return {slot.resource for event in block for slot in events[event].preassigned_slots}

    for link in sorted(of_kind(problem, kinds.LinkEvents), key=lambda link: not link.required):
        for group in link.points:
            first_with: dict[object, int] = {}
            for event in group.members:
                timing = (events[event].time, *((p.duration, p.start) for p in pieces[event]))
                kept, joining = block_of[first_with.setdefault(timing, event)], block_of[event]
                if kept is not joining and (link.required or not needs(kept) & needs(joining)):
                    kept += joining
                    for member in joining:
                        block_of[member] = kept
    return [block for event, block in enumerate(block_of) if block[0] == event]


def _block(problem: HighSchool, events: list[int], pieces: list[list[Piece]]) -> Block:
    first = problem.events[events[0]]
    joint = [
        alike[0]._replace(resources=tuple(r for piece in alike for r in piece.resources))
        for alike in zip(*(pieces[event] for event in events), strict=True)
    ]
    resources = [slot.resource for e in events for slot in problem.events[e].preassigned_slots]
    return Block(events, first.duration, first.time != NONE, joint, resources)


def _closed_times(problem: HighSchool) -> Array:
    """For each time and resource, whether a hard constraint keeps the resource free then."""
    closed = np.zeros((len(problem.times), len(problem.resources)), bool)
    for rule in of_kind(problem, kinds.AvoidUnavailableTimes):
        if rule.required:
            closed[np.ix_(integers(rule.times), integers(rule.points))] = True
    return closed


def _forbid(rule: Constraint, allowed: Array) -> None:
    lengths = np.arange(1, len(allowed) + 1)
    if isinstance(rule, kinds.SplitEvents):
        allowed[rule.durations.excess(lengths) > 0] = False
    elif isinstance(rule, kinds.PreferTimes):
        preferred = np.zeros(allowed.shape[1], bool)
        preferred[list(rule.times)] = True
        allowed[slice(None) if rule.duration is None else lengths == rule.duration] &= preferred


def _is_only_split(block: Block) -> bool:
    """Whether the block is in the one split that its hard constraints allow."""
    rules = [r for r in block.rules if r.required and isinstance(r, kinds.SplitEvents)]
    if len(block.pieces) == block.duration:
        forced = (r.durations.most == 1 or r.amount.least >= block.duration for r in rules)
        return block.duration == 1 or any(forced)
    whole = (r.amount.most == 1 or r.durations.least >= block.duration for r in rules)
    return len(block.pieces) == 1 and any(whole)


def _first_split(block: Block, allowed: Array) -> list[int]:
    """The cheapest of the simple splits. Of equals, that with most pieces is easiest to place."""
    can_start: Array = np.asarray(allowed.any(axis=1))
    rules = Counter(map(id, block.rules))
    by_id = {id(rule): rule for rule in block.rules if isinstance(rule, kinds.OnSplits)}

    def badness(lengths: list[int]) -> tuple[int, ...]:
        costs: dict[bool, int] = defaultdict(int)
        for key, rule in by_id.items():
            costs[rule.required] += rules[key] * rule.cost(rule.deviation_of(lengths))
        homeless = sum(length for length in lengths if not can_start[length - 1])
        return costs[True], homeless, costs[False], -len(lengths)

    return min(_simple_splits(block.duration), key=badness)


def _simple_splits(duration: int) -> Iterator[list[int]]:
    """Pieces that are as equal as can be, and equal pieces with the rest whole or in singles."""
    for pieces in range(1, duration + 1):
        length, longer = divmod(duration, pieces)
        yield [length + 1] * longer + [length] * (pieces - longer)
    for length in range(2, duration):
        for pieces in range(1, (duration - 1) // length + 1):
            rest = duration - pieces * length
            yield [length] * pieces + [rest]
            yield [length] * pieces + [1] * rest


def _words(resources: list[int], universe: int) -> Iterator[tuple[int, int]]:
    """The numbers and bits of the words that are not 0. Repeated resources get further words."""
    needed = np.bincount(integers(resources), minlength=universe)
    for layer in range(needed.max(initial=0)):
        for word, bits in enumerate(as_words(needed > layer).tolist()):
            if bits:
                yield word, bits


def _days(problem: HighSchool) -> tuple[Array, Array]:
    """For each time, the start and the length of the run of times that share its day."""
    day = np.zeros(len(problem.times), np.int64)
    for number, group in enumerate(problem.days, start=1):
        day[list(group.members)] = number
    run = np.cumsum(np.diff(day, prepend=day[:1]) != 0)
    lengths = np.bincount(run)
    return firsts(lengths)[run], lengths[run]
