"""What a reader must know before trusting the figures."""

from collections import Counter
from collections.abc import Callable, Mapping

from etp_exp.paths import PACKAGE
from etp_exp.problem.wording import counted, listed
from etp_exp.records import Record
from etp_exp.report.results import Results, Sample
from etp_exp.report.settings import check_settings
from etp_exp.report.stats.formulas import runs_needed


def caveats(results: Results) -> list[str]:
    kinds: dict[str, Callable[[Sample], int]] = {
        "Missing, since the experiment is unfinished": lambda sample: sample.missing,
        "Failed, and so ranked after every run that ended": lambda sample: len(sample.failed),
        "Starved of their core, and so short of their time": lambda sample: sample.starved,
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
    unfinished = any(sample.missing and sample.recorded for sample in results)
    text = "Where runs are missing, algorithms are compared on the seeds that they all have."
    return [text] * (unfinished and len(results.algorithms) > 1)


def _share(results: Results, count: Callable[[Sample], int]) -> str:
    """Such as "3 of 20 runs (2 by e2sa and 1 by auto)", or nothing if there is none."""
    counts = {one.label: n for one in results.algorithms if (n := sum(map(count, results.of(one))))}
    whose = f" ({listed(f'{n} by {label}' for label, n in counts.items())})"
    planned = counted(sum(sample.planned for sample in results), "run")
    share = f"{sum(counts.values())} of {planned}{whose * (len(results.algorithms) > 1)}"
    return share if counts else ""


def inconsistencies(results: Results) -> list[str]:
    """Stale runs, and differences in code or processor between runs that are compared."""
    records = [record for record in results.records if record.outcome]
    in_seconds = (each for each in records if not (each.budget.itc or each.budget.iterations))
    processors = {record.provenance.cpu for record in in_seconds}
    found = []
    if stale := _share(results, lambda sample: sample.stale):
        found.append(
            f"Stale, since an older version of the code made them: {stale}. `rerun=stale` does "
            "them again."
        )
    if _mixes_versions(results, records):
        versions = Counter(record.provenance.code_hash for record in records)
        each = (f"{code[:7]} ({counted(count, 'run')})" for code, count in versions.most_common())
        found.append(f"The runs come from different versions of the code: {listed(each)}.")
    if len(processors) > 1:
        found.append(
            f"Limits in seconds ran on different processors: {listed(sorted(processors))}."
        )
    return found


def _mixes_versions(results: Results, records: list[Record]) -> bool:
    """In one folder, a change to code that a run did not use is none. Its plan vouches for that."""
    folders = {run.folder for sample in results for run in sample.runs}
    if len(folders) == 1 and all(record.provenance.used_code for record in records):
        return any(len({run.record.code_version for run in s.runs}) > 1 for s in results)
    hashes = {(_users_modules(record), record.provenance.code_hash) for record in records}
    return len(hashes) > len({modules for modules, _ in hashes})


def _users_modules(record: Record) -> frozenset[str]:
    """The user's modules that a run used. Code hashes compare only where these are the same."""
    targets = (str(stage.get("_target_")) for stage in record.algorithm.stages.values())
    modules = (target.rpartition(".")[0] for target in targets)
    return frozenset(name for name in modules if name.partition(".")[0] != PACKAGE.name)
