"""How each lithology is drawn: a colour, and the pattern that geologists know it by."""

from collections.abc import Iterator
from dataclasses import dataclass

Stroke = tuple[float, float, float, float]
"""From one x and y to another, with y downward."""


@dataclass(frozen=True)
class Pattern:
    """``strokes`` lie in a tile of one by one."""

    colour: str
    strokes: tuple[Stroke, ...]
    ink: str = "#30343a"

    def within(self, top: float, bottom: float, columns: int) -> Iterator[Stroke]:
        """Its strokes over so many tiles, between two heights that are measured in tiles."""
        for row in range(int(top), int(bottom) + 1):
            for x1, y1, x2, y2 in self.strokes:
                if top <= row + min(y1, y2) and row + max(y1, y2) <= bottom:
                    yield from ((x + x1, row + y1, x + x2, row + y2) for x in range(columns))


def _path(*points: tuple[float, float]) -> tuple[Stroke, ...]:
    return tuple((*points[at], *points[at + 1]) for at in range(len(points) - 1))


def _dots(*points: tuple[float, float]) -> tuple[Stroke, ...]:
    return tuple((x - 0.05, y, x + 0.05, y) for x, y in points)


_COURSES = ((0, 0.05, 1, 0.05), (0, 0.55, 1, 0.55))
_DASHES = ((0.05, 0.25, 0.55, 0.25), (0.45, 0.75, 0.95, 0.75))
PATTERNS = {
    "shale": Pattern("#aab4a8", ((0, 0.17, 0.8, 0.17), (0.2, 0.5, 1, 0.5), (0, 0.83, 0.8, 0.83))),
    "claystone": Pattern("#c5cfae", _DASHES),
    "siltstone": Pattern("#e3cf9c", _DASHES + _dots((0.8, 0.25), (0.2, 0.75))),
    "sandstone": Pattern("#f7e36b", _dots((0.25, 0.2), (0.75, 0.35), (0.3, 0.65), (0.75, 0.85))),
    "conglomerate": Pattern(
        "#f0b060", _path((0.5, 0.2), (0.8, 0.5), (0.5, 0.8), (0.2, 0.5), (0.5, 0.2))
    ),
    "marl": Pattern("#a6d6c4", _path((0.1, 0.6), (0.35, 0.35), (0.65, 0.6), (0.9, 0.35))),
    "chalk": Pattern("#e2f1fa", ((0.2, 0.7, 0.8, 0.7), (0.5, 0.3, 0.5, 0.7))),
    "limestone": Pattern("#8ec5ee", (*_COURSES, (0.25, 0.05, 0.25, 0.55), (0.75, 0.55, 0.75, 1))),
    "dolomite": Pattern("#b5a8e6", (*_COURSES, (0.4, 0.05, 0.1, 0.55), (0.9, 0.55, 0.6, 1))),
    "anhydrite": Pattern("#eeb0dc", _path((0.2, 0.75), (0.5, 0.25), (0.8, 0.75))),
    "salt": Pattern("#fbdde6", _path((0.3, 0.25), (0.3, 0.7), (0.75, 0.7))),
    "coal": Pattern("#26282b", ()),
    "chert": Pattern("#d9a884", _path((0.2, 0.75), (0.5, 0.25), (0.8, 0.75), (0.2, 0.75))),
    "granite": Pattern("#f2938c", ((0.2, 0.5, 0.8, 0.5), (0.5, 0.2, 0.5, 0.8))),
    "basalt": Pattern("#5d6b66", _path((0.2, 0.25), (0.5, 0.75), (0.8, 0.25)), "#f0f0f0"),
}
