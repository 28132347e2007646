"""One HTML page with a timetable's week for each class, teacher and room.

`description` says what a page shows, for any type of problem, and `page` draws it. The other
modules describe a `Problem` in those terms.
"""

from etp_exp.formats.week_view.description import Lesson, Week
from etp_exp.formats.week_view.page import PAGE_MARKER, format_weeks
from etp_exp.formats.week_view.stemmed import format_week_view, write_week_view

__all__ = ["PAGE_MARKER", "Lesson", "Week", "format_week_view", "format_weeks", "write_week_view"]
