"""`make docs` builds the manual into site/. It works from the disk, and loads nothing else."""

import re
from contextlib import redirect_stdout, suppress
from io import StringIO

from docutils import nodes
from docutils.parsers.rst import Directive

from etp_exp.cli import main

project = html_title = "etp_exp"
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
html_theme = "furo"
html_show_copyright = False
html_copy_source = False
myst_heading_anchors = 4
autodoc_member_order = "bysource"
autodoc_typehints = "signature"
autodoc_inherit_docstrings = False
default_role = "code"
toc_object_entries_show_parents = "hide"
python_maximum_signature_line_length = 88
napoleon_use_ivar = True


class CommandHelp(Directive):
    """What `--help` prints: for `etp-exp`, and then for each command that it lists."""

    def run(self):
        overview = _help()
        blocks = [_block(overview)]
        for name in re.findall(r"^  (\w+)", overview.partition("commands:")[2], re.MULTILINE):
            blocks += [nodes.rubric(text=name, ids=[name]), _block(_help(name))]
        return blocks


def _help(*command):
    with redirect_stdout(StringIO()) as printed, suppress(SystemExit):
        main([*command, "--help"])
    return printed.getvalue()


def _block(text):
    return nodes.literal_block(text, text, language="text")


def setup(app):
    app.add_directive("command-help", CommandHelp)
