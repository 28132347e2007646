"""The one reader of YAML files. A slip gets a message with its file, its line and its cause."""

import json
import re
from pathlib import Path
from typing import Any

import yaml

from etp_exp.errors import InputError

MOST_BYTES = 4_000_000
MOST_DEPTH = 32
MOST_REPEATED = 10_000  # values that aliases stand for, in the whole file

_TAG = "tag:yaml.org,2002:"
_WHOLE_NUMBER = re.compile(r"[-+]?(0|[1-9][0-9_]*|0x[0-9a-fA-F_]+)$")
_FRACTION = re.compile(
    r"[-+]?([0-9][0-9_]*\.[0-9_]*|\.[0-9][0-9_]*)([eE][-+]?[0-9]+)?$"
    r"|[-+]?[0-9][0-9_]*[eE][-+]?[0-9]+$|[-+]?\.(inf|Inf|INF)$|\.(nan|NaN|NAN)$"
)
# These slips show only further down, so the parser's context has the line that matters.
_CAUSE_BY_CONTEXT = {
    "while parsing a flow sequence": "the list that [ opens here lacks a comma or its ]",
    "while parsing a flow mapping": "the section that { opens here lacks a comma or its }",
    "while scanning a quoted scalar": "the quoted text that starts here is not closed",
    "while scanning a simple key": "expected `key: value`, with a space after the colon",
}
_TOO_DEEP = f"lists and sections are nested past the limit of {MOST_DEPTH}"
_STAR = "YAML takes a word that starts with * for an alias; put a glob in quotes, as in '*1'"


class _Loader(yaml.CSafeLoader):
    """YAML without its surprises: 010, 24:00:00 and 2027-01-02 stay text, and 1e3 is a number."""

    yaml_implicit_resolvers = {  # noqa: RUF012
        first: [
            (tag, {"int": _WHOLE_NUMBER, "float": _FRACTION}.get(tag.removeprefix(_TAG), pattern))
            for tag, pattern in resolvers
            if tag not in (f"{_TAG}timestamp", f"{_TAG}value")
        ]
        for first, resolvers in yaml.CSafeLoader.yaml_implicit_resolvers.items()
    }

    def construct_object(self, node: yaml.Node, deep: bool = False) -> Any:
        try:
            return super().construct_object(node, deep)
        except (ValueError, KeyError, AttributeError):  # as from `!!int many`
            kind = node.tag.removeprefix(_TAG)
            raise _slip(node, f"the value cannot be read as {kind}") from None

    def flatten_mapping(self, node: yaml.MappingNode) -> None:
        """Refuse a key that is given twice, of which YAML would keep the last without a word."""
        if not hasattr(node, "is_checked"):  # afterwards it also holds the keys that `<<` merges
            seen = set()
            for key, _ in node.value:
                if isinstance(key, yaml.ScalarNode):
                    if key.value in seen and key.value != "<<":
                        raise _slip(key, f"the key {key.value} is given twice")
                    seen.add(key.value)
            node.is_checked = True
        super().flatten_mapping(node)


def load_yaml(file: Path, most_values: int | None = None) -> Any:
    """The plain values of a YAML file. Every InputError that it raises names the file."""
    text = yaml_text(file)
    try:
        _require_within_limits(text, most_values)
        return yaml.load(text, _Loader)
    except yaml.MarkedYAMLError as error:
        line, cause = _explained(error, text.split("\n"))
    except yaml.reader.ReaderError as error:
        line = text.encode().count(b"\n", 0, error.position) + 1
        cause = "a control character is not allowed"
    raise InputError(f"{file}, line {line}: {cause}")


