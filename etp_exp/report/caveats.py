"""What a reader must know before trusting the figures."""

from collections import Counter

from etp_exp.paths import PACKAGE
from etp_exp.problem.wording import counted, listed
from etp_exp.records import Record
from etp_exp.report.results import Results


def caveats(results: Results) -> list[str]:
    planned = sum(sample.planned for sample in results)
    counts = {
        "Missing, since the experiment is unfinished": sum(sample.missing for sample in results),
        "Failed, and so in no statistic": sum(len(sample.failed) for sample in results),
        "Starved of their core, and so short of their time": sum(s.starved for s in results),
    }
    found = [f"{what}: {n} of {counted(planned, 'run')}." for what, n in counts.items() if n]
    if results.left_out:
        found.append(
            f"Left out, since the present plan does not name them: "
            f"{counted(results.left_out, 'record')}. `report --unplanned` includes them."
        )
    return found + inconsistencies(results)


def inconsistencies(results: Results) -> list[str]:
    """Differences in code or processor between runs that are compared."""
    records = [record for record in results.records if record.outcome]
    versions = Counter(record.provenance.code_hash for record in records)
    in_seconds = (each for each in records if not (each.budget.itc or each.budget.iterations))
    processors = {record.provenance.cpu for record in in_seconds}
    found = []
    hashes = {(_users_modules(record), record.provenance.code_hash) for record in records}
    if len(hashes) > len({modules for modules, _ in hashes}):
        each = (f"{code[:7]} ({counted(count, 'run')})" for code, count in versions.most_common())
        found.append(f"The runs come from different versions of the code: {listed(each)}.")
    if len(processors) > 1:
        found.append(
            f"Limits in seconds ran on different processors: {listed(sorted(processors))}."
        )
    return found


def _users_modules(record: Record) -> frozenset[str]:
    """The user's modules that a run used. Code hashes compare only where these are the same."""
    targets = (str(stage.get("_target_")) for stage in record.algorithm.stages.values())
    modules = (target.rpartition(".")[0] for target in targets)
    return frozenset(name for name in modules if name.partition(".")[0] != PACKAGE.name)
