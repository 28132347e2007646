"""Curriculum-based timetabling: ITC-2007 track 3's `.ctt`, and the extended `.ectt`."""

from etp_exp.formats.ctt.reader import read
from etp_exp.formats.ctt.sections import content, is_synthetic
from etp_exp.formats.ctt.timetable import format_timetable, parse_timetable

__all__ = ["content", "format_timetable", "is_synthetic", "parse_timetable", "read"]

SOLUTION_SUFFIX = ".sol"
