"""What a reader must know before trusting the figures."""

from collections.abc import Callable, Mapping

from etp_exp.problem.wording import counted, listed
from etp_exp.records.sample import attempt_order, outdated_limits
from etp_exp.report.results import Results, Sample, uneven_seeds
from etp_exp.report.settings import check_settings
from etp_exp.report.stats.formulas import runs_needed

_CUT_SHORT = (
    "These results are read from the trajectories after {seconds:g} s. They are the scores that "
    "the searches reported then. A method that cools over its whole budget looks worse here than "
    "in a run planned for {seconds:g} s."
)


def caveats(results: Results) -> list[str]:
    failed = "Failed" if results.at is None else "Failed or still without a solution"
    kinds: dict[str, Callable[[Sample], int]] = {
        "Missing, since the experiment is unfinished": lambda sample: sample.missing,
        f"{failed}, and so ranked last": lambda sample: len(sample.failed),
        "Left out, since other programs starved them of CPU time": lambda sample: sample.starved,
    }
    shares = {what: _share(results, count) for what, count in kinds.items()}
    found = [f"{what}: {share}." for what, share in shares.items() if share]
    found += common_seeds(results)
    if any(len({sample.budget for sample in results.on(each)}) > 1 for each in results.instances):
        found.append("The algorithms had different limits. Each table's caption gives them.")
    if results.left_out:
        found.append(
            f"Left out, since the present plan does not name them: "
            f"{counted(results.left_out, 'record')}. `report --unplanned` includes them."
        )
    if results.unsound:
        found.append(f"Left out, since their records cannot be true: {listed(results.unsound)}.")
    return found + conditions(results)


def plan_warnings(
    section: object, algorithms: int, seeds: int, instances: Mapping[str, int]
) -> list[str]:
    """Warn of a grid on which no test by instance could be significant.

    `section` is its config's `report`, and `instances` their number in each dataset.
    """
    if algorithms < 2:
        return []
    alpha = check_settings(section).alpha
    needed = {name: runs_needed(count, alpha) for name, count in instances.items()}
    short = [f"{n} seeds on {name}" for name, n in needed.items() if n > seeds]
    if not short:
        return []
    return [
        f"too few runs: with {counted(seeds, 'seed')}, no difference on a single instance can be "
        f"significant at {alpha:g}. The test needs {listed(short)}"
    ]


def common_seeds(results: Results) -> list[str]:
    if any(uneven_seeds(results.on(instance)) for instance in results.instances):
        return ["Where runs are missing, algorithms are compared on the seeds that they all have."]
    return []


def _share(results: Results, count: Callable[[Sample], int]) -> str:
    """Such as "3 of 20 runs (2 by e2sa and 1 by auto)", or nothing if there is none."""
    counts = {one.label: sum(map(count, results.of(one))) for one in results.algorithms}
    if not any(counts.values()):
        return ""
    share = f"{sum(counts.values())} of {counted(sum(each.planned for each in results), 'run')}"
    whose = listed(f"{n} by {label}" for label, n in counts.items() if n)
    return f"{share} ({whose})" if len(counts) > 1 else share


def conditions(results: Results) -> list[str]:
    """Whether the runs were cut short, and how the compared algorithms' machines differed."""
    records = [record for record in results.records if record.outcome]
    in_seconds = (each for each in records if not (each.budget.itc or each.budget.iterations))
    processors = {record.provenance.cpu for record in in_seconds} - {""}
    found = [] if results.at is None else [_CUT_SHORT.format(seconds=results.at)]
    if len(processors) > 1:
        found.append(
            f"These runs were timed on different processors: {listed(sorted(processors))}. "
            "A second of one may be worth more than a second of another."
        )
    for cpu, limit in sorted(outdated_limits(sorted(records, key=attempt_order, reverse=True))):
        found.append(f"Some runs on {cpu} had an earlier ITC limit, of {limit:g} s.")
    return found
