"""Numbers in cells, under one decimal mark for a whole column."""

import re
from collections.abc import Iterable

MARKS = {"point": ".", "comma": ","}
BLANKS = frozenset(("", "-", "--", "–", "—", "na", "n/a", "#n/a", "nan", "null", "none"))

_CELL = re.compile(r"([-+]?[.,]?[0-9](?:[0-9.,']| (?=[0-9]))*)([eE][-+]?[0-9]+)? ?(.*)", re.S)
_FORMS = {
    mark: re.compile(
        rf"[-+]?(?:[0-9]*|[1-9][0-9]{{0,2}}(?:[{group} '][0-9]{{3}})+)(?:[{mark}][0-9]*)?"
    )
    for mark, group in (".,", ",.")
}
_SIGNS = str.maketrans("−–’\u00a0\u202f\u2009", "--'   ")
_UNIT = re.compile(r"(?:[^\W\d]|[%°\"]).{0,19}")
_LONGEST = 60
_RANGE = re.compile(r"([0-9][0-9.,]*) ?(?:[-–—/]|to) ?([0-9][0-9.,]*)(\D*)")
FRACTION = re.compile(r"[0-9]/[0-9]|[¼-¾⅐-⅞]")
CLOCK = re.compile(r"([0-9]{1,5}):([0-5][0-9])(?::([0-5][0-9]))?")


def _parts(cell: str) -> tuple[str, str, str] | None:
    """The digits, the exponent and the unit."""
    match = _CELL.fullmatch(cell.translate(_SIGNS).strip()) if len(cell) <= _LONGEST else None
    if not match or (match[3] and not _UNIT.fullmatch(match[3])):
        return None
    if match[1].endswith("'") and not match[3]:
        return match[1][:-1], match[2] or "", "ft"
    return match[1], match[2] or "", match[3]


def read_cell(cell: str, mark: str) -> tuple[float, str] | None:
    """The number and any unit after it, or None if the cell is not a number under this mark."""
    parts = _parts(cell)
    if not parts or not _FORMS[mark].fullmatch(parts[0]):
        return None
    digits = re.sub(f"[^-0-9{mark}]", "", parts[0]).replace(",", ".")
    return float(digits + parts[1]), parts[2]


def split_range(cell: str) -> tuple[str, str]:
    """The two ends of ``125-275 psi``, each with the unit. Any other cell is both its ends."""
    match = _RANGE.fullmatch(cell.strip()) if len(cell) <= _LONGEST else None
    return (f"{match[1]} {match[3]}".strip(), match[2] + match[3]) if match else (cell, cell)


def is_number(cell: str) -> bool:
    """With or without a unit."""
    return any(read_cell(cell, mark) for mark in ".,")


def is_plain_number(cell: str) -> bool:
    return any((found := read_cell(cell, mark)) and not found[1] for mark in ".,")


def is_ambiguous(cell: str) -> bool:
    """Whether the value depends on the mark, as that of ``1,250`` does."""
    point, comma = read_cell(cell, "."), read_cell(cell, ",")
    return bool(point and comma and point != comma)


def proven_mark(cell: str) -> str:
    """The decimal mark, if the cell is a number under only one."""
    if "." not in cell and "," not in cell:
        return ""
    point, comma = read_cell(cell, "."), read_cell(cell, ",")
    return "" if bool(point) == bool(comma) else "." if point else ","


def shows_thousands(cells: Iterable[str]) -> bool:
    """Whether a column has the like of ``1,080`` beside ``846``.

    A spreadsheet that kept the last zero of a fraction would have given every number a fraction.
    """
    digits = [parts[0] for cell in cells if (parts := _parts(cell))]
    whole = [each for each in digits if "," not in each]
    padded = any("," in each and each.endswith("0") for each in digits)
    return padded and bool(whole) and all(len(each) <= 3 for each in whole)
