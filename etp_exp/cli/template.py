"""`template`: a workbook in which to describe a school or a college."""

import shlex
from argparse import ArgumentParser, Namespace
from pathlib import Path

from etp_exp.errors import InputError


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("out", type=Path, metavar="FILE.xlsx", help="the workbook to write")
    parser.add_argument("--empty", action="store_true", help="leave out the example school")
    parser.add_argument("--force", action="store_true", help="replace a file that exists")


def run(arguments: Namespace) -> int:
    from etp_exp.formats.workbook.template import write_template

    out = arguments.out
    if out.suffix.lower() != ".xlsx":
        raise InputError(f"{out}: the template is a workbook, so end its name in .xlsx")
    if out.exists() and not arguments.force:
        raise InputError(f"{out} exists already; add --force to replace it")
    write_template(out, examples=not arguments.empty)
    print(f"wrote {out}; fill it in, and then run")
    print(f"  etp-exp solve {shlex.quote(str(out))} --out timetable.xlsx")
    return 0
