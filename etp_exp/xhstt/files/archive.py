"""Find instances in an archive, and write an archive that holds one."""

import zlib

from lxml import etree

from etp_exp.kit import InputError, XmlDocument, XmlElement
from etp_exp.xhstt.files.outline import ARCHIVE, require_outline

ROOT = "HighSchoolTimetableArchive"


def instances_of(document: XmlDocument) -> dict[str, XmlElement]:
    require_outline(document, document.root, ARCHIVE)
    found: dict[str, XmlElement] = {}
    for instance in document.root.iterfind("Instances/Instance"):
        if found.setdefault(document.text(instance, "Id"), instance) is not instance:
            raise document.error(instance, "this id is defined twice")
    return found


def chosen_instance(document: XmlDocument, id: str | None) -> XmlElement:
    """The instance with this id. Without one, the archive must hold a single instance."""
    instances = instances_of(document)
    if not instances:
        raise InputError("the archive holds no <Instance>")
    if id is None and len(instances) == 1:
        return next(iter(instances.values()))
    if id not in instances:
        fault = "several instances" if id is None else f"no instance {id!r}"
        raise InputError(
            f"the archive holds {fault}; choose from {', '.join(instances)} "
            "with `--option instance=ID`"
        )
    return instances[id]


def packed(instance: XmlElement) -> bytes:
    """An instance's XML, small enough to travel with every run. It holds no solution."""
    return zlib.compress(etree.tostring(instance, encoding="utf-8", with_tail=False), level=1)


def format_archive(packed_instance: bytes, solution_group: XmlElement | None = None) -> str:
    """An archive of one instance, and perhaps one group of solutions."""
    lines = ['<?xml version="1.0" encoding="UTF-8"?>', f"<{ROOT}>", "<Instances>"]
    lines += [zlib.decompress(packed_instance).decode(), "</Instances>"]
    if solution_group is not None:
        group = etree.tostring(solution_group, encoding="unicode", pretty_print=True)
        lines += ["<SolutionGroups>", f"{group}</SolutionGroups>"]
    return "\n".join([*lines, f"</{ROOT}>", ""])
