"""The tools of a command: those modules in its folder that can run as programs."""

import ast
import runpy
import sys
from pathlib import Path


def listing(package: str) -> str:
    """A line for each tool, from its docstring."""
    return "\n".join(f"  {name:18}{summary}" for name, summary in _tools(package).items())


def run_if_named(package: str) -> None:
    """If the command's first word names a tool, run that with the other words, and exit."""
    if sys.argv[1:] and sys.argv[1] in _tools(package):
        runpy.run_module(f"{package}.{sys.argv.pop(1)}", run_name="__main__", alter_sys=True)
        sys.exit()


def _tools(package: str) -> dict[str, str]:
    folder = Path(__file__).with_name(package.rpartition(".")[2])
    sources = {file.stem: file.read_text("utf-8") for file in sorted(folder.glob("[!_]*.py"))}
    return {
        name: str(ast.get_docstring(ast.parse(text))).splitlines()[0]
        for name, text in sources.items()
        if '__name__ == "__main__"' in text
    }
