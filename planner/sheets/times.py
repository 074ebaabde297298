"""A column of dates and times, as seconds."""

import re
from datetime import date

import numpy as np

from engine.arrays import Floats

_DAY = 86_400.0
_CLOCK = re.compile(
    r"(?<![\d:])(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?([ap]m)? ?"
    r"(?:z|utc|gmt|([+-]\d\d):?(\d\d)?)?",
    re.IGNORECASE,
)
_PARTS = re.compile(r"\d+|[a-z]{3,}")
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_ORDERS = ((0, 1, 2), (2, 1, 0), (2, 0, 1))
"""Where the year, the month and the day may stand."""


def has_clock(text: str) -> bool:
    return bool(_CLOCK.search(text))


def read_times(cells: list[str]) -> Floats:
    """NaN for a cell with no time. Only differences mean anything.

    A rig's record is continuous. So where day and month could be either way round, the right
    reading is the one that spans the least, and a clock with no date has passed midnight when it
    goes back.
    """
    clocks, places, days = np.full(len(cells), np.nan), np.zeros(len(cells), dtype=int), {"": 0}
    for row, cell in enumerate(cells):
        if found := _CLOCK.search(cell):
            hour, minute, second, half, zone, zone_minutes = found.groups()
            hours = int(hour) % 12 + 12 * (half.lower() == "pm") if half else int(hour)
            seconds = 3600 * hours + 60 * int(minute) + float((second or "0").replace(",", "."))
            if zone:
                seconds -= 3600 * int(zone) + 60 * int(zone[0] + (zone_minutes or "0"))
            clocks[row] = seconds
            day = (cell[: found.start()] + cell[found.end() :]).strip(" T,_")
            places[row] = days.setdefault(day, len(days))
    if len(days) == 1:
        known = np.isfinite(clocks)
        clocks[known] = np.unwrap(clocks[known], period=_DAY)
        return clocks
    readings = [np.array([_day(text, order) for text in days]) for order in _ORDERS]
    best = min(readings, key=lambda each: (np.isnan(each).sum(), _span(each)))
    return best[places] * _DAY + clocks


def read_serials(cells: list[str]) -> Floats | None:
    """A spreadsheet's own dates: days since 1900, in steps too small for any other unit."""
    try:
        days = np.array([cell.replace(",", ".") or "nan" for cell in cells], dtype=float)
    except ValueError:
        return None
    known = days[np.isfinite(days)]
    dates = len(known) > 1 and known.min() > 25_000 and known.max() < 75_000
    return np.round(days * _DAY, 1) if dates and np.median(np.abs(np.diff(known))) < 0.011 else None


def _span(days: Floats) -> float:
    return float(np.nanmax(days) - np.nanmin(days)) if np.isfinite(days).any() else 0.0


def _day(text: str, order: tuple[int, int, int]) -> float:
    parts = [each for each in _PARTS.findall(text.lower()) if each.isdigit() or each[:3] in _MONTHS]
    if len(parts) == 1 and len(parts[0]) == 8:
        parts = [parts[0][:4], parts[0][4:6], parts[0][6:]]
    try:
        year, month, day = (parts[at] for at in order)
        number = _MONTHS.index(month[:3]) + 1 if month.isalpha() else int(month)
        return date(int(year) + 2000 * (len(year) < 3), number, int(day)).toordinal()
    except (ValueError, IndexError, OverflowError):
        return np.nan
