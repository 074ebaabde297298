"""The first track: each layer's lithology, its name on a shade for its hardness, and the log."""

from dataclasses import dataclass, field

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from engine.arrays import Floats
from gui.plots.chart import pen
from gui.widgets.theme import faded, theme
from planner.views.lithology import PATTERNS
from planner.views.tracks import Track, rock_colour
from planner.views.well_log import short_name

_TILE, _TILES, _LOG = 10, 2, 76
"""In pixels: a tile of a pattern, the tiles across the strip, and the width of the log."""
_CENTRED = Qt.AlignmentFlag.AlignCenter


@dataclass(frozen=True)
class Geology:
    """The well as it is being edited, which may be ahead of the plan. Depths are as shown."""

    unit: str = ""
    start: float = 0.0
    target: float = 1.0
    tops: Floats = field(default_factory=lambda: np.zeros(0))
    names: tuple[str, ...] = ()
    hardness: Floats = field(default_factory=lambda: np.zeros(0))
    pins: tuple[float, ...] = ()
    log: Track | None = None
    lithologies: tuple[str | None, ...] = ()

    @property
    def beside_names(self) -> tuple[int, int]:
        """The widths of the lithology on the left and the log on the right."""
        return _TILE * _TILES * any(self.lithologies), _LOG * (self.log is not None)


class LayersPainter:
    """For one painting. Names are painted last, so that a trip's line passes behind them."""

    def __init__(
        self, painter: QPainter, geology: Geology, area: QRectF, depths: tuple[float, float]
    ) -> None:
        self.painter, self.geology, self.area, self.depths = painter, geology, area, depths
        left, right = geology.beside_names
        self.names = area.adjusted(left, 0, -right, 0)
        self.log = area.adjusted(area.width() - right + 3, 0, 0, 0)
        ys = self._ys(np.clip([*geology.tops, np.inf], geology.start, geology.target))
        edges = np.clip(ys, area.top() - 1, area.bottom() + 1).round()
        # Layers that share a row of pixels are painted once.
        self.boxes = {
            at: QRectF(self.names.left(), edges[at], self.names.width(), edges[at + 1] - edges[at])
            for at in np.flatnonzero(np.diff(edges)).tolist()
        }

    def paint_rock(self, curves: QRectF) -> None:
        painter = self.painter
        for index, box in self.boxes.items():
            fill = QColor(*rock_colour(self.geology.hardness[index]))
            painter.fillRect(box, fill)
            self._paint_lithology(index, box)
            if box.height() >= 6:
                painter.setPen(pg.mkPen(fill.darker(160)))
                painter.drawLine(QLineF(self.area.left(), box.top(), box.right(), box.top()))
                painter.setPen(pg.mkPen(faded(theme.colours.muted, 0.18)))
                painter.drawLine(QLineF(box.right(), box.top(), curves.right(), box.top()))
        if log := self.geology.log:
            xs = self.log.left() + self.log.width() * log.values / log.reach
            painter.setPen(pen("text"))
            painter.drawPath(pg.arrayToQPath(xs, self._ys(log.depths), connect="finite"))

    def paint_names(self) -> None:
        """A name that is too long takes two lines, or else loses its rank, or else its end."""
        painter, metrics = self.painter, self.painter.fontMetrics()
        for index, box in self.boxes.items():
            if box.height() < metrics.height() - 3:
                continue
            name, room = self.geology.names[index][:200], box.adjusted(3, -2, -3, 2)
            flags = _CENTRED | Qt.TextFlag.TextWordWrap
            if not room.contains(painter.boundingRect(room, flags, name)):
                name = metrics.elidedText(
                    short_name(name), Qt.TextElideMode.ElideRight, int(room.width())
                )
            fill = QColor(*rock_colour(self.geology.hardness[index]))
            patch = painter.boundingRect(room, flags, name).adjusted(-3, 0, 3, 0)
            painter.fillRect(patch.intersected(box.adjusted(0, 1, 0, -1)), fill)
            painter.setPen(QColor("black" if fill.lightnessF() > 0.46 else "white"))
            painter.drawText(room, flags, name)

    def _paint_lithology(self, index: int, box: QRectF) -> None:
        if pattern := PATTERNS.get(self.geology.lithologies[index] or ""):
            left = self.area.left()
            strip = QRectF(left, box.top(), _TILE * _TILES, box.height())
            self.painter.fillRect(strip, QColor(pattern.colour))
            self.painter.setPen(QColor(pattern.ink))
            strokes = pattern.within(box.top() / _TILE, box.bottom() / _TILE, _TILES)
            self.painter.drawLines(
                [
                    QLineF(*(_TILE * each for each in stroke)).translated(left, 0)
                    for stroke in strokes
                ]
            )

    def _ys(self, depths: Floats) -> Floats:
        top, bottom = self.depths
        return self.area.top() + self.area.height() * (depths - top) / (bottom - top)
