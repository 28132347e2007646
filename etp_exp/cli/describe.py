"""`describe`: the sizes and densities of instances."""

import json
from argparse import ArgumentParser, Namespace
from typing import Any

from etp_exp.adapters import adapted
from etp_exp.cli.instance import INSTANCE_HELP, add_instance_options, read_instance
from etp_exp.cli.tables import print_table
from etp_exp.problem import Problem
from etp_exp.problem.statistics import rules

# The sizes of a `Problem` that the table shows: each one's heading, and its number format.
_COLUMNS = {
    "events": ("events", "d"),
    "courses": ("courses", "d"),
    "curricula": ("curricula", "d"),
    "rooms": ("rooms", "d"),
    "features": ("features", "d"),
    "periods": ("periods", "d"),
    "students": ("students", "d"),
    "groups": ("groups", "d"),
    "conflict_density": ("conflict\ndensity", ".2f"),
    "room_size": ("room\nsize", ".2f"),
    "room_suitability": ("suitable\nrooms", ".2f"),
    "period_unavailability": ("barred\nperiods", ".2f"),
    "stemming_seconds": ("stemming\nseconds", ".3f"),
}
_NOT_SIZES = ("name", "format", "synthetic")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("instances", nargs="+", metavar="INSTANCE", help=INSTANCE_HELP)
    add_instance_options(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON object, keyed by path")


def run(arguments: Namespace) -> int:
    facts, used = {}, {}
    by_type: dict[type, list[dict[str, Any]]] = {}
    for path in arguments.instances:
        problem = read_instance(arguments, path)
        facts[path] = adapted(problem).describe()
        used[path] = rules(problem) if isinstance(problem, Problem) else {}
        by_type.setdefault(type(problem), []).append(facts[path])
    if arguments.json:
        print(json.dumps(facts))
        return 0
    for kind, instances in by_type.items():
        _print_sizes(instances, _COLUMNS if kind is Problem else _own_columns(instances))
    for path in filter(used.get, used):
        print(f"\nrules of {facts[path]['name']} (for a limit, the people that it names)")
        for name, count in used[path].items():
            print(f"  {name.replace('_', ' '):26}{count:>7}")
    return 0


def _own_columns(instances: list[dict[str, Any]]) -> dict[str, tuple[str, str]]:
    """A column for all that a type's `describe` gives."""
    return {
        key: (key.replace("_", "\n", 1).replace("_", " "), ".2f" if type(value) is float else "")
        for facts in instances
        for key, value in facts.items()
        if key not in _NOT_SIZES
    }


def _print_sizes(instances: list[dict[str, Any]], columns: dict[str, tuple[str, str]]) -> None:
    shown = [key for key in columns if any(key in facts for facts in instances)]
    rows = []
    for facts in instances:
        name = f"{facts['name']} (synthetic)" if facts["synthetic"] else facts["name"]
        cells = ["-" if facts.get(k) is None else format(facts[k], columns[k][1]) for k in shown]
        rows.append([name, *cells])
    print_table(["instance", *(columns[key][0] for key in shown)], rows)
