"""An MLflow experiment: how it is created, and the plan that it carries."""

import base64
import time
import zlib
from typing import Any

from etp_exp.experiment.tracking import views
from etp_exp.records import Plan
from etp_exp.records.encoding import decode_plan, encode

PLAN = "mlflow.etp_exp.plan"
_LONGEST_TAG = 5000


def find_or_create(client: Any, name: str) -> str:
    """Returns the id of the experiment, which has our saved views."""
    found = client.get_experiment_by_name(name)
    if found and found.lifecycle_stage == "active":
        for key, value in views.tags().items():
            if key not in found.tags:
                client.set_experiment_tag(found.experiment_id, key, value)
        return found.experiment_id
    if found:  # a deleted experiment keeps its name, and only an active one can be renamed
        client.restore_experiment(found.experiment_id)
        client.rename_experiment(found.experiment_id, f"{name} (deleted {time.time():.0f})")
        client.delete_experiment(found.experiment_id)
    return client.create_experiment(name, tags=views.tags())


def log_plan(client: Any, experiment_id: str, plan: Plan) -> None:
    """An experiment has no artifacts, so the plan goes into its tags, compressed."""
    text = base64.b64encode(zlib.compress(encode(plan).encode())).decode()
    parts = [text[at : at + _LONGEST_TAG] for at in range(0, len(text), _LONGEST_TAG)]
    for number, part in enumerate(parts):
        client.set_experiment_tag(experiment_id, f"{PLAN}.{number}", part)
    client.set_experiment_tag(experiment_id, PLAN, len(parts))


def logged_plan(experiment: Any) -> Plan | None:
    if not (count := int(experiment.tags.get(PLAN, 0))):
        return None
    text = "".join(experiment.tags[f"{PLAN}.{number}"] for number in range(count))
    return decode_plan(zlib.decompress(base64.b64decode(text)), experiment.name)
