"""`generate`: write a seeded instance around a planted timetable."""

from argparse import SUPPRESS, ArgumentParser, Namespace
from pathlib import Path

from etp_exp import formats
from etp_exp.datasets import generators
from etp_exp.errors import InputError

_COUNTS = {
    "events": "events, exams or lectures",
    "students": "students (not ctt)",
    "rooms": "rooms (not carter; 0 for a college without rooms)",
    "features": "room features (tim, college)",
    "periods": "periods in all (not tim)",
    "days": "days that share the periods (college, ctt)",
    "lecturers": "lecturers (college)",
    "curricula": "curricula (ctt)",
    "classes": "classes (itc2019; in a school they set all the other sizes)",
}
_SWITCHES = {
    "availability": "bar events from some periods, as in ITC-2007 (tim)",
    "precedence": "put some events before others, as in ITC-2007 (tim)",
}


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("out", metavar="OUT", help="the instance to write, such as mine.tim")
    parser.add_argument(
        "--format", choices=generators.SUFFIXES, help="needed if OUT's extension does not tell"
    )
    parser.add_argument("--seed", type=int, default=1, metavar="K", help="default: 1")
    parser.add_argument("--force", action="store_true", help="replace files that exist")
    sizes = parser.add_argument_group("sizes (each has a small default)")
    for name, text in _COUNTS.items():
        sizes.add_argument(f"--{name}", type=int, metavar="N", default=SUPPRESS, help=text)
    for name, text in _SWITCHES.items():
        sizes.add_argument(f"--{name}", action="store_true", default=SUPPRESS, help=text)


def run(arguments: Namespace) -> int:
    format = _format(arguments)
    targets = list(generators.destinations(format, arguments.out))
    if format == "carter":
        targets += [targets[0].with_suffix(suffix) for suffix in (".crs", ".stu", ".periods")]
    for path in targets:
        if not arguments.force and (path.is_file() or any(path.glob("*"))):
            raise InputError(f"{path} exists already; add --force to replace it")
    sizes = {key: value for key, value in vars(arguments).items() if key in _COUNTS | _SWITCHES}
    instance, solution = generators.generate(format, arguments.out, arguments.seed, **sizes)
    print(f"synthetic instance: {instance}\nplanted timetable:  {solution}")
    return 0


def _format(arguments: Namespace) -> str:
    implied = formats.SUFFIXES.get(Path(arguments.out).suffix.lower())
    if implied == "college" and arguments.format == "school":
        return "school"
    if not (implied or arguments.format) and Path(arguments.out).name in ("college", "school"):
        return Path(arguments.out).name
    if implied and arguments.format not in (None, implied):
        raise InputError(f"{arguments.out}: the extension does not fit --format {arguments.format}")
    if not (implied or arguments.format):
        raise InputError(
            f"{arguments.out}: end the name in {', '.join(formats.SUFFIXES)}, or give --format"
        )
    return implied or arguments.format
