"""The saved views with which MLflow's interface opens an experiment."""

import json
import time
from contextlib import closing
from pathlib import Path
from typing import Any

from etp_exp.experiment.tracking import sqlite
from etp_exp.experiment.tracking.client import server
from etp_exp.experiment.tracking.summaries import CURVE, FIGURES

_TAG = "mlflow.sharedViewState."
_MODEL_TRAINING = "workflowType=machine_learning&compareRunsMode=CHART"
_SECTION = "cost-and-convergence"
_OF_PARENTS = {"mean_gap": "BAR", CURVE: "LINE", "mean_rank": "BAR", "feasible_share": "BAR"}
_OF_RUNS = {"cost": "BAR", "trajectory/best_cost": "LINE"}


def tags() -> dict[str, str]:
    """The experiment's tags that hold them. Neither charts a group's mean of `cost`."""
    algorithms = _state(
        list(FIGURES),
        ["algorithm", "dataset", "runs", "failed"],
        _charts(_OF_PARENTS) + _charts(_OF_RUNS, deleted=True),
    )
    costs = _state(
        ["cost", "infeasibility", "objective", "seconds_to_feasible"],
        ["algorithm", "dataset", "instance", "seed"],
        _charts(_OF_RUNS),
    )
    # In any order but that of time, runs are not folded under their parents.
    costs |= {"orderByKey": "params.`instance`", "orderByAsc": True}
    costs |= {"useGroupedValuesInCharts": False}
    saved = {"mlflow.experimentKind": "custom_model_development"}
    for name, state in {"algorithms": algorithms, "costs": costs}.items():
        view = {"name": name, "createdAt": round(1000 * time.time()), "state": json.dumps(state)}
        saved[_TAG + name] = json.dumps(view)
    return saved


def keep_in_model_training(file: Path, experiment_id: str) -> None:
    """Make the menu of views stay under "Model training", in a SQLite store.

    The menu opens the address that ends in a view's key, and so falls back to GenAI. Each view is
    therefore listed under a key that goes on with the rest of the address. Its own key keeps the
    bare state, which the interface loads but does not list. A server would refuse the longer key.
    """
    select = "SELECT value FROM experiment_tags WHERE experiment_id = ? AND key = ?"
    insert = "INSERT OR REPLACE INTO experiment_tags (experiment_id, key, value) VALUES (?, ?, ?)"
    with closing(sqlite.connect(file)) as database, database:
        for key in (key for key in tags() if key.startswith(_TAG)):
            (view,) = database.execute(select, [experiment_id, key]).fetchone()
            if view.startswith('{"name"'):
                database.execute(insert, [experiment_id, f"{key}&{_MODEL_TRAINING}", view])
                database.execute(insert, [experiment_id, key, json.loads(view)["state"]])


def address(experiment_id: str) -> str:
    """The page of the experiment's charts. By itself the interface opens on language models."""
    query = f"viewStateShareKey=algorithms&{_MODEL_TRAINING}"
    return f"{server() or 'http://127.0.0.1:5000'}/#/experiments/{experiment_id}/runs?{query}"


def _state(metrics: list[str], parameters: list[str], charts: list[Any]) -> dict[str, Any]:
    columns = [f"metrics.`{key}`" for key in metrics] + [f"params.`{key}`" for key in parameters]
    return {
        "selectedColumns": columns,
        "compareRunCharts": charts,
        "compareRunSections": [{"uuid": _SECTION, "name": "Cost and convergence", "display": True}],
        "isAccordionReordered": True,  # or else sections are sorted by name
        "runsHiddenMode": "FIRST_20_RUNS",
    }


def _charts(kinds: dict[str, str], *, deleted: bool = False) -> list[dict[str, Any]]:
    """The interface adds a chart for every other metric, unless it is listed as deleted."""
    layout = {"metricSectionId": _SECTION, "xAxisScaleType": "log", "lineSmoothness": 0}
    return [
        {"uuid": key, "metricKey": key, "type": kind, "deleted": deleted, **layout}
        for key, kind in kinds.items()
    ]
