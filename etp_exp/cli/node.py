"""Make this machine a node of a Ray cluster, until Ctrl-C or SIGTERM."""

import argparse

from etp_exp.errors import InputError
from etp_exp.experiment.cluster.ray_node import serve_node


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("address", metavar="HOST:PORT", help="where the cluster's head listens")
    parser.add_argument("--head", action="store_true", help="be that head")
    parser.add_argument("--cpus", type=int, help="runs at a time (default: the physical cores)")


def run(arguments: argparse.Namespace) -> int:
    if (arguments.cpus or 0) < 0:
        raise InputError(f"--cpus must not be negative, as {arguments.cpus} is")
    return serve_node(arguments.address, arguments.head, arguments.cpus)
