"""Which elements an archive may have. A misspelt one would silently drop a rule or a lesson."""

from collections.abc import Mapping

from etp_exp.kit import XmlDocument, XmlElement

Outline = Mapping[str, "Outline | None"]
"""The children that an element may have, each with its own outline. None allows anything."""


def _leaves(*tags: str) -> dict[str, Outline]:
    return {tag: {} for tag in tags}


def _lists(*tags: str) -> dict[str, Outline]:
    """Lists of references, such as <Times> with its <Time>."""
    return {f"{tag}s": _leaves(tag) for tag in tags}


def _named(*tags: str) -> dict[str, Outline]:
    return {tag: _leaves("Name") for tag in tags}


ARCHIVE: Outline = {
    "MetaData": None,
    "Instances": {"Instance": None},
    "SolutionGroups": {"SolutionGroup": {"MetaData": None, "Solution": None}},
}

INSTANCE: Outline = {
    "MetaData": None,
    "Times": {
        "TimeGroups": _named("Week", "Day", "TimeGroup"),
        "Time": {**_leaves("Name", "Week", "Day"), **_lists("TimeGroup")},
    },
    "Resources": {
        "ResourceTypes": _named("ResourceType"),
        "ResourceGroups": {"ResourceGroup": _leaves("Name", "ResourceType")},
        "Resource": {**_leaves("Name", "ResourceType"), **_lists("ResourceGroup")},
    },
    "Events": {
        "EventGroups": _named("Course", "EventGroup"),
        "Event": {
            **_leaves("Name", "Duration", "Workload", "Course", "Time"),
            **_lists("ResourceGroup", "EventGroup"),
            "Resources": {"Resource": _leaves("Role", "ResourceType", "Workload")},
        },
    },
    "Constraints": None,
}

CONSTRAINT: Outline = {
    **_leaves("Name", "Required", "Weight", "CostFunction", "Role", "Duration"),
    **_leaves("Minimum", "MinimumDuration", "MinimumAmount"),
    **_leaves("Maximum", "MaximumDuration", "MaximumAmount"),
    **_lists("Time", "Resource", "ResourceGroup"),
    "TimeGroups": {"TimeGroup": _leaves("Minimum", "Maximum")},
    "AppliesTo": {
        **_lists("Event", "EventGroup", "Resource", "ResourceGroup"),
        "EventPairs": {
            "EventPair": _leaves("FirstEvent", "SecondEvent", "MinSeparation", "MaxSeparation")
        },
    },
}

SOLUTION: Outline = {
    **_leaves("Description", "RunningTime"),
    "Events": {
        "Event": {**_leaves("Duration", "Time"), "Resources": {"Resource": _leaves("Role")}}
    },
    "Report": None,
}


def require_outline(document: XmlDocument, element: XmlElement, outline: Outline) -> None:
    """Raise `InputError` for the first element within `element` that has no place there."""
    for child in document.children(element, outline):
        inner = outline[child.tag]
        if inner is not None and len(child):
            require_outline(document, child, inner)
