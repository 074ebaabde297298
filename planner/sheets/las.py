"""LAS 1.2, 2.0 and 3.0. lasio reads the header's lines.

The data section is read here, so that a missing or extra value is an error with
a line number, and cannot shift every later value into the wrong curve.
"""

import csv
import math
import re
from array import array
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np
from lasio.reader import read_header_line

from engine.arrays import Floats
from engine.progress import Progress, silent
from planner.errors import InputError, one_line, quoted
from planner.sheets.roles import is_measured, is_vertical, spelt_out
from planner.words import counted

_MOST_HEADER_LINES = 20_000
_LONGEST_HEADER_LINE = 300
_CHUNK = 1 << 20
_SECTION = re.compile(r"^[ \t]*~(\w*)[^\n]*\n?", re.MULTILINE)
_VERSION_3 = re.compile(r"^[ \t]*VERS[ \t]*\.[ \t]+3", re.MULTILINE | re.IGNORECASE)
_PARTS_3 = {"definition": "C", "data": "A", "parameter": "P"}
_VALUE = re.compile(r""""[^"]*"|'[^']*'|\S+""")
_RUN_ON = re.compile(r"(?<=[0-9])-(?=[0-9]+\.[0-9])")
_GROUPED = re.compile(r"[-+]?[0-9]{1,3}(,[0-9]{3})+(\.[0-9]*)?")
_NO_VALUE = re.compile(r"[-*?.]*|n/?a|null|none|#.*|-?1\.#.*", re.IGNORECASE)


@dataclass(frozen=True)
class Item:
    """One line of the header."""

    name: str
    unit: str = ""
    value: str = ""
    description: str = ""

    @property
    def is_vertical(self) -> bool:
        described = is_vertical(self.description) and not is_measured(self.description)
        return is_vertical(self.name) or described


