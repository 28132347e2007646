"""The saved views with which MLflow's interface opens an experiment."""

import json
import time

from etp_exp.experiment.tracking.client import server

_VIEW = "costs"
_COLUMNS = [
    *(f"metrics.`{key}`" for key in ("cost", "unplaced", "seconds_to_feasible")),
    *(f"params.`{key}`" for key in ("algorithm", "dataset", "instance", "seed")),
]


def tags() -> dict[str, str]:
    """The experiment's tags that hold them."""
    state = json.dumps({"selectedColumns": _COLUMNS})
    view = {"name": _VIEW, "createdAt": round(1000 * time.time()), "state": state}
    return {
        "mlflow.experimentKind": "custom_model_development",
        f"mlflow.sharedViewState.{_VIEW}": json.dumps(view),
    }


def address(experiment_id: str) -> str:
    """The page of the experiment's runs. By itself the interface opens on language models."""
    query = f"workflowType=machine_learning&viewStateShareKey={_VIEW}"
    return f"{server() or 'http://127.0.0.1:5000'}/#/experiments/{experiment_id}/runs?{query}"
