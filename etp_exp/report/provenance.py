"""Where the runs came from."""

import json
from collections import Counter

from etp_exp.problem.wording import counted, listed
from etp_exp.report.results import Results

_MOST_FAILURES_LISTED = 50
_LONGEST_REASON = 300


def origins(results: Results) -> list[str]:
    """A line for each combination of code, libraries and processor."""
    made = [record.provenance for record in results.records]
    counts = Counter(
        (each.revisions, each.code_hash, each.commit, each.cpu, tuple(each.versions.items()))
        for each in made
    )
    lines = [f"{counted(count, 'run')}: {_origin(*key)}." for key, count in counts.most_common()]
    starts = sorted(each.started[:19].replace("T", " ") for each in made if each.started)
    if starts:
        lines.append(f"The runs started between {starts[0]} and {starts[-1]} UTC.")
    return lines


def _origin(
    revisions: str | None,
    code: str,
    commit: str | None,
    cpu: str,
    versions: tuple[tuple[str, str], ...],
) -> str:
    """A table of runs from other software says none of this."""
    parts = {
        "code": f"{code[:7]} (revisions {revisions})" if revisions else code[:7],
        "commit": (commit or "")[:12],
        "on": cpu,
        "with": listed((f"{name} {version}" for name, version in versions), most=20),
    }
    return ", ".join(f"{word} {text}" for word, text in parts.items() if text) or "origin unknown"


def parameters(results: Results) -> list[tuple[str, list[str]]]:
    """Each algorithm's label, and a line for each of its stages."""
    found = []
    for algorithm in results.algorithms:
        runs = (run for sample in results.of(algorithm) for run in sample.recorded)
        run = next(runs, None)
        if run:
            stages = run.record.algorithm.stages.items()
            found.append((algorithm.label, [_stage(name, values) for name, values in stages]))
    return found


def failures(results: Results) -> list[str]:
    lines = [
        f"{sample.algorithm.label} on {sample.instance.label}, seed {run.record.seed}: "
        + (run.record.error or "").strip().partition("\n")[0][:_LONGEST_REASON]
        for sample in results
        for run in sample.failed
    ]
    rest = len(lines) - _MOST_FAILURES_LISTED
    return [*lines[:_MOST_FAILURES_LISTED], f"runs.csv has {rest} more."] if rest > 0 else lines


def _stage(name: str, values: dict) -> str:
    kind = str(values.get("_target_", "")).rpartition(".")[2]
    given = {key: value for key, value in values.items() if key != "_target_"}
    texts = (f"{key}={json.dumps(value, ensure_ascii=False)}" for key, value in given.items())
    return f"{name}: {kind}({', '.join(texts)})"
