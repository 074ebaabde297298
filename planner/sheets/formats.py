"""Text that is a table in all but its form: Petrel's well tops, and the curves of a LAS file."""

import re
from collections.abc import Sequence

from planner.errors import InputError
from planner.sheets.grid import Grid, Row, delimited, tidy
from planner.sheets.layout import Layout
from planner.sheets.roles import is_measured, is_vertical

_SNIFFED = 65_536
_PETREL = re.compile(r"^BEGIN HEADER[ \t]*\n(.*?)^END HEADER[ \t]*$", re.MULTILINE | re.DOTALL)
_PETREL_UNIT = re.compile(r"^# ?Unit in depth: ?(.+)$", re.MULTILINE | re.IGNORECASE)
_WORD = re.compile(r'"([^"]*)"|(\S+)')


def is_las(beginning: str) -> bool:
    return bool(re.search(r"^[ \t]*~[VWC]", beginning, re.MULTILINE | re.IGNORECASE))


def refuse_unread_format(beginning: bytes, source: str | None) -> None:
    if re.match(rb"[ 0-9]{4}V1\.[0-9]{2}RECORD", beginning) or re.search(
        r"\.(dlis|lis)$", source or "", re.IGNORECASE
    ):
        raise InputError.at((), "DLIS and LIS cannot be read; export it as LAS or CSV", source)
    if re.match(rb"(\xef\xbb\xbf)?\s*<", beginning) and b"witsml" in beginning.lower():
        raise InputError.at((), "WITSML cannot be read; export it as CSV or LAS", source)


def grid_of(text: str, source: str | None) -> Grid:
    if is_las(text[:_SNIFFED]):
        return _las(text, source)
    if header := _PETREL.search(text[:_SNIFFED]):
        return _petrel(text, header, source)
    return delimited(text, source)


def _petrel(text: str, header: re.Match[str], source: str | None) -> Grid:
    titles = [tidy(line).rpartition(",")[2] for line in header[1].splitlines() if line.strip()]
    unit = _PETREL_UNIT.search(text, 0, header.start())
    units = [tidy(unit[1]) if unit and is_measured(title) else "" for title in titles]
    lines = enumerate(text[header.end() :].split("\n"), text.count("\n", 0, header.end()) + 1)
    rows = [(n, [a or b for a, b in _WORD.findall(line)]) for n, line in lines if line.strip()]
    if wrong := next((n for n, row in rows if len(row) != len(titles) and row[0][:1] != "#"), 0):
        message = f"row {wrong} does not have the header's {len(titles)} values"
        raise InputError.at((), message, source)
    return _named(source, rows, titles, units, titles)


def _las(text: str, source: str | None) -> Grid:
    from planner.sheets.las import LasFile

    try:
        las = LasFile(text)
        rows = list(las.text_rows())
    except InputError as error:
        raise InputError(error.faults, source) from None
    titles = [
        f"{heading} TVD" if curve.is_vertical and not is_vertical(heading) else heading
        for heading, curve in zip(las.headings, las.curves, strict=True)
    ]
    units = [curve.unit for curve in las.curves]
    units[0] = units[0] or las.item("STRT").unit
    return _named(source, rows, titles, units, [curve.description for curve in las.curves])


def _named(
    source: str | None,
    rows: Sequence[Row],
    titles: list[str],
    units: list[str],
    aliases: list[str],
) -> Grid:
    layout = Layout(tuple(titles), tuple(units), 0, (), len(titles), tuple(aliases))
    return Grid(source, cells=rows, layout=layout)
