"""Whether a record's figures can be true. This scores no timetable: `etp-exp verify` does that."""

from etp_exp.records.record import Record


def flaw(record: Record) -> str | None:
    """Why the record cannot be true, or None. A record with a flaw counts nowhere.

    A run that was read from a table may lack figures. Only those that it has are compared.
    """
    outcome = record.outcome
    if outcome is None or outcome.cost is None:
        return None
    try:
        terms = [*outcome.soft.values(), *outcome.hard.values()]
        if min(outcome.cost, outcome.unplaced, *terms) < 0:
            return "it has a negative cost or count"
        if outcome.soft and sum(outcome.soft.values()) != outcome.cost:
            return f"its terms add up to {sum(outcome.soft.values())}, not to {outcome.cost}"
        if outcome.feasible and outcome.infeasibility:
            return "it is called feasible, but has unplaced events or hard violations"
        bound = max(outcome.lower_bound, _published_bound(record))
    except (TypeError, AttributeError):
        return "one of its costs or counts is not a number"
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
