"""An MLflow experiment: which one a grid goes to, and the plan that it carries."""

import base64
import time
import zlib
from collections.abc import Callable
from datetime import UTC, datetime
from typing import Any

from etp_exp.experiment.tracking import cells, views
from etp_exp.experiment.tracking.store import Store
from etp_exp.log import warn
from etp_exp.records import Plan
from etp_exp.records.encoding import decode_plan, encode
from etp_exp.records.privacy import publishable_plan

PLAN = "mlflow.etp_exp.plan"
_LONGEST_TAG = 5000


def find_or_create(
    client: Any, name: str, plan: Plan | None, store_of: Callable[[Any], Store]
) -> Any:
    """The experiment for a plan's runs. It is called `name`.

    If the experiment of that name holds unlike runs, it is renamed, and the name passes to a new
    one. A grid that comes back later finds its own experiment again, and takes the name back.
    """
    planned = cells.of_plan(plan)

    def held(experiment: Any) -> cells.Setups:
        return {**cells.of_plan(logged_plan(experiment)), **store_of(experiment).setups()}

    found = client.get_experiment_by_name(name)
    if found and found.lifecycle_stage != "active":
        # A deleted experiment keeps its name, and only an active one can be renamed.
        client.restore_experiment(found.experiment_id)
        client.rename_experiment(found.experiment_id, f"{name} (deleted {time.time():.0f})")
        client.delete_experiment(found.experiment_id)
    elif found and cells.Company(held(found)).admits(planned):
        return found
    elif found:
        created = datetime.fromtimestamp(found.creation_time / 1000, UTC)
        aside = f"{name} (earlier grid {found.experiment_id}, {created:%Y-%m-%d})"
        client.rename_experiment(found.experiment_id, aside)
        warn(f"MLflow's experiment {name!r} held runs unlike these, and is renamed {aside!r}")
    for earlier in client.search_experiments():
        if earlier.name.startswith(f"{name} (earlier grid "):
            setups = held(earlier)
            if setups.keys() & planned.keys() and cells.Company(setups).admits(planned):
                client.rename_experiment(earlier.experiment_id, name)
                return earlier
    return client.get_experiment(client.create_experiment(name))


def add_views(client: Any, experiment: Any) -> None:
    """What the user has changed in them stays."""
    for key, value in views.tags().items():
        if key not in experiment.tags:
            client.set_experiment_tag(experiment.experiment_id, key, value)


def log_plan(client: Any, experiment_id: str, plan: Plan) -> None:
    """An experiment has no artifacts, so the plan goes into its tags, compressed."""
    text = base64.b64encode(zlib.compress(encode(publishable_plan(plan)).encode())).decode()
    parts = [text[at : at + _LONGEST_TAG] for at in range(0, len(text), _LONGEST_TAG)]
    for number, part in enumerate(parts):
        client.set_experiment_tag(experiment_id, f"{PLAN}.{number}", part)
    client.set_experiment_tag(experiment_id, PLAN, len(parts))


def logged_plan(experiment: Any) -> Plan | None:
    count = int(experiment.tags.get(PLAN, 0))
    if not count:
        return None
    text = "".join(experiment.tags[f"{PLAN}.{number}"] for number in range(count))
    return decode_plan(zlib.decompress(base64.b64decode(text)), experiment.name)
