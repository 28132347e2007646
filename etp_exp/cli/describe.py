"""`describe`: the sizes and densities of instances."""

import json
from argparse import ArgumentParser, Namespace
from typing import Any

from etp_exp.cli.instance import INSTANCE_HELP, add_instance_options, read_instance
from etp_exp.problem.statistics import describe, rules

# Each column's heading, on two lines, and its number format.
_COLUMNS = {
    "events": ("", "events", "d"),
    "courses": ("", "courses", "d"),
    "curricula": ("", "curricula", "d"),
    "rooms": ("", "rooms", "d"),
    "features": ("", "features", "d"),
    "periods": ("", "periods", "d"),
    "students": ("", "students", "d"),
    "groups": ("", "groups", "d"),
    "conflict_density": ("conflict", "density", ".2f"),
    "room_size": ("room", "size", ".2f"),
    "room_suitability": ("suitable", "rooms", ".2f"),
    "period_unavailability": ("barred", "periods", ".2f"),
    "stemming_seconds": ("stemming", "seconds", ".3f"),
}


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("instances", nargs="+", metavar="INSTANCE", help=INSTANCE_HELP)
    add_instance_options(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON object, keyed by path")


def run(arguments: Namespace) -> int:
    facts, used = {}, {}
    for path in arguments.instances:
        problem = read_instance(arguments, path)
        facts[path], used[path] = describe(problem), rules(problem)
    if arguments.json:
        print(json.dumps(facts))
    else:
        _print_table(list(facts.values()))
        for path in filter(used.get, used):
            print(f"\nrules of {facts[path]['name']} (for a limit, the people that it names)")
            for name, count in used[path].items():
                print(f"  {name.replace('_', ' '):26}{count:>7}")
    return 0


def _print_table(instances: list[dict[str, Any]]) -> None:
    names = [facts["name"] + " (synthetic)" * facts["synthetic"] for facts in instances]
    columns = [["", "instance", *names]]
    for key, (*heading, style) in _COLUMNS.items():
        if any(key in facts for facts in instances):
            values = [facts.get(key) for facts in instances]
            columns.append([*heading, *("-" if v is None else format(v, style) for v in values)])
    widths = [max(map(len, column)) for column in columns]
    for name, *cells in zip(*columns, strict=True):
        print(name.ljust(widths[0]), *map(str.rjust, cells, widths[1:]), sep="  ")
