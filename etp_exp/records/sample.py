"""What a sample is. The planner, the report and MLflow all go by these rules.

A sample is the runs of one algorithm on one instance. They may differ in their seed, and in nothing
else that can change a result. A run's id holds its instance, its parameters, cores and clock, and
its budget as asked for. `Conditions` holds the rest.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from etp_exp.records.plan import Cell
from etp_exp.records.privacy import pseudonym
from etp_exp.records.record import CodeVersion, Record

_SAME_LIMIT = 1.05  # a new calibration may move a machine's ITC limit by this factor

_Calibration = tuple[str, float]  # a CPU model, and an ITC limit that it had


class Conditions(NamedTuple):
    """What can change a run's result, though its id does not show it. None means unknown."""

    code: CodeVersion
    cpu: str | None = None
    host: str | None = None
    itc_limit: float | None = None

    @classmethod
    def of(cls, cell: Cell) -> "Conditions":
        """Those that a plan gives its runs, on whichever machine they are done."""
        return cls(CodeVersion(cell.revisions, cell.code))


class Difference(NamedTuple):
    """Why a stored run cannot be in one sample with a new one."""

    kind: Literal["edit", "revision", "processor", "limit"]  # an edit is of the user's own files
    words: str  # they complete "the stored runs ..."


def attempt_order(record: Record) -> tuple[str, bool]:
    """A sort key for the attempts at one run. The last one counts, whatever its result."""
    return record.provenance.started, record.status == "ok"


def is_short_of_time(record: Record) -> bool:
    """Whether its budget ran on the wall clock while it was starved of its core.

    Such a run is in no sample. Under a budget in iterations, starving changes no result.
    """
    if not (record.outcome and record.outcome.starved):
        return False
    return record.algorithm.clock != "cpu" and not record.budget.iterations


def difference(record: Record, new: Conditions) -> Difference | None:
    """What keeps a stored run out of the sample of a run of its cell under `new` conditions."""
    code, origin = record.code_version, record.provenance
    if code.revisions is None:
        return Difference(
            "revision", "are of an earlier release, and cannot say what code they had"
        )
    if code.own != new.code.own:
        return Difference("edit", "were made before your code was edited")
    if code.revisions != new.code.revisions:
        old = f"are of other revisions of the built-in methods ({code.revisions})"
        return Difference("revision", f"{old} than today's ({new.code.revisions})")
    if new.cpu and _is_in_seconds(record) and origin.cpu != new.cpu:
        return Difference("processor", f"had their seconds on {origin.cpu}, not on {new.cpu}")
    limit = record.budget.allowance_seconds
    same_machine = (origin.cpu, pseudonym(origin.host)) == (new.cpu, new.host)
    if same_machine and limit and new.itc_limit and _has_moved(limit, new.itc_limit):
        return Difference(
            "limit", f"had an ITC limit of {limit:g} s, not today's {new.itc_limit:g} s"
        )
    return None


def marks(records: Sequence[Record]) -> list[str]:
    """Divide the runs of one algorithm, on any instances, into those that may be pooled.

    Returns a mark for each run, such as "ITC limit 106 s", which can follow the algorithm's label.
    Runs with the same mark belong together. Those that are like the newest run have the mark "".
    """
    order = sorted(range(len(records)), key=lambda at: attempt_order(records[at]), reverse=True)
    newest_first = [records[at] for at in order]
    aspects = [mark(newest_first) for mark in (_by_code, _by_processor, _by_limit)]
    found = [""] * len(records)
    for at, *parts in zip(order, *aspects, strict=True):
        found[at] = ", ".join(filter(None, parts))
    return found


def _by_code(records: Sequence[Record]) -> list[str]:
    """Each type of problem has code of its own, so versions compare only within a type.

    The hashes of runs that cannot say which code they had also depend on the instance's reader.
    """
    newest: dict[object, CodeVersion] = {}
    versions = [record.code_version for record in records]
    kinds = [record.instance.options.get("type") for record in records]
    readers = [(r.instance.dataset, r.instance.statistics.get("format")) for r in records]
    for version, kind, reader in zip(versions, kinds, readers, strict=True):
        newest.setdefault(reader if version.revisions is None else kind, version)
    return [
        "" if version == (newest.get(kind) or newest[reader]) else _older(record)
        for record, version, kind, reader in zip(records, versions, kinds, readers, strict=True)
    ]


def _older(record: Record) -> str:
    version = record.code_version
    return f"older code {(version.own if version.revisions is None else version.hash) or '':.7}"


def _by_processor(records: Sequence[Record]) -> list[str]:
    """Each instance may have had its own processor, just as it may have its own limit."""
    timed = [record for record in records if _is_in_seconds(record)]
    cells = {record.cell_key for record in timed}
    if len({(record.cell_key, record.provenance.cpu) for record in timed}) == len(cells):
        return [""] * len(records)
    usual = timed[0].provenance.cpu
    return [
        f"on {r.provenance.cpu}" if _is_in_seconds(r) and r.provenance.cpu != usual else ""
        for r in records
    ]


def _by_limit(records: Sequence[Record]) -> list[str]:
    outdated = outdated_limits(records)
    calibrations = ((r.provenance.cpu, r.budget.allowance_seconds) for r in records)
    return [f"ITC limit {each[1]:g} s" if each in outdated else "" for each in calibrations]


def outdated_limits(newest_first: Iterable[Record]) -> set[_Calibration]:
    """The calibrations that a later one of the same machine has moved.

    The limits of different machines may differ freely: that is what calibration is for.
    """
    kept: dict[tuple[str, str], list[float]] = defaultdict(list)  # by CPU model and host
    uses = (
        (record.provenance.cpu, record.provenance.host, record.budget.allowance_seconds)
        for record in newest_first
    )
    outdated = set()
    for cpu, host, limit in dict.fromkeys(uses):
        if limit:
            later = kept[cpu, pseudonym(host)]
            if any(_has_moved(limit, other) for other in later):
                outdated.add((cpu, limit))
            else:
                later.append(limit)
    return outdated


def _is_in_seconds(record: Record) -> bool:
    return not (record.budget.itc or record.budget.iterations)


def _has_moved(limit: float, other: float) -> bool:
    return max(limit, other) > _SAME_LIMIT * min(limit, other)
