"""A plan as a well log: tracks side by side on one depth axis."""

from dataclasses import dataclass, field
from itertools import zip_longest

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QLineF, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from engine.arrays import Floats
from gui.plots.chart import NumberAxis, pen
from gui.plots.curves import TrackCurves
from gui.widgets.theme import faded, theme
from planner.views.tracks import Track, rock_colour
from planner.views.well_log import LAYERS

_HEADER = 38
_EMPTY_TRACKS = 2
"""Enough to carry the labels of trips and the target before there is a plan."""
_CENTRED, _MIDDLE = Qt.AlignmentFlag.AlignCenter, Qt.AlignmentFlag.AlignVCenter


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


class Tracks(pg.GraphicsLayoutWidget):
    """pyqtgraph draws the curves. What crosses tracks, and all users' text, is painted on top."""

    def __init__(self) -> None:
        super().__init__()
        self.geology = Geology()
        self.tracks: tuple[Track, ...] = ()
        self.reference: tuple[Track, ...] = ()
        self.trips: dict[float, str] = {}
        """What each trip that is not pinned is called, by its depth."""
        self.highlights: list[tuple[float, float]] = []
        self.crosshair: float | None = None
        self.stale = False
        self.depth_range = (0.0, 1.0)
        self.ci.setContentsMargins(2, _HEADER, 8, 6)
        self.ci.setSpacing(7)
        self.plots = [self._add_plot(0)]
        self._curves: list[TrackCurves] = []
        self.setAccessibleName("Tracks of the plan against depth")
        theme.changed.connect(self.redraw)
        self.redraw()

    def _add_plot(self, column: int) -> pg.PlotItem:
        plot = self.addPlot(0, column, axisItems={"left": NumberAxis("left")}, enableMenu=False)
        plot.hideAxis("bottom")
        plot.showAxis("left", not column)
        if not column:
            plot.getAxis("left").setWidth(48)
        plot.invertY()
        plot.hideButtons()
        plot.disableAutoRange()
        self.ci.layout.setColumnStretchFactor(column, 10 if column else 14)
        self.ci.layout.setColumnPreferredWidth(column, 1)
        return plot

    def _match_tracks(self) -> None:
        """One plot for each track. While there is no plan, the last one's plots stay, empty."""
        count = len(self.tracks) or len(self._curves) or _EMPTY_TRACKS
        while len(self._curves) > count:
            self._curves.pop()
            self.ci.layout.setColumnStretchFactor(len(self.plots) - 1, 0)
            self.ci.layout.setColumnPreferredWidth(len(self.plots) - 1, 0)
            self.ci.removeItem(plot := self.plots.pop())
            plot.deleteLater()
        while len(self._curves) < count:
            self.plots.append(self._add_plot(len(self.plots)))
            self.plots[-1].setYRange(*self.depth_range, padding=0)
            self._curves.append(TrackCurves(self.plots[-1]))

    def area(self, column: int) -> QRectF:
        return (
            self.plots[column].getViewBox().mapRectToScene(self.plots[column].getViewBox().rect())
        )

    def y_of(self, depth: float) -> float:
        area, (top, bottom) = self.area(0), self.depth_range
        return area.top() + area.height() * (depth - top) / (bottom - top)

    def depth_at(self, y: float) -> float:
        area, (top, bottom) = self.area(0), self.depth_range
        return top + (bottom - top) * (y - area.top()) / max(area.height(), 1)

    def show_depths(self, top: float, bottom: float) -> None:
        self.depth_range = (top, bottom)
        for plot in self.plots:
            plot.setYRange(top, bottom, padding=0)
        self.viewport().update()

    def redraw(self) -> None:
        self._match_tracks()
        self.setBackground(theme.colours.base)
        self.plots[0].getAxis("left").recolour()
        for plot in self.plots:
            plot.getViewBox().setBorder(pen("rule"))
        others = {track.axis.label: track for track in self.reference}
        for curves, track in zip_longest(self._curves, self.tracks):
            curves.draw(track, track and others.get(track.axis.label))
        self.viewport().update()

    def drawForeground(self, painter: QPainter, rect: QRectF | QRect) -> None:
        colours, geology = theme.colours, self.geology
        whole = self.area(0).united(self.area(len(self.plots) - 1))
        curves = self.area(1).united(self.area(len(self.plots) - 1))
        painter.setFont(self.font())
        self._paint_headers(painter)
        painter.setClipRect(whole)
        named = self._paint_layers(painter, curves)
        self._paint_log(painter)
        if self.stale:
            painter.fillRect(curves, faded(colours.base, 0.6))
        for top, bottom in self.highlights:
            y = self.y_of(top)
            strip = QRectF(whole.left(), y, whole.width(), max(self.y_of(bottom) - y, 2))
            painter.fillRect(strip, faded(colours.plan, 0.2))
        if self.crosshair is not None:
            painter.setPen(pen("muted"))
            y = self.y_of(self.crosshair)
            painter.drawLine(QLineF(whole.left(), y, whole.right(), y))
        labelled = -np.inf
        for depth in sorted({*self.trips, *geology.pins}):
            pinned, y = depth in geology.pins, self.y_of(depth)
            painter.setPen(pen("trip", 2, dashed=not pinned))
            painter.drawLine(QLineF(whole.left(), y, whole.right(), y))
            if y - labelled > 18:
                name, labelled = "Pinned" if pinned else self.trips[depth], y
                self._tag(painter, f"{name} {depth:,.0f} {geology.unit}", y, colours.trip)
        if geology.names:
            y = self.y_of(geology.target)
            painter.setPen(pen("text", 2))
            painter.drawLine(QLineF(whole.left(), y, whole.right(), y))
            self._tag(painter, f"Target {geology.target:,.0f} {geology.unit}", y, colours.text)
        self._paint_names(painter, named)
        painter.setClipping(False)

    def _paint_headers(self, painter: QPainter) -> None:
        """As on a paper log, each track's scale is given by its two ends."""
        headings = [("Depth", self.geology.unit), LAYERS]
        if log := self.geology.log:
            headings[1] = ("Layers and strength", f"0 to {log.axis.text(log.reach)}")
        headings += [(track.axis.label, track.axis.unit) for track in self.tracks]
        areas = [self.area(column) for column in range(len(headings) - 1)]
        areas.insert(0, QRectF(0, 0, areas[0].left(), 0))
        for column, ((label, unit), area) in enumerate(zip(headings, areas, strict=True)):
            box = QRectF(area.left() - 3, 3, area.width() + 6, 17)
            painter.setPen(pen("text"))
            painter.drawText(box, _CENTRED, self._elided(label, box.width()))
            box.adjust(4, 17, -4, 17)
            painter.setPen(pen("muted"))
            painter.drawText(box, _CENTRED, self._elided(unit, box.width()))
            if column >= 2:
                scale = f"{self._curves[column - 2].scale:,g}"
                painter.drawText(box, Qt.AlignmentFlag.AlignLeft | _MIDDLE, "0")
                painter.drawText(box, Qt.AlignmentFlag.AlignRight | _MIDDLE, scale)
                painter.setPen(pg.mkPen(faded(theme.colours.muted, 0.14)))
                for quarter in (1, 2, 3):
                    x = round(area.left() + quarter * area.width() / 4)
                    painter.drawLine(QLineF(x, area.top(), x, area.bottom()))

    def _paint_layers(self, painter: QPainter, curves: QRectF) -> dict[int, QRectF]:
        """Returns the layers that have room for their names."""
        geology, area, named = self.geology, self.area(0), {}
        depths = np.clip([*geology.tops, np.inf], geology.start, geology.target)
        top, bottom = self.depth_range
        ys = area.top() + area.height() * (depths - top) / (bottom - top)
        ys = np.clip(ys, area.top() - 1, area.bottom() + 1)
        line, edges, hard = (
            self.fontMetrics().height(),
            ys.round().tolist(),
            geology.hardness.tolist(),
        )
        # Layers that share a row of pixels are painted once.
        for index in np.flatnonzero(np.diff(ys.round())).tolist():
            box = QRectF(area.left(), edges[index], area.width(), 0)
            box.setBottom(edges[index + 1])
            fill = QColor(*rock_colour(hard[index]))
            painter.fillRect(box, fill)
            if box.height() >= 6:
                painter.setPen(pg.mkPen(fill.darker(160)))
                painter.drawLine(box.topLeft(), box.topRight())
                painter.setPen(pg.mkPen(faded(theme.colours.muted, 0.18)))
                painter.drawLine(QLineF(curves.left(), box.top(), curves.right(), box.top()))
            if box.height() >= line - 3:
                named[index] = box
        return named

    def _paint_log(self, painter: QPainter) -> None:
        if log := self.geology.log:
            area, (top, bottom) = self.area(0), self.depth_range
            xs = area.left() + area.width() * log.values / log.reach
            ys = area.top() + area.height() * (log.depths - top) / (bottom - top)
            painter.setPen(pg.mkPen(faded("#10243a", 0.6)))
            painter.drawPath(pg.arrayToQPath(xs, ys, connect="finite"))

    def _paint_names(self, painter: QPainter, named: dict[int, QRectF]) -> None:
        """Each on its own patch of rock, so that a trip passes behind it."""
        for index, box in named.items():
            fill = QColor(*rock_colour(self.geology.hardness[index]))
            name = self._elided(self.geology.names[index], box.width() - 8)
            patch = painter.boundingRect(box, _CENTRED, name).adjusted(-3, 0, 3, 0)
            painter.fillRect(patch.intersected(box.adjusted(0, 1, 0, -1)), fill)
            painter.setPen(QColor("black" if fill.lightnessF() > 0.46 else "white"))
            painter.drawText(box.adjusted(0, -2, 0, 2), _CENTRED, name)

    def _tag(self, painter: QPainter, text: str, y: float, colour: str) -> None:
        """A label on a line, in the rotary track, whose curve keeps to the right."""
        metrics = self.fontMetrics()
        box = QRectF(0, 0, metrics.horizontalAdvance(text) + 10, metrics.height())
        box.moveTopLeft(QPointF(self.area(2).left() - 6, y - box.height() / 2))
        box.moveTop(max(box.top(), min(self.area(2).top(), y)))
        painter.fillRect(box, QColor(colour))
        painter.setPen(pen("base"))
        painter.drawText(box, _CENTRED, text)

    def _elided(self, text: str, width: float) -> str:
        return self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, int(width))
