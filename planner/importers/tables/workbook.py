"""The worksheets of an XLSX file."""

import warnings
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from engine.progress import Progress
from planner.errors import InputError
from planner.importers.base import MAX_BYTES
from planner.importers.tables.grid import Grid, Row
from planner.importers.tables.numerals import is_ambiguous

_MAX_CELLS = 20_000_000
_MAX_ROWS = 1 << 20


def read_workbook(path: Path, progress: Progress) -> list[Grid]:
    """Every sheet that has cells, the hidden ones last."""
    sheets: dict[str, list[Row]] = {}
    with warnings.catch_warnings(action="ignore"):
        for name, row in _rows(path):
            if row[0] % 500 == 1:
                progress("Reading the workbook", None)
            if row[1]:
                sheets.setdefault(name, []).append(row)
    return [Grid(str(path), name=name, cells=rows) for name, rows in sheets.items()]


def _rows(path: Path) -> Iterator[tuple[str, Row]]:
    import openpyxl

    def too_large(reason: str) -> InputError:
        return InputError.at((), f"the workbook {reason}; save the table alone as CSV", str(path))

    try:
        with path.open("rb") as file:
            # No member can yield more than the size that it declares.
            if sum(each.file_size for each in zipfile.ZipFile(file).infolist()) > MAX_BYTES:
                raise too_large(f"unpacks to more than the limit of {MAX_BYTES / 1e6:g} MB")
            book = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)
            count = 0
            for sheet in sorted(book.worksheets, key=lambda each: each.sheet_state != "visible"):
                # Some programs declare a smaller extent than the sheet has.
                sheet.reset_dimensions()
                for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
                    count += len(values)
                    if count > _MAX_CELLS or number > _MAX_ROWS:
                        raise too_large("has too many cells")
                    cells = list(map(_text, values))
                    yield sheet.title, (number, cells if any(cells) else [])
    except InputError:
        raise
    except Exception as error:
        # A damaged workbook can fail anywhere in the ZIP and XML parsers, with any exception.
        message = "this is not an XLSX workbook, or it is damaged; save it again as XLSX or CSV"
        raise InputError.at((), message, str(path)) from error


def _text(value: Any) -> str:
    """A true number is written so that its point cannot be taken to separate thousands."""
    if isinstance(value, float):
        text = f"{value:.15g}"
        return f"{text}0" if text[-4:-3] == "." and is_ambiguous(text) else text
    return "" if value is None else str(value)
