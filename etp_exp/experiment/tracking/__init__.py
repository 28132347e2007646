"""Runs in MLflow: a driver's `logger` starts a `logging_process`, which mirrors the records."""

from etp_exp.experiment.tracking.store import download_records

__all__ = ["download_records"]
