"""Carter's uncapacitated exam timetabling: NAME.crs lists the exams, NAME.stu the students."""

from etp_exp.formats.carter.layouts import content, count_students, files, is_single_file
from etp_exp.formats.carter.reader import read
from etp_exp.formats.carter.timetable import format_timetable, parse_timetable

__all__ = [
    "content",
    "count_students",
    "files",
    "format_timetable",
    "is_single_file",
    "parse_timetable",
    "read",
]

SOLUTION_SUFFIX = ".sln"
