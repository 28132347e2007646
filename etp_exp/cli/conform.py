"""`conform`: check that an algorithm keeps to its budget, repeats, and is valid."""

import textwrap
from argparse import ArgumentParser, Namespace

from etp_exp.cli.configs import add_config_dir
from etp_exp.cli.instance import add_type_options, type_options
from etp_exp.conformance import SECONDS
from etp_exp.conformance.checks import findings

_MARKS = {True: "ok", False: "FAILED", None: "skipped"}


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("algorithm", metavar="ALGORITHM", help="a name or a YAML file")
    add("instances", nargs="*", metavar="INSTANCE", help="(default: two generated ones)")
    add("--seconds", type=float, default=SECONDS, metavar="S", help="of each run (default: 2)")
    add_type_options(parser)
    add_config_dir(parser)


def run(arguments: Namespace) -> int:
    name, faults = arguments.algorithm, 0
    reading = {"type": arguments.type, "options": type_options(arguments)}
    for found in findings(
        name, arguments.instances, arguments.config_dir, arguments.seconds, reading
    ):
        print(
            f"{_MARKS[found.passed]:8}{found.check:9}{found.instance}: {found.detail}", flush=True
        )
        if found.log:
            print(textwrap.indent(found.log, "    "))
        faults += found.passed is False
    print(f"{name} does not conform" if faults else f"{name} conforms")
    return 1 if faults else 0
