"""A grid's plan and its cost, in words."""

from collections import Counter

from etp_exp.experiment import calibration, machine
from etp_exp.experiment.execution.progress import duration
from etp_exp.experiment.planning.grid import Grid
from etp_exp.problem.wording import counted
from etp_exp.records import BudgetInfo

_MOST_LISTED = 12


def describe_plan(grid: Grid, on_this_machine: bool = True) -> str:
    config = grid.config
    budgets = Counter(
        grid.budget(dataset, name, entry)
        for dataset, names in grid.names.items()
        for name in names
        for entry in grid.algorithms
    )
    seeds, instances = len(config.seeds), sum(map(len, grid.names.values()))
    axes = {"algorithm": len(grid.algorithms), "instance": instances, "seed": seeds}
    rows = {
        "algorithms": _listed([entry.label for entry in grid.algorithms]),
        **{dataset: _listed(names) for dataset, names in grid.names.items()},
        "budgets": _listed(
            [f"{counted(n * seeds, 'run')} of {_words(b)}" for b, n in budgets.items()]
        ),
        **_cost(grid, budgets, on_this_machine and not config.address),
        "output": str(config.folder),
    }
    width = max(map(len, rows))
    product = " × ".join(counted(number, noun) for noun, number in axes.items())
    head = f"{config.name}: {product} = {counted(budgets.total() * seeds, 'run')}"
    return "\n".join([head, *(f"  {key:{width}}  {text}" for key, text in rows.items())])


def _cost(grid: Grid, budgets: Counter[BudgetInfo], local: bool) -> dict[str, str]:
    config, rows = grid.config, {}
    limit = calibration.TYPICAL_SECONDS
    if any(budget.itc for budget in budgets):
        known = calibration.stored(machine.cpu_model())
        limit = known.seconds if known else limit
        source = known.source if known else "assumed until the first run has measured it"
        rows["ITC limit"] = f"{limit:g} s on this machine ({source})"
    each = {budget: budget.seconds or (budget.itc or 0) * limit for budget in budgets}
    total = len(config.seeds) * sum(
        each[grid.budget(dataset, name, entry)] * entry.algorithm.cores
        for dataset, name in grid.limits
        for entry in grid.algorithms
    )
    if config.shard:
        total /= config.part[1]
        rows["shard"] = f"{config.shard}, whose share of the cost follows"
    if any(budget.iterations for budget in budgets):
        return rows | {"cost": "not known beforehand, as budgets are in iterations"}
    rows["cost"] = "at most " + (
        f"{total / 3600:,.1f} CPU-hours" if total >= 3600 else f"{duration(total)} of CPU time"
    )
    workers = config.workers or (machine.physical_cores() if local else None)
    if workers:
        wall = max(total / workers, *each.values())
        rows["cost"] += f", or {duration(wall)} on {counted(workers, 'worker')}"
    return rows


def _words(budget: BudgetInfo) -> str:
    if budget.iterations:
        return counted(budget.iterations, "iteration")
    return f"{budget.itc:g} × the ITC limit" if budget.itc else f"{budget.seconds:g} s"


def _listed(items: list[str]) -> str:
    if len(items) > _MOST_LISTED:
        items = [*items[: _MOST_LISTED // 2], f"... {len(items) - _MOST_LISTED // 2} more"]
    return ", ".join(items)
