"""The catalogue of benchmarks, their download, generators and published figures."""

from etp_exp.datasets.dataset import Dataset, Instance, load_dataset

__all__ = ["Dataset", "Instance", "load_dataset"]
