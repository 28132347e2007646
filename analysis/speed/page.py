"""The tables of docs/performance.md, from the figures that the benchmarks keep in analysis/runs.

Each table has the name of its benchmark, and each row says on which processor it was measured.
"""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from pathlib import Path

import pandas as pd

from analysis import kept
from analysis.costs import pages
from analysis.kept import Kept
from analysis.study import markdown
from etp_exp.experiment.machine import cpu_model

PAGE = Path(__file__).parents[2] / "docs" / "performance.md"

# For each benchmark, its columns: the heading, and a cell as a format of the row's figures.
_COLUMNS = {
    "waiting": {"Wait": "{wait}", "Seconds": "{seconds:.1f}"},
    "solve_costs": {
        "Algorithm and instance": "`{algorithm}` on {instance}",
        "First run (s)": "{first:.1f}",
        "Later runs (s)": "{later:.1f}",
    },
    "overhead": {
        "Grid": "{runs} runs of {budget:g} s",
        "Time spent searching": "{search:.1%}",
        "Longest overrun (s)": "{overrun:.3f}",
        "A run's peak memory (MB)": "{megabytes:.0f}",
    },
    "report_speed": {
        "Instances × algorithms × seeds": "{instances} × {algorithms} × {seeds}",
        "`report --no-plots` (s)": "{tables:.1f}",
        "`report` (s)": "{whole:.1f}",
        "Memory (MB)": "{megabytes:.0f}",
    },
    "kit_speed": {
        "Instance": "{instance}",
        "Built-in loop, million evaluations a second": "{built_in:.1f}",
        "The kit's share of that speed": "{share:.0%}",
    },
    "mending": {
        "Change": "{change}",
        "Events that it breaks": "{broken}",
        "Moved with `--start` alone": "{fewest_without}–{most_without}",
        "Moved with `--move-weight 100`": "{fewest_with}–{most_with}",
    },
    "calibration": {
        "Processor": "{cpu}",
        "Official limit (s)": "{official:.0f}",
        "One pass (s)": "{one_pass:.2f}",
    },
}


def table(benchmark: str, rows: pd.DataFrame) -> str:
    """The table in Markdown. The processor follows it, unless a column names that."""
    columns = _COLUMNS[benchmark]
    cells = ([cell.format(**row) for cell in columns.values()] for row in rows.to_dict("records"))
    text = markdown(list(columns), cells, 1)
    if "Processor" in columns:
        return text
    return f"{text}\n\nProcessor: {' and '.join(rows['cpu'].unique())}."


def _kept_table(benchmark: str, figures: Kept) -> str:
    return table(benchmark, figures[f"speed_{benchmark}"])


TABLES: Mapping[str, Callable[[Kept], str]] = {
    benchmark: partial(_kept_table, benchmark) for benchmark in _COLUMNS
}


def publish(benchmark: str, rows: Iterable[Mapping[str, object]], *, trial: bool = False) -> None:
    """Print a benchmark's table. Unless it was a trial, keep its figures and write the page.

    A row that names no `cpu` was measured on this machine.
    """
    figures = pd.DataFrame({"cpu": cpu_model(), **row} for row in rows)
    print(table(benchmark, figures))
    if not trial:
        kept.write(kept.FOLDER, f"speed_{benchmark}", figures)
        write()


def write() -> None:
    PAGE.write_text(pages.filled(PAGE, kept.read(kept.FOLDER), TABLES), encoding="utf-8")