def yaml_text(file: Path) -> str:
    """The text of a YAML file, which is in UTF-8 or UTF-16, with LF line ends."""
    try:
        with file.open("rb") as stream:
            data = stream.read(MOST_BYTES + 1)
    except OSError as error:
        raise InputError(f"{file}: cannot be read: {error.strerror}") from None
    if len(data) > MOST_BYTES:
        raise InputError(f"{file}: it is over a config's limit of {MOST_BYTES:,} bytes")
    try:
        return re.sub("\r\n?", "\n", data.decode(json.detect_encoding(data)))
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"{file}, line {line}: the text is not UTF-8; save it as UTF-8") from None


def _require_within_limits(text: str, most_values: int | None) -> None:
    """Count without building: a few lines of nested aliases can stand for billions of values."""
    values = repeated = 0
    anchored: dict[str | None, tuple[int, int]] = {}  # the values and the depth under each anchor
    opened: list[tuple[str | None, int]] = []  # each open list or section: anchor, values before
    deepest = [0]  # the greatest depth so far, in the file and in each of `opened`
    for event in yaml.parse(text, _Loader):
        if isinstance(event, yaml.CollectionStartEvent):
            opened.append((event.anchor, values))
            deepest.append(len(opened))
            values += 1
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, before = opened.pop()
            depth = deepest.pop()
            anchored[anchor] = values - before, depth - len(opened)
            deepest[-1] = max(deepest[-1], depth)
        elif isinstance(event, yaml.ScalarEvent):
            anchored[event.anchor] = 1, 0
            values += 1
        elif isinstance(event, yaml.AliasEvent):
            if event.anchor not in anchored:
                inside = any(anchor == event.anchor for anchor, _ in opened)
                raise _slip(event, "an alias stands inside its own anchor" if inside else _STAR)
            count, depth = anchored[event.anchor]
            values += count
            repeated += count
            deepest[-1] = max(deepest[-1], len(opened) + depth)
        if deepest[-1] > MOST_DEPTH:
            raise _slip(event, _TOO_DEEP)
        if repeated > MOST_REPEATED:
            raise _slip(event, f"aliases repeat more than the limit of {MOST_REPEATED:,} values")
        if most_values and values > most_values:
            raise _slip(event, f"the file has more than the limit of {most_values:,} values")


def _slip(place: yaml.Event | yaml.Node, cause: str) -> yaml.MarkedYAMLError:
    return yaml.MarkedYAMLError(problem=cause, problem_mark=place.start_mark)


def _explained(error: Any, lines: list[str]) -> tuple[int, str]:
    """The line of a slip, and its cause in words that help."""
    at = min(error.problem_mark.line, len(lines) - 1)
    if "\t" in lines[at].removesuffix(lines[at].lstrip()):
        return at + 1, "it is indented with a tab; YAML needs spaces"
    if lines[at].startswith("```"):
        return at + 1, "``` belongs to Markdown; delete the line"
    if "nesting depth" in error.problem:  # the scanner, which reads ahead, has a limit of its own
        return at + 1, _TOO_DEEP
    if error.context == "while scanning an alias":
        return at + 1, _STAR
    if error.context == "while parsing a quoted scalar":
        return at + 1, "a backslash is an escape between double quotes; use single quotes"
    if error.context == "expected a single document in the stream":
        return at + 1, "--- starts a second document here, but a config has only one"
    if error.context_mark and ":\xa0" in lines[min(error.context_mark.line, at)]:
        return error.context_mark.line + 1, "a no-break space follows the colon; type a plain one"
    if error.context in _CAUSE_BY_CONTEXT:
        return error.context_mark.line + 1, _CAUSE_BY_CONTEXT[error.context]
    if error.context == "while parsing a flow node" and not "".join(lines[at:]).strip():
        return len("\n".join(lines).rstrip().split("\n")), "a bracket is still open at the end"
    if "mapping values are not allowed" in error.problem:
        return at + 1, "a colon is out of place; check the indentation, or put the text in quotes"
    if "did not find expected" in error.problem and "block" in str(error.context):
        return at + 1, "the line does not fit its section; check its indentation and its quotes"
    return at + 1, error.problem
