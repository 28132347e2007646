"""Draw weeks as one HTML page, which needs no other file."""

from collections.abc import Iterable, Mapping, Sequence

from etp_exp.base import Verdict
from etp_exp.formats.week_view.description import CostLine, Days, Week
from etp_exp.formats.week_view.subjects import palette
from etp_exp.formats.week_view.tables import WeekTables

PAGE_MARKER = '<meta name="generator" content="etp_exp">'
"""Every page that we write has this near its top, so we know which files we may replace."""


def format_weeks(
    name: str,
    days: Days,
    sections: Mapping[str, Sequence[Week]],
    verdict: Verdict,
    *,
    costs: Iterable[tuple[str, int, str, str]] = (),
    notes: Sequence[str] = (),
) -> str:
    """An HTML page of weeks, for `BaseProblem.format_view` to return.

    The page has a search, shows one day below another on a phone, and prints one week at a time.
    All names stay text. More than seven days are drawn as several tables. If a day has more than
    24 periods, a table has rows only for the times at which a lesson starts or ends.

    Args:
        name: The instance's name.
        days: Each day's name, with the labels of its periods, in order of time.
        sections: The weeks under each heading, such as "Teachers" or "Rooms".
        verdict: The checker's verdict, which opens the page.
        costs: Rows (term, amount, whose, events) for a list of the soft costs.
        notes: Sentences to show above the weeks.

    Returns:
        The page's text.

    Example:
        >>> days = {"Mon": ["9:00", "10:00"], "Tue": ["9:00", "10:00"]}
        >>> weeks = [Week("7A", [Lesson("Maths", day=1, period=0, details=["Room 4"])])]
        >>> page = format_weeks("our school", days, {"Classes": weeks}, self.check(solution))
    """
    from jinja2 import Environment, PackageLoader

    weeks = [week for section in sections.values() for week in section]
    lessons = [lesson for week in weeks for lesson in week.lessons]
    templates = Environment(
        loader=PackageLoader(__package__, "."),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return templates.get_template("page.html").render(
        marker=PAGE_MARKER,
        name=name,
        verdict=verdict,
        sections={title: section for title, section in sections.items() if section},
        tables=WeekTables(days),
        colours=palette(lesson.subject or lesson.name for lesson in lessons),
        costs=[CostLine(*line) for line in costs],
        notes=notes,
        any_marks=any(lesson.costs for lesson in lessons),
        any_away=any(week.away for week in weeks),
        any_unwanted=any(week.unwanted for week in weeks),
    )
