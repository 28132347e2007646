"""What a reader must know before trusting the figures."""

from collections.abc import Callable, Mapping

from etp_exp.problem.wording import counted, listed
from etp_exp.records.sample import attempt_order, outdated_limits
from etp_exp.report.results import Results, Sample, uneven_seeds
from etp_exp.report.settings import check_settings
from etp_exp.report.stats.formulas import runs_needed


def caveats(results: Results) -> list[str]:
    kinds: dict[str, Callable[[Sample], int]] = {
        "Missing, since the experiment is unfinished": lambda sample: sample.missing,
        "Failed, and so ranked after every run that ended": lambda sample: len(sample.failed),
        "Left out, since they were starved of their core": lambda sample: sample.starved,
    }
    found = [f"{what}: {text}." for what, n in kinds.items() if (text := _share(results, n))]
    found += common_seeds(results)
    if any(len({sample.budget for sample in results.on(each)}) > 1 for each in results.instances):
        found.append("Algorithms that are compared had different limits; the captions give them.")
    if results.left_out:
        found.append(
            f"Left out, since the present plan does not name them: "
            f"{counted(results.left_out, 'record')}. `report --unplanned` includes them."
        )
    if results.unsound:
        found.append(f"Left out, since their records cannot be true: {listed(results.unsound)}.")
    return found + inconsistencies(results)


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
    if not (short := [f"{n} on {name}" for name, n in needed.items() if n > seeds]):
        return []
    return [
        f"too few runs: with {counted(seeds, 'seed')}, no difference on a single instance can be "
        f"significant at {alpha:g}; that takes {listed(short)}"
    ]


def common_seeds(results: Results) -> list[str]:
    if any(uneven_seeds(results.on(instance)) for instance in results.instances):
        return ["Where runs are missing, algorithms are compared on the seeds that they all have."]
    return []


def _share(results: Results, count: Callable[[Sample], int]) -> str:
    """Such as "3 of 20 runs (2 by e2sa and 1 by auto)", or nothing if there is none."""
    counts = {one.label: n for one in results.algorithms if (n := sum(map(count, results.of(one))))}
    whose = f" ({listed(f'{n} by {label}' for label, n in counts.items())})"
    planned = counted(sum(sample.planned for sample in results), "run")
    share = f"{sum(counts.values())} of {planned}{whose * (len(results.algorithms) > 1)}"
    return share if counts else ""


def inconsistencies(results: Results) -> list[str]:
    """Differences of processor or calibration between the algorithms that are compared."""
    records = [record for record in results.records if record.outcome]
    in_seconds = (each for each in records if not (each.budget.itc or each.budget.iterations))
    processors = {record.provenance.cpu for record in in_seconds}
    found = []
    if len(processors) > 1:
        found.append(
            f"Limits in seconds ran on different processors: {listed(sorted(processors))}."
        )
    for cpu, limit in sorted(outdated_limits(sorted(records, key=attempt_order, reverse=True))):
        found.append(f"Some runs on {cpu} had an earlier ITC limit, of {limit:g} s.")
    return found
