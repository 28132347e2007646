"""Result folders made up without solving anything."""

import hashlib
from dataclasses import replace
from unittest import mock

from etp_exp import records
from etp_exp.records import BudgetInfo

FAILED, MISSING = "failed", "missing"
ODD = r"=a_b & 5% #1 <i>é|ř [red]$x^\y$ {~}"
SCRIPT = "</script><script>hacked=1</script>"
MINUTE = BudgetInfo(60.0)

_STATISTICS = {"events": 400, "rooms": 10, "conflict_density": 0.25, "stemming_seconds": 0.06}


def sample(algorithm, instance, results, **options):
    """A run for each of the `results`: a cost, a negative count of unplaced events, or a word."""
    first = options.pop("first_seed", 1)
    return [
        record(algorithm, instance, seed, result, **options)
        for seed, result in enumerate(results, first)
    ]


def columns(**results):
    """For each algorithm, one run on each of as many instances as it has results."""
    return [
        sample(name, f"i{at}", [result])
        for name, column in results.items()
        for at, result in enumerate(column)
    ]


def texts(rows):
    """A table's cells. An exclamation mark stands before what is bold."""
    return [[_text(each) for each in row] for row in rows]


def _text(entry):
    pieces = (f"!{text}" if bold else text for text, bold in entry.pieces)
    return f"{''.join(pieces)} {entry.marks}".strip()


def pairs(algorithm, instance, levels, **options):
    """Runs on a user's own type with two levels: one for each (infeasibility, cost), or word."""
    described = {"name": instance, "format": "Rota", "synthetic": False, "shifts": 12}
    info = {"two_level": True, "options": {"type": "rota.Rota"}, "statistics": described}
    options["info"] = info | {"benchmark": None} | options.get("info", {})
    runs = []
    for seed, each in enumerate(levels, 1):
        if isinstance(each, str):
            runs.append(record(algorithm, instance, seed, each, **options))
        else:
            broken, cost = each
            verdict = {"feasible": not broken, "hard": {"clash": broken}}
            runs.append(record(algorithm, instance, seed, cost, **verdict, **options))
    return runs


def record(
    algorithm,
    instance,
    seed,
    result,
    *,
    dataset="socha",
    budget=MINUTE,
    parameters="",
    content="",
    code="c0ffee0",
    used_code=None,
    stage="a.Stage",
    info=None,
    trajectory=None,
    **outcome,
):
    """`info` and `outcome` replace fields of the instance's description and of the outcome."""
    asked = budget.itc or budget.iterations or budget.seconds
    run_id = records.run_id(_hash(dataset, instance, content, algorithm, parameters, asked), seed)
    described = records.InstanceInfo(
        *(dataset, instance, _hash(instance, content), "cost", {}, f"{dataset}/{instance}"),
        *(False, _STATISTICS, None),
    )
    ended = None if isinstance(result, str) else replace(_outcome(result, run_id), **outcome)
    return records.Record(
        id=run_id,
        experiment="trial",
        instance=replace(described, **info or {}),
        algorithm=records.AlgorithmInfo(
            algorithm, algorithm, _hash(algorithm, parameters), {"anneal": {"_target_": stage}}
        ),
        budget=budget,
        seed=seed,
        status="ok" if ended else result,
        error=None if ended else "MemoryError: over 8000 MB\nin detail",
        outcome=ended,
        trajectory=(trajectory or _trajectory(ended)) if ended else {},
        provenance=records.Provenance(
            "2026-01-01T00:00:00+00:00", "node", "CPU", {"etp_exp": "0.1.0"}, None, code, used_code
        ),
    )


def write(folder, *samples, report=None, plan=True, code=None):
    """Store the runs that are not missing, and a plan that names them all.

    `code` is the version that the plan expects of them.
    """
    runs = [run for each in samples for run in each]
    with mock.patch("os.fsync"):  # waiting for the disk would take most of a test's time
        for run in runs:
            if run.status != MISSING:
                records.write_record(folder, run)
    if plan:
        cells = [replace(cell, code=code) for cell in dict.fromkeys(map(_cell, runs))]
        seeds = sorted({run.seed for run in runs})
        records.write_plan(folder, records.Plan("trial", cells, seeds, report or {}))
    return folder


def _cell(run):
    asked = BudgetInfo(None, run.budget.itc) if run.budget.itc else run.budget
    names = run.instance.dataset, run.instance.name, run.algorithm.name, run.algorithm.label
    return records.Cell(run.cell_key, *names, asked)


def _outcome(result, run_id):
    """A partial timetable costs 1: less than most feasible ones, as in real runs."""
    feasible, unplaced = result >= 0, max(-result, 0)
    cost = result if feasible else 1
    return records.Outcome(
        *(feasible, cost, unplaced, 20 * unplaced, {"clash": 0}, {"single": cost}, 0),
        *(60.0, 59.9, False, 0.5 if feasible else None, 30.0, 1000, 900, 150.0, {}),
        solution="0 0\n",
        solution_path=f"solutions/{run_id}.sln",
    )


def _trajectory(outcome):
    costs = [outcome.cost + extra if outcome.feasible else None for extra in (500, 50, 0, 0)]
    return {
        "seconds": [0.0, 0.5, 5.0, 30.0, 60.0],
        "iterations": [0, 10, 100, 500, 1000],
        "best_cost": [None, *costs],
        "current_cost": [None, *costs],
        "unplaced": [400, *[outcome.unplaced] * 4],
        "temperature": [None, 8.0, 4.0, 2.0, 1.0],
    }


def _hash(*parts):
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]
