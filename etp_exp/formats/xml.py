"""Read XML with a parser that fetches nothing and expands no entity."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from lxml import etree

from etp_exp.errors import InputError

_SAFE: dict[str, Any] = {
    "resolve_entities": False,
    "no_network": True,
    "load_dtd": False,
    "remove_comments": True,
    "remove_pis": True,
}


def root_tag(path: Path) -> str:
    """The name of a file's outermost element. Only the start of the file is read."""
    with _explained(path), path.open("rb") as file:
        _, root = next(etree.iterparse(file, events=("start",), **_SAFE))
    return etree.QName(root).localname


@contextmanager
def _explained(source: object) -> Iterator[None]:
    try:
        yield
    except etree.XMLSyntaxError as error:
        raise InputError(f"{source}, line {error.lineno}: not valid XML: {error.msg}") from None
    except OSError as error:
        raise InputError(f"{source}: {error.strerror}") from None
