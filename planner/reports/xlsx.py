"""Tables as a workbook, in which numbers are numbers and text is never a formula."""

import io
import math
import re
from collections.abc import Iterable
from datetime import datetime
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet
from openpyxl.writer.excel import ExcelWriter

from planner.errors import one_line
from planner.views.table import Column, Table, inert

_WIDEST, _LONGEST_TITLE = 70, 31
_NO_DATE = datetime(2000, 1, 1)
_LEFT = Alignment(horizontal="left", vertical="top", wrap_text=True)
_RIGHT = Alignment(horizontal="right", vertical="top", wrap_text=True)


def workbook(tables: Iterable[Table]) -> bytes:
    """A sheet for each table. The same tables give the same bytes."""
    book = Workbook()
    book.remove(book.active)
    for table in tables:
        _fill(book.create_sheet(_sheet_name(table.title, book.sheetnames)), table)
    if not book.sheetnames:
        raise ValueError("a workbook needs at least one table")
    book.properties.creator = "Bitrun"
    book.properties.created = book.properties.modified = _NO_DATE
    # Workbook.save, and the archive itself, would stamp the file with the time.
    stamped, plain = io.BytesIO(), io.BytesIO()
    ExcelWriter(book, ZipFile(stamped, "w")).save()
    with ZipFile(stamped) as source, ZipFile(plain, "w") as target:
        for name in source.namelist():
            target.writestr(ZipInfo(name), source.read(name), ZIP_DEFLATED)
    return plain.getvalue()


def _sheet_name(title: str, taken: list[str]) -> str:
    """Excel wants short names that differ in more than case, without certain marks."""
    stem = re.sub(r"[\\/*?:\[\]']", " ", one_line(title))[:_LONGEST_TITLE].strip() or "Table"
    name, count = stem, 1
    while name.lower() in map(str.lower, taken):
        count += 1
        name = f"{stem[: _LONGEST_TITLE - 1 - len(str(count))]} {count}"
    return name


def _fill(sheet: Worksheet, table: Table) -> None:
    for place, column in enumerate(table.columns, 1):
        side = _LEFT if column.digits is None else _RIGHT
        head = sheet.cell(1, place)
        _write(head, column.heading, column)
        head.font, head.alignment = Font(name="Calibri", size=11, bold=True), side
        head.fill = PatternFill("solid", fgColor="E8EEF3")
        for row, value in enumerate(column.values, 2):
            cell = sheet.cell(row, place)
            _write(cell, value, column)
            cell.alignment = side
        longest = max(map(len, [column.heading, *map(column.text, range(len(table)))]))
        sheet.column_dimensions[get_column_letter(place)].width = min(longest + 3, _WIDEST)
    sheet.freeze_panes = "A2"
    sheet.print_title_rows = "1:1"
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    sheet.sheet_properties.pageSetUpPr.fitToPage = True


def _write(cell: Cell, value: float | str | None, column: Column) -> None:
    if isinstance(value, str):
        text = one_line(value)
        cell.value, cell.data_type = text, "s"
        if inert(text) != text:
            # So that it is still text after someone edits the cell.
            cell.quotePrefix = True
    elif value is not None and math.isfinite(value):
        cell.value = float(value)
        cell.number_format = f"#,##0.{'0' * column.places(value)}".rstrip(".")
