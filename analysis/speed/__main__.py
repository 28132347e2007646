"""Run one benchmark: python -m analysis.speed NAME [ARGUMENT ...]. With no name, list them.

A benchmark is a module of this folder that can run as a program.
"""

import ast
import runpy
import sys
from pathlib import Path


def benchmarks() -> dict[str, str]:
    """The first line of each benchmark's docstring, by its name."""
    sources = {
        file.stem: file.read_text() for file in sorted(Path(__file__).parent.glob("[!_]*.py"))
    }
    return {
        name: str(ast.get_docstring(ast.parse(text))).splitlines()[0]
        for name, text in sources.items()
        if '__name__ == "__main__"' in text
    }


def main() -> None:
    known = benchmarks()
    if len(sys.argv) < 2 or sys.argv[1] not in known:
        sys.exit("\n".join([str(__doc__), *(f"{name:16}{text}" for name, text in known.items())]))
    runpy.run_module(f"{__package__}.{sys.argv.pop(1)}", run_name="__main__", alter_sys=True)


if __name__ == "__main__":
    main()
