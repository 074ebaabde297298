"""A table for the PDF, which runs on over any number of pages and repeats its header on each."""

from collections.abc import Sequence
from dataclasses import dataclass

from reportlab.platypus import Flowable

from planner.reports.lettering import GREY, INK, TRIP_INK, font, printable, width_of, wrapped
from planner.views.report import Listing

_SIZE, _LEADING, _PAD, _TITLE, _HEAD = 7.5, 9, 4, 18, 24
_STRIPE, _HEAD_FILL = "#f3f5f7", "#e1e8ee"


@dataclass(frozen=True)
class _Place:
    label: str
    unit: str
    width: float
    is_text: bool
    bold: bool


@dataclass(frozen=True)
class _Row:
    """The lines of each cell, under any banners that must stay on the same page."""

    cells: list[list[str]]
    banners: Sequence[str]

    @property
    def own_height(self) -> float:
        return 4 + _LEADING * max(map(len, self.cells))

    @property
    def height(self) -> float:
        return self.own_height + (5 + _LEADING) * len(self.banners)


def table(listing: Listing, width: float) -> Flowable:
    columns, count = listing.table.columns, len(listing.table)
    texts = [[printable(column.text(row)) for row in range(count)] for column in columns]
    widths = [
        2 * _PAD
        + max(
            width_of(column.label, _SIZE - 0.5, True),
            *(width_of(cell, _SIZE, column.label in listing.stressed) for cell in cells),
        )
        for column, cells in zip(columns, texts, strict=True)
    ]
    widths = _shared(widths, [column.digits is None for column in columns], width)
    places = [
        _Place(each.label, each.unit, room, each.digits is None, each.label in listing.stressed)
        for each, room in zip(columns, widths, strict=True)
    ]
    rows = [
        _Row(
            [
                wrapped(cell, place.width - 2 * _PAD, _SIZE, 3) if place.is_text else [cell]
                for cell, place in zip(cells, places, strict=True)
            ],
            listing.breaks.get(row, ()),
        )
        for row, cells in enumerate(zip(*texts, strict=True))
    ]
    return _Part(listing.table.title, places, rows)


def _shared(wanted: list[float], is_text: list[bool], width: float) -> list[float]:
    """Spare room is shared equally. Where there is none, the widest texts give way."""
    if sum(wanted) <= width:
        return [each + (width - sum(wanted)) / len(wanted) for each in wanted]
    texts = sorted((place for place, text in enumerate(is_text) if text), key=wanted.__getitem__)
    widths, room = list(wanted), width - sum(wanted) + sum(wanted[place] for place in texts)
    for done, place in enumerate(texts):
        widths[place] = min(wanted[place], max(room / (len(texts) - done), 30))
        room -= widths[place]
    return widths


class _Part(Flowable):
    def __init__(
        self, title: str, places: list[_Place], rows: list[_Row], continued: bool = False
    ) -> None:
        super().__init__()
        self._title, self._places, self._rows, self._continued = title, places, rows, continued
        self.width = sum(place.width for place in places)
        self._head = _HEAD if any(place.unit for place in places) else _HEAD - _LEADING
        self.height = _TITLE + self._head + sum(row.height for row in rows)
        self.spaceAfter = 12

    def split(self, width: float, height: float) -> list[Flowable]:
        room, count = height - _TITLE - self._head, 0
        while count < len(self._rows) and (room := room - self._rows[count].height) >= 0:
            count += 1
        count = min(count, len(self._rows) - 2)
        if count < 3:
            return []
        return [
            _Part(self._title, self._places, self._rows[:count], self._continued),
            _Part(self._title, self._places, self._rows[count:], True),
        ]

    def draw(self) -> None:
        title = f"{self._title}, continued" if self._continued else self._title
        self._write(title, 0, self.height - 11, 10, INK, True)
        top = self.height - _TITLE
        self._band(top, self._head, _HEAD_FILL)
        self._cells([[place.label] for place in self._places], top - 1, INK, heading=True)
        self._cells([[place.unit] for place in self._places], top - 10, GREY, heading=True)
        top -= self._head
        for number, row in enumerate(self._rows):
            for banner in row.banners:
                self._band(top, 5 + _LEADING, TRIP_INK)
                self._write(banner, _PAD, top - 9.7, _SIZE, "#ffffff", True)
                top -= 5 + _LEADING
            if number % 2:
                self._band(top, row.own_height, _STRIPE)
            self._cells(row.cells, top, INK)
            top -= row.own_height
        self._band(top, 0.5, GREY)

    def _cells(
        self, cells: list[list[str]], top: float, colour: str, heading: bool = False
    ) -> None:
        left, size = 0.0, _SIZE - 0.5 * heading
        for lines, place in zip(cells, self._places, strict=True):
            bold = colour == INK and (heading or place.bold)
            for down, text in enumerate(lines, 1):
                x = _PAD if place.is_text else place.width - _PAD - width_of(text, size, bold)
                self._write(text, left + x, top - _LEADING * down - 0.2, size, colour, bold)
            left += place.width

    def _band(self, top: float, height: float, colour: str) -> None:
        self.canv.setFillColor(colour)
        self.canv.rect(0, top - height, self.width, height, stroke=0, fill=1)

    def _write(self, text: str, x: float, y: float, size: float, colour: str, bold: bool) -> None:
        self.canv.setFillColor(colour)
        self.canv.setFont(font(bold), size)
        self.canv.drawString(x, y, text)