class LasFile:
    """``headings`` are the curves' names, made distinct."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._columns: dict[int, Floats] = {}
        self._unread: dict[int, str] = {}
        self.notes: list[str] = []
        sections, self._begin, self._end = _sections(text)
        self.curves = sections["C"]
        self._items = {item.name.upper(): item for item in sections["V"] + sections["W"]}
        self.parameters = sections["W"] + sections["P"]
        if not self.curves:
            raise InputError.at((), "no curves are listed in a ~Curve section")
        self._wrapped = self.item("WRAP").value.upper().startswith("Y")
        self._commas = self.item("DLM").value.upper() == "COMMA"
        self._points = text.find(".", self._begin, self._end) >= 0
        names = [one_line(curve.name) for curve in self.curves]
        uses = Counter(map(str.upper, names))
        self.headings = [
            f"{name}:{number}" if uses[name.upper()] > 1 or not name else name
            for number, name in enumerate(names, 1)
        ]

    def item(self, name: str) -> Item:
        """From the version or well section; empty if it is not there."""
        return self._items.get(name, Item(name))

    def number(self, name: str) -> float:
        """The value of a header item, or NaN."""
        try:
            return float(self.item(name).value.replace(",", "."))
        except ValueError:
            return math.nan

    def first_rows(self, count: int) -> list[list[str]]:
        return [row for _, row in islice(self._rows(silent), count)]

    def text_rows(self) -> Iterator[tuple[int, list[str]]]:
        """Each row's line and its values as written, with the declared null left blank."""
        null = self.number("NULL")
        nulls = {f"{null:.{places}f}" for places in range(9) if round(null, places) == null}
        for line, row in self._rows(silent):
            yield line, ["" if value in nulls else value.strip('"') for value in row]

    def columns(self, wanted: Sequence[int], progress: Progress = silent) -> list[Floats]:
        """Curves by their index, with NaN for the declared null and for text."""
        found = {index: array("d") for index in wanted if index not in self._columns}
        if found and (plain := self._plain_columns(list(found), progress)):
            self._keep(dict(zip(found, plain, strict=True)))
        elif found:
            for line, row in self._rows(progress):
                for index, values in found.items():
                    try:
                        values.append(float(row[index]))
                    except ValueError:
                        values.append(self._unusual(row[index], index, line))
            self._keep({index: np.array(values) for index, values in found.items()})
        return [self._columns[index] for index in wanted]

    def unread(self, index: int) -> list[str]:
        """A note on the first text found among a curve's numbers."""
        return [self._unread[index]] if index in self._unread else []

    def _keep(self, columns: dict[int, Floats]) -> None:
        for index, column in columns.items():
            self._columns[index] = np.where(column == self.number("NULL"), np.nan, column)

    def _plain_columns(self, wanted: list[int], progress: Progress) -> list[Floats] | None:
        """Most logs are whole rows of plain numbers, which NumPy reads far faster. Else None."""
        parts = []
        for _, lines in () if self._wrapped or self._commas else self._chunks(progress):
            try:
                rows = (
                    np.loadtxt(lines, comments=None, ndmin=2)
                    if any(map(str.strip, lines))
                    else None
                )
            except ValueError:
                return None
            if rows is not None and rows.shape[1] != len(self.curves):
                return None
            parts += [] if rows is None else [rows[:, wanted]]
        return list(np.vstack(parts).T) if parts else None

    def _unusual(self, text: str, index: int, line: int) -> float:
        plain = text.strip("\"'").replace("−", "-").upper().replace("D", "E")
        grouped = self._points and "." in plain and _GROUPED.fullmatch(plain)
        if self._points and not grouped and _GROUPED.fullmatch(plain):
            raise InputError.at(
                (),
                f"line {line:,}, curve {self.headings[index]}: the comma in {quoted(text)} is "
                "unclear; write the number as in 1234.5",
            )
        try:
            return float(plain.replace(",", "" if grouped else "."))
        except ValueError:
            if index not in self._unread and not _NO_VALUE.fullmatch(text):
                self._unread[index] = (
                    f"Text in curve {self.headings[index]} counts as no value, first "
                    f"{quoted(text)} on line {line:,}."
                )
            return math.nan

    def _lines(self, progress: Progress) -> Iterator[tuple[int, str]]:
        for first, lines in self._chunks(progress):
            for number, line in enumerate(map(str.strip, lines), first):
                if line and line[0] != "#":
                    yield number, line

    def _chunks(self, progress: Progress) -> Iterator[tuple[int, list[str]]]:
        """Some lines of the data at a time, with the number of the first."""
        at, number = self._begin, self._text.count("\n", 0, self._begin)
        while at < self._end:
            progress("Reading the log", at / self._end)
            end = self._text.find("\n", at + _CHUNK, self._end)
            end = self._end if end < 0 else end
            lines = self._text[at:end].split("\n")
            yield number + 1, lines
            at, number = end + 1, number + len(lines)

    def _values(self, line: str) -> list[str]:
        if self._commas:
            values = next(csv.reader([line], skipinitialspace=True)) if '"' in line else None
            return [value.strip() for value in values or line.split(",")]
        width = len(self.curves)
        if '"' in line or "'" in line:
            return _VALUE.findall(line)
        values = line.split(maxsplit=_MOST_HEADER_LINES)
        if len(values) < width and "-" in line:
            # A null that fills its field touches the value before it.
            values = _RUN_ON.sub(" -", line).split(maxsplit=_MOST_HEADER_LINES)
        if len(values) != width and line.count("\t") == width - 1 > 0:
            return [value.strip() for value in line.split("\t")]
        return values

    def _rows(self, progress: Progress) -> Iterator[tuple[int, list[str]]]:
        """Each depth's values, and the line on which they begin."""
        width, first, alone, whole = len(self.curves), 0, None, False
        row: list[str] = []
        for number, line in self._lines(progress):
            values = self._values(line)
            if row and not self._wrapped:
                raise self._miscount(first, len(row))
            if row:
                row += values
            else:
                row, first = values, number
                # Where the depth has a line of its own, that shows whether rows are in step.
                alone = len(values) == 1 if alone is None else alone
                if self._wrapped and alone and len(values) != 1:
                    raise InputError.at(
                        (), f"line {number:,} should hold a depth alone; a value above is missing"
                    )
            if len(row) > width:
                if not all(word[:1].isalpha() for word in row[width - 1 : width + 1]):
                    raise self._miscount(first, len(row))
                row[width - 1 :] = [" ".join(row[width - 1 :])]
            if len(row) == width:
                yield first, row
                row, whole = [], True
        if row and (not whole or self._wrapped):
            raise self._miscount(first, len(row))
        if row:
            self.notes = [f"The last row, on line {first:,}, is incomplete and was dropped."]

    def _miscount(self, line: int, count: int) -> InputError:
        return InputError.at(
            (),
            f"the row on line {line:,} has {counted(count, 'value')}, but the header lists "
            f"{counted(len(self.curves), 'curve')}",
        )


