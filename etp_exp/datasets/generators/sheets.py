"""Write a synthetic institution's sheets."""

from pathlib import Path

from etp_exp.formats.cells import csv_text
from etp_exp.formats.college.columns import SHEETS
from etp_exp.formats.output import write_text, writing


def write_sheets(path: Path, sheets: dict[str, list[list]]) -> None:
    """As one workbook if the path ends in .xlsx, or else as a folder of CSV files.

    Any other sheet that an earlier institution has left in the folder is emptied.
    """
    if path.suffix.lower() != ".xlsx":
        stale = {n: [list(c.names)] for n, c in SHEETS.items() if (path / f"{n}.csv").exists()}
        for name, rows in (stale | sheets).items():
            full = [row + [""] * (len(rows[0]) - len(row)) for row in rows]
            write_text(path / f"{name}.csv", csv_text(full))
        return
    import openpyxl

    book = openpyxl.Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
    with writing(path) as draft:
        book.save(draft)
