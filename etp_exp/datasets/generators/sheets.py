"""Write a synthetic institution's sheets."""

from pathlib import Path

from etp_exp.formats.cells import csv_text
from etp_exp.formats.output import write_text, writing


def write_sheets(path: Path, sheets: dict[str, list[list]]) -> None:
    """As one workbook if the path ends in .xlsx, or else as a folder of CSV files."""
    if path.suffix.lower() != ".xlsx":
        for name, rows in sheets.items():
            write_text(path / f"{name}.csv", csv_text(rows))
        return
    import openpyxl

    book = openpyxl.Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
    with writing(path) as draft:
        book.save(draft)
