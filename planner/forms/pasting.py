"""Rows as a spreadsheet puts them on the clipboard, matched to the columns of a table."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from planner.errors import quoted
from planner.forms.endings import STATUS_HEADINGS, motor_failed, speaks_of_survival
from planner.forms.entry import EditError, unit_symbol, with_unit
from planner.project.keys import Key, Numbers
from planner.units import UnitError, split_quantity, unit_factor
from planner.words import counted, listed

_OTHER_NAMES = {
    "name": ("formation", "layer", "formation name", "layer name"),
    "top": ("depth", "md", "top md", "top depth", "measured depth", "formation top"),
    "rock": ("lithology", "rock type"),
    "ucs": ("compressive strength", "rock strength"),
    "min_weight_on_bit": ("min wob", "min weight"),
    "max_weight_on_bit": ("max wob", "max weight"),
    "max_surface_speed": ("max rpm", "max speed"),
    "pressure": ("differential pressure", "diff pressure", "dp", "δp"),
    "speed": ("rpm", "motor speed"),
    "life": ("lifetime", "time to failure", "hours", "run hours"),
    "failed": STATUS_HEADINGS,
    "costs": ("unit cost", "cost per unit"),
    "amount": ("amounts", "amount sold", "quantity", "volume"),
    "price": ("prices", "unit price", "price per unit"),
}
_BRACKETED = re.compile(r"(.*?)[(\[](.*)[)\]]")
_DECIMAL_COMMA = re.compile(r"\d,(?:\d{1,2}|\d{4,})(?![\d,])|^0,\d|\.\d{3},\d")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}(?![\d.,])")


@dataclass(frozen=True)
class Pasted:
    rows: list[dict[str, str]]
    """Each cell's text by key. A bare number has been given its heading's unit, if any."""
    headed: bool
    note: str
    """What was read, assumed and left out."""


def table_text(rows: Iterable[Sequence[str]]) -> str:
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(rows)
    return text.getvalue()


def table_rows(text: str) -> list[list[str]]:
    """The cells, in rows of equal length. Only in a single column does a blank row count."""
    try:
        reader = csv.reader(io.StringIO(text.lstrip("\ufeff"), None), delimiter="\t", strict=True)
        rows = [[" ".join(cell.split()) for cell in row] for row in reader]
    except csv.Error:
        raise EditError("The clipboard's text is not a table: check its quotation marks.") from None
    width = max((at + 1 for row in rows for at, cell in enumerate(row) if cell), default=0)
    if not width:
        raise EditError("The clipboard holds no text.")
    while not any(rows[-1]):
        rows.pop()
    return [(row + [""] * width)[:width] for row in rows if width == 1 or any(row)]


def read_paste(
    text: str,
    keys: Mapping[str, Key],
    first: int,
    units: str,
    extra: Mapping[str, Key] | None = None,
) -> Pasted:
    """Match cells to `keys` by their headings, or else in order from column `first`.

    `extra` keys are not columns of the table, but a heading may name them. A table of one column
    also takes its values from one row.
    """
    rows, known = table_rows(text), {**keys, **(extra or {})}
    if len(known) == len(rows) == 1:
        rows = [[cell] for cell in rows[0]]
    headings = [_heading(cell, known) for cell in rows[0]]
    headed = len(rows) > 1 and any(headings) and not any(map(is_number, rows[0]))
    left_out, titles = [], [key.label for key in list(keys.values())[first:]]
    if headed:
        titles = rows.pop(0)
        left_out = [
            quoted(title) if title else "a column with no heading"
            for at, title in enumerate(titles)
            if not headings[at] and any(row[at] for row in rows)
        ]
        columns = {at: found for at, found in enumerate(headings) if found}
        _take_units_row(rows, columns, known)
        if "failed" in keys and all(name != "failed" for name, _ in columns.values()):
            _refuse_unread_status(titles, rows, columns)
    else:
        names = list(keys)[first:]
        if len(rows[0]) > len(names):
            raise EditError(
                f"The clipboard has {len(rows[0])} columns, but there is room for {len(names)} "
                f"from {keys[names[0]].label}. Start further left, or copy the headings too."
            )
        columns = {at: (names[at], "") for at in range(len(rows[0]))}
    assumed = []
    for at, (name, unit) in columns.items():
        key, cells = known[name], [row[at] for row in rows]
        if sum(other == name for other, _ in columns.values()) > 1:
            raise EditError(f"Two columns could be {key.label}. Copy only one of them.")
        if name == "failed":
            _read_status(titles[at], rows, at)
        if key.kind or isinstance(key, Numbers):
            _check_column(key, unit, cells)
            if key.kind and not unit and any(with_unit(cell, "?") != cell for cell in cells):
                assumed.append(f"{key.label} is taken to be in {unit_symbol(key, units)}.")
    note = [f"Pasted {counted(len(rows), 'row')}.", *assumed]
    note += [f"Left out: {listed(left_out)}."] if left_out else []
    found = [
        {name: with_unit(row[at], unit) for at, (name, unit) in columns.items()} for row in rows
    ]
    return Pasted(found, headed, " ".join(note))


def _read_status(title: str, rows: list[list[str]], at: int) -> None:
    for number, row in enumerate(rows, 1):
        if (failed := motor_failed(title, row[at])) is None:
            raise EditError(
                f"In row {number}, {quoted(row[at])} does not say whether the motor failed. "
                'Write "failed" or "survived".'
            )
        row[at] = "yes" if failed else "no"


def _refuse_unread_status(
    titles: list[str], rows: list[list[str]], columns: dict[int, tuple[str, str]]
) -> None:
    for at, title in enumerate(titles):
        if at not in columns and speaks_of_survival(title, [row[at] for row in rows]):
            raise EditError(
                f"The column {quoted(title)} may say which motors did not fail. Head it Failed, "
                "or leave it out to count every run as a failure."
            )


def is_number(text: str) -> bool:
    """Whether the text is a number, with or without a unit."""
    try:
        split_quantity(text)
    except UnitError:
        return False
    return True


def is_unit(text: str, key: Key) -> bool:
    try:
        return key.kind is not None and unit_factor(text, key.kind) > 0
    except UnitError:
        return False


def _heading(text: str, keys: Mapping[str, Key]) -> tuple[str, str] | None:
    """The key that a heading names, and its unit: ``Top (m)``, ``Top [ft]`` or ``Top ft``."""
    if len(text) > 80:
        return None
    bracketed = _BRACKETED.fullmatch(text)
    words = re.split(r"[\s_,]+", (bracketed[1] if bracketed else text).strip())
    for count in range(len(words), 0, -1):
        title, rest = " ".join(words[:count]).lower().replace(".", ""), " ".join(words[count:])
        for name, key in keys.items():
            if title in (name.replace("_", " "), key.label.lower(), *_OTHER_NAMES.get(name, ())):
                if bracketed and not rest:
                    return name, bracketed[2].strip() if key.kind else ""
                if not bracketed and (not rest or is_unit(rest, key)):
                    return name, rest
    return None


def _take_units_row(
    rows: list[list[str]], columns: dict[int, tuple[str, str]], keys: Mapping[str, Key]
) -> None:
    """Move the units from a row under the headings into `columns`."""
    units = {at: unit for at in columns if (unit := rows[0][at].strip("()[]"))}
    if len(rows) > 1 and units and all(is_unit(u, keys[columns[at][0]]) for at, u in units.items()):
        columns.update({at: (columns[at][0], unit) for at, unit in units.items()})
        del rows[0]


def _check_column(key: Key, unit: str, cells: list[str]) -> None:
    try:
        if unit and key.kind:
            unit_factor(unit, key.kind)
    except UnitError as error:
        raise EditError(f"In the heading of {key.label}, {error}.") from None
    unclear = next(filter(_THOUSANDS.match, cells), None)
    if unclear and any(map(_DECIMAL_COMMA.search, cells)):
        raise EditError(
            f"{key.label} has decimal commas, so {quoted(unclear)} could be read in two ways. "
            "Use decimal points and no thousands separators."
        )
