"""Runs in MLflow.

The driver's `logger` starts a `logging_process`, in which a `mirror` compares the folder's records
with the `store` and logs what is missing. `download` reads records back.
"""

from etp_exp.experiment.tracking.download import download_records

__all__ = ["download_records"]
