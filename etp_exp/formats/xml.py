"""Read XML with a parser that fetches nothing and expands no entity."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Self, TypeAlias, TypeVar
from xml.parsers import expat

from lxml import etree

from etp_exp.errors import InputError, unknown

XmlElement: TypeAlias = etree._Element

MOST_BYTES = 128 * 2**20
MOST_DEPTH = 256  # libxml2 enforces this one itself

_LAST_COUNTED_LINE = 65_534  # libxml2 keeps an element's line in 16 bits
_LARGEST_NUMBER = 2**31 - 1
_SAFE: dict[str, Any] = {
    "resolve_entities": False,
    "no_network": True,
    "load_dtd": False,
    "remove_comments": True,
    "remove_pis": True,
    "remove_blank_text": True,
}

Found = TypeVar("Found")


class XmlDocument:
    """A parsed XML file, with accessors whose errors give the file, the line, the id and the cause.

    A DOCTYPE is allowed, and never fetched. A file that declares entities is refused, as is one
    over 128 MB or nested more than 256 deep. Comments are dropped, so every child is an element.

    Attributes:
        root: The outermost element, as lxml gives it.

    Example:
        >>> document = XmlDocument.read(path, "rooms")
        >>> seats = [document.integer(room, "capacity") for room in document.root]
    """

    def __init__(self, content: bytes, root: str, source: object, encoding: str | None) -> None:
        self._content, self._source = content, source
        parser = etree.XMLParser(encoding=encoding, **_SAFE)
        with _explained(source):
            self.root: XmlElement = etree.fromstring(content, parser)
        self._encoding = encoding or self.root.getroottree().docinfo.encoding
        doctype: Any = self.root.getroottree().docinfo.internalDTD
        if doctype is not None and doctype.entities():
            raise self.error(self.root, "the DOCTYPE declares entities, which are not expanded")
        for entry in parser.error_log.filter_types(etree.ErrorTypes.WAR_UNDECLARED_ENTITY):
            raise InputError(f"{_place(source, entry.line)}: not valid XML: {entry.message}")
        if self.root.tag != root:
            raise self.error(self.root, f"the outermost element must be <{root}>")

    @classmethod
    def read(cls, path: Path, root: str) -> Self:
        """Parse a file, in the encoding that it declares.

        Args:
            path: The file.
            root: The name that its outermost element must have.

        Returns:
            The document.
        """
        with _explained(path):
            _require_small(path.stat().st_size, f"{path}: the file")
            return cls(path.read_bytes(), root, path, None)

    @classmethod
    def parse(cls, text: str, root: str) -> Self:
        """Parse a text, such as the one that `BaseProblem.parse_solution` gets.

        Args:
            text: The XML. Errors give only its line, since the caller knows where it came from.
            root: The name that its outermost element must have.

        Returns:
            The document.
        """
        _require_small(len(text), "the text")
        return cls(text.encode(errors="replace"), root, None, "utf-8")

    def error(self, element: XmlElement, cause: str) -> InputError:
        """An error to raise, which says where an element is.

        Args:
            element: The element at fault. The nearest one with an `id` or `Id` is named too.
            cause: What is wrong with it.

        Returns:
            The error. Its message has the file, the line, the element and the cause.
        """
        subject = f"<{element.tag}>"
        for owner in (element, *element.iterancestors()):
            name = owner.get("id", owner.get("Id"))
            if name is not None:
                subject += f" {name!r}" if owner is element else f" in <{owner.tag}> {name!r}"
                break
        return InputError(f"{_place(self._source, self._line(element))}: {subject}: {cause}")

    def child(self, element: XmlElement, tag: str) -> XmlElement:
        """The first child of `element` that is called `tag`, which it must have."""
        found = element.find(tag)
        if found is None:
            raise self.error(element, f"<{tag}> is missing")
        return found

    def children(self, element: XmlElement, allowed: Collection[str]) -> list[XmlElement]:
        """All the children of `element`, each of which must have one of the `allowed` names.

        A reader that skipped the others would not notice a misspelt constraint.
        """
        found = list(element)
        for child in found:
            if not allowed:
                raise self.error(child, f"<{element.tag}> may hold no elements")
            if child.tag not in allowed:
                raise self.error(child, unknown("element", child.tag, allowed))
        return found

    def text(self, element: XmlElement, attribute: str | None = None) -> str:
        """An `attribute` that `element` must have, or else its text without the spaces around."""
        if attribute is None:
            return (element.text or "").strip()
        value = element.get(attribute)
        if value is None:
            raise self.error(element, f"the attribute {attribute} is missing")
        return value

    def integer(
        self,
        element: XmlElement,
        attribute: str | None = None,
        *,
        default: int | None = None,
        least: int = 0,
        most: int = _LARGEST_NUMBER,
    ) -> int:
        """A whole number.

        Args:
            element: The element that holds it.
            attribute: The attribute that holds it, or None for the element's text.
            default: The value if the attribute is missing. Without one, it must be there.
            least: The lowest value allowed.
            most: The highest value allowed.

        Returns:
            The number.
        """
        if default is not None and attribute and element.get(attribute) is None:
            return default
        text = self.text(element, attribute)
        try:
            if least <= int(text) <= most:
                return int(text)
        except ValueError:
            pass
        rule = f"must be a whole number from {least} to {most}"
        raise self.error(element, f"{attribute or 'its text'} {rule}, not {text[:40]!r}")

    def boolean(
        self, element: XmlElement, attribute: str | None = None, *, default: bool | None = None
    ) -> bool:
        """`true` or `false`, from the `attribute` or text of `element`, or else the `default`."""
        if default is not None and attribute and element.get(attribute) is None:
            return default
        text = self.text(element, attribute)
        if text.lower() not in ("true", "false"):
            cause = f"{attribute or 'its text'} must be true or false, not {text[:40]!r}"
            raise self.error(element, cause)
        return text.lower() == "true"

    def lookup(
        self, element: XmlElement, attribute: str, known: Mapping[str, Found], kind: str
    ) -> Found:
        """What an attribute refers to.

        Args:
            element: The element that refers to something.
            attribute: The attribute that holds the id.
            known: The things of that kind, by id.
            kind: What to call them in an error, such as "room".

        Returns:
            The thing with that id.
        """
        name = self.text(element, attribute)
        if name not in known:
            raise self.error(element, unknown(kind, name, known))
        return known[name]

    def _line(self, element: XmlElement) -> int:
        """In a long file, a second parser counts the lines, which only an error pays for."""
        if self._content.count(b"\n") < _LAST_COUNTED_LINE:
            return element.sourceline or 1
        if element is self.root:  # the only one asked for while entities may be declared
            return element.sourceline or 1
        lines: list[int] = []
        parser = expat.ParserCreate()
        parser.StartElementHandler = lambda *_: lines.append(parser.CurrentLineNumber)
        parser.Parse(self._content.decode(self._encoding, errors="replace"), True)
        return next(
            line for line, other in zip(lines, self.root.iter(), strict=True) if other is element
        )


def root_tag(path: Path) -> str:
    """The name of a file's outermost element. Only the start of the file is read."""
    with _explained(path), path.open("rb") as file:
        _, root = next(etree.iterparse(file, events=("start",), **_SAFE))
    return etree.QName(root).localname


def _place(source: object, line: int) -> str:
    return f"{source}, line {line}" if source else f"line {line}"


def _require_small(size: int, subject: str) -> None:
    if size > MOST_BYTES:
        raise InputError(f"{subject} is over the limit of {MOST_BYTES // 2**20} MB")


@contextmanager
def _explained(source: object) -> Iterator[None]:
    try:
        yield
    except etree.XMLSyntaxError as error:
        cause = f"not valid XML: {error.msg}"
        if "Excessive depth" in cause:
            cause = f"elements are nested deeper than the limit of {MOST_DEPTH}"
        raise InputError(f"{_place(source, max(error.lineno or 1, 1))}: {cause}") from None
    except OSError as error:
        raise InputError(f"{source}: {error.strerror}") from None
