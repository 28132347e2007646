"""Runs in MLflow. A driver's `logger` starts a `mirror` process, which feeds the `store`."""

from etp_exp.experiment.tracking.store import download_records

__all__ = ["download_records"]
