"""Whether a record's figures can be true. This scores no timetable: `etp-exp verify` does that."""

from math import isclose

from etp_exp.records.record import Outcome, Record


def flaw(record: Record) -> str | None:
    """Why the record cannot be true, or None. A record with a flaw counts nowhere."""
    if not record.id.endswith(f"-{record.seed}"):
        return f"its id {record.id} is not that of seed {record.seed}"
    if record.outcome is None or record.outcome.cost is None:
        return None
    try:
        return _contradiction(record.outcome, _published_bound(record))
    except (TypeError, AttributeError):
        return "one of its costs or counts is not a number"


def _contradiction(outcome: Outcome, published_bound: int) -> str | None:
    """A run that was read from a table has no solution, and may lack its terms too."""
    is_whole, total = bool(outcome.solution_path), sum(outcome.soft.values())
    if min(outcome.cost, outcome.unplaced, *outcome.soft.values(), *outcome.hard.values()) < 0:
        return "it has a negative cost or count"
    if (is_whole or outcome.soft) and not isclose(total, outcome.cost, rel_tol=1e-12):
        return f"its terms add up to {total}, not to {outcome.cost}"
    if outcome.feasible and outcome.infeasibility:
        return "it is called feasible, but has unplaced events or hard violations"
    if is_whole and not outcome.feasible and not outcome.infeasibility:
        return "it is called infeasible, but has no unplaced event and no hard violation"
    bound = max(outcome.lower_bound, published_bound)
    if outcome.feasible and outcome.cost < bound:
        return f"its cost of {outcome.cost} is under the proven bound of {bound}"
    return None


def _published_bound(record: Record) -> int:
    instance = record.instance
    if not instance.benchmark or instance.unconfirmed or instance.goal != "cost":
        return 0
    from etp_exp.datasets import published

    dataset, _, name = instance.benchmark.partition("/")
    bound = published.lower_bounds(dataset, "cost").get(name)
    return bound.value if bound else 0