def _sections(text: str) -> tuple[dict[str, list[Item]], int, int]:
    """The items of the header sections, and where the data begins and ends."""
    marks = list(islice(_marks(text), 1000))
    items: dict[str, list[Item]] = {"V": [], "W": [], "C": [], "P": []}
    data = []
    ends = [*(mark.start() for mark in marks[1:]), len(text)]
    for mark, end, letter in zip(marks, ends, _letters(text, marks), strict=False):
        if letter == "A":
            data.append((mark.end(), end))
        elif letter in items:
            if len(items[letter]) + text.count("\n", mark.end(), end) > _MOST_HEADER_LINES:
                raise InputError.at(
                    (), "the header never ends; the ~A line before the data is missing"
                )
            lines = map(str.strip, text[mark.end() : end].split("\n"))
            items[letter] += [_item(line) for line in lines if line and line[0] != "#"]
    if len(data) > 1:
        raise InputError.at((), "the file holds several logs; save each in a file of its own")
    if not data:
        raise InputError.at((), "there is no ~A section, which holds a LAS file's data")
    return items, *data[0]


def _marks(text: str) -> Iterator[re.Match[str]]:
    """Each section's title line. Seeking the tilde first is many times quicker than the pattern."""
    at = 0
    while (tilde := text.find("~", at)) >= 0:
        if mark := _SECTION.match(text, text.rfind("\n", 0, tilde) + 1):
            yield mark
        at = text.find("\n", tilde) + 1 or len(text)


def _letters(text: str, marks: list[re.Match[str]]) -> list[str]:
    """What each section is, by LAS 2.0's letter. Of version 3's data sets, one is read."""
    titles = [mark[1].lower() for mark in marks]
    if not _VERSION_3.search(text, 0, 4096):
        return [title[:1].upper() for title in titles]
    parts = [title.rpartition("_") for title in titles]
    sets = [name for name, _, part in parts if part == "data"]
    plain = any(title[:1] == "a" and "_" not in title for title in titles)
    chosen = (
        "log" if "log" in sets or plain else "drilling" if "drilling" in sets else [*sets, ""][0]
    )
    return [
        _PARTS_3.get(part, "") * (name == chosen)
        if part in _PARTS_3 and name
        else title[:1].upper()
        for title, (name, _, part) in zip(titles, parts, strict=True)
    ]


def _item(line: str) -> Item:
    # lasio splits at the last colon, but a description may hold colons and these values do not.
    before, _, description = line[:_LONGEST_HEADER_LINE].partition(":")
    if "." not in before:
        return Item(before.strip(), value=description.strip())
    # lasio would take the second point of DEPT..1IN for part of the name.
    read = read_header_line(f"{re.sub(r'[.][.](?=1 ?[Ii][Nn])', '.0.', before)} :")
    unit, value = read["unit"].strip("[]()"), read["value"]
    if re.fullmatch(r"1000|0?\.1", unit) and value[:1].isalpha():
        unit, value = f"{unit} {value.split()[0]}", ""
    description = re.split(r"[{|]", description)[0].strip()
    return Item(read["name"], spelt_out(unit), value, description)
