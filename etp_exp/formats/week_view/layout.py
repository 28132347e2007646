"""Where a problem's periods stand in a week's table, for the workbook's grids."""

from etp_exp.formats.week_view.stemmed import days_of
from etp_exp.formats.week_view.tables import WeekTables
from etp_exp.problem import Problem


class Layout:
    """The rows' `headings`, and each period's `row`."""

    def __init__(self, problem: Problem) -> None:
        days = days_of(problem)
        tables = WeekTables(days)
        self.headings = tables.headings
        self.row = [
            top + period
            for top, labels in zip(tables.first_rows, days.values(), strict=True)
            for period in range(len(labels))
        ]
