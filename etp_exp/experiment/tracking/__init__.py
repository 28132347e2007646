"""Runs in MLflow: a driver's `logger` starts a `follower`, whose `mirror` feeds the `store`."""

from etp_exp.experiment.tracking.store import download_records

__all__ = ["download_records"]
