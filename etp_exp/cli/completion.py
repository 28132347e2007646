"""Shell completion of commands and their options, through argcomplete."""

import os
from argparse import ArgumentParser
from collections.abc import Callable, Mapping
from typing import Any

import argcomplete

from etp_exp.cli.configs import add_experiment_options
from etp_exp.cli.override_completion import complete_override
from etp_exp.errors import InputError

_SHELLS = ("bash", "zsh", "fish")


def script(request: list[str]) -> str:
    """The shell code for `-sc install=SHELL`, as Hydra spells it."""
    for shell in (shell for shell in _SHELLS if f"install={shell}" in request):
        return argcomplete.shellcode(["etp-exp"], shell=shell)
    raise InputError(f"--shell-completion takes install=SHELL, for {', '.join(_SHELLS)}")


def complete(commands: Mapping[str, str], add: Callable[[str, ArgumentParser], Any]) -> None:
    """Answer the shell, and exit. Only the command that is being typed is imported."""
    words = os.environ["COMP_LINE"][: int(os.environ["COMP_POINT"])].split(" ")[1:]
    parser = ArgumentParser("etp-exp")
    if len(words) > 1 and words[0] in commands:
        add(words[0], parser.add_subparsers().add_parser(words[0]))
    else:
        first = list(commands) if len(words) == 1 else []
        overrides: Any = add_experiment_options(parser)
        overrides.completer = lambda **context: [*first, *complete_override(**context)]
    argcomplete.autocomplete(parser, always_complete_options=False, append_space=False)
