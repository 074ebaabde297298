"""Draws a `WellLog`: layers and tracks side by side on one depth scale."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from planner.reports.figure import COLOURS
from planner.reports.lettering import GREY, INK, RULE, TRIP_INK, wrapped
from planner.views.tracks import Track, full_scale
from planner.views.well_log import KEYS, LAYERS, WellLog

Box = tuple[float, float, float, float]
"""Left, bottom, width and height, in pt."""

_SIZE, _MARGIN, _HEAD, _FOOT, _GAP = 7, 46, 25, 20, 7
_LOOKS: dict[str, dict[str, Any]] = {
    "values": {"color": COLOURS["plan"], "linewidth": 1.3},
    "offset": {"color": COLOURS["muted"], "linewidth": 0.6},
    "limit": {"color": COLOURS["limit"], "linewidth": 0.9, "linestyle": "--"},
    "band": {"color": COLOURS["plan"], "alpha": 0.25},
    "worst": {"color": COLOURS["second"], "linewidth": 0.8},
    "trip": {"color": TRIP_INK, "linewidth": 1.1, "linestyle": (0, (5, 2))},
}


def axes_at(figure: Figure, box: Box) -> Axes:
    across, up = 72 * figure.get_size_inches()
    return figure.add_axes((box[0] / across, box[1] / up, box[2] / across, box[3] / up))


def draw_log(log: WellLog, figure: Figure, box: Box) -> None:
    left, bottom = box[0] + _MARGIN, box[1] + _FOOT
    width, height = box[2] - _MARGIN - 1, box[3] - _FOOT - _HEAD
    first, step = 0.2 * width, 0.8 * width / len(log.tracks)
    top, end = log.beds[0].top, log.beds[-1].bottom
    found = MaxNLocator(10, steps=[1, 2, 2.5, 5, 10]).tick_values(top, end)
    ticks = [tick for tick in found if top <= tick <= end]
    layers = axes_at(figure, (left, bottom, first, height))
    panels = [
        axes_at(figure, (left + first + place * step + _GAP, bottom, step - _GAP, height))
        for place in range(len(log.tracks))
    ]
    for axes in (layers, *panels):
        axes.set(xlim=(0, 1), ylim=(end, top), xticks=[], yticks=[])
        axes.spines[:].set(color=RULE, linewidth=0.6, zorder=1)
        for depth, _ in log.trips:
            axes.axhline(depth, clip_on=False, zorder=2.5, **_LOOKS["trip"])
    layers.set_yticks(ticks, [f"{tick:z,.8g}" for tick in ticks])
    layers.tick_params(labelsize=_SIZE, length=2, pad=2, color=GREY)
    layers.set_ylabel(log.depth.heading, fontsize=8, labelpad=3)
    scale = height / (end - top)
    _layers(log, layers, first, scale)
    for axes, track in zip(panels, log.tracks, strict=True):
        _track(track, axes, ticks)
    _trip_labels(log, panels[1], scale)
    looks: dict[str, dict[str, Any]] = _LOOKS | {"band": _LOOKS["band"] | {"linewidth": 6}}
    drawn = {"trip": bool(log.trips), "worst": any(each.worst is not None for each in log.tracks)}
    drawn["offset"] = any(each.offset for each in log.tracks)
    keys = [key for key in KEYS if drawn.get(key, True)]
    panels[-1].legend(
        [Line2D([], [], solid_capstyle="butt", **looks[key]) for key in keys],
        [KEYS[key] for key in keys],
        loc="upper right",
        bbox_to_anchor=(1, 0),
        ncols=len(keys),
        fontsize=_SIZE,
        frameon=False,
        borderaxespad=0.4,
    )


def _heading(axes: Axes, label: str, *scale: str) -> None:
    """The label, and below it the left, middle and right of the scale."""
    place: dict[str, Any] = {"xycoords": "axes fraction", "textcoords": "offset points"}
    axes.annotate(label, (0.5, 1), (0, 14), ha="center", size=7.5, weight="bold", c=INK, **place)
    for text, x, side in zip(scale, (0, 0.5, 1), ("left", "center", "right"), strict=True):
        axes.annotate(text, (x, 1), (0, 4), ha=side, size=6.5, color=GREY, **place)


def _layers(log: WellLog, axes: Axes, width: float, scale: float) -> None:
    _heading(axes, LAYERS[0], "", LAYERS[1], "")
    colours = np.array([bed.colour for bed in log.beds]) / 255
    shapes = [[(0, b.top), (1, b.top), (1, b.bottom), (0, b.bottom)] for b in log.beds]
    axes.add_collection(PolyCollection(shapes, color=colours, linewidth=0.2), autolim=False)
    for bed, colour in zip(log.beds, colours, strict=True):
        room = (bed.bottom - bed.top) * scale
        if room >= 3:
            axes.axhline(bed.top, color=INK, alpha=0.5, linewidth=0.3)
        if room >= _SIZE:
            lines = wrapped(bed.name, width - 6, _SIZE, 2 if room > 2.6 * _SIZE else 1)
            axes.text(
                0.5,
                (bed.top + bed.bottom) / 2,
                "\n".join(lines),
                ha="center",
                va="center",
                size=_SIZE,
                color="black" if colour.mean() > 0.47 else "white",
                bbox={"facecolor": colour, "linewidth": 0, "pad": 0},
                parse_math=False,
            )


def _track(track: Track, axes: Axes, ticks: list[float]) -> None:
    end = full_scale(track.reach)
    axes.set_xlim(0, end)
    _heading(axes, track.axis.label, "0", track.axis.unit, f"{end:,.6g}")
    grid: dict[str, Any] = {"color": "#e4e7ea", "linewidth": 0.5, "zorder": 0}
    axes.vlines(end * np.array([0.25, 0.5, 0.75]), *axes.get_ylim(), **grid)
    axes.hlines(ticks, 0, end, **grid)
    if track.offset:
        axes.plot(*track.offset, **_LOOKS["offset"])
    if track.band:
        axes.fill_betweenx(track.depths, *track.band, linewidth=0, **_LOOKS["band"])
    if track.worst is not None:
        axes.plot(track.worst, track.depths, **_LOOKS["worst"])
    if track.limit:
        axes.axvline(track.limit, **_LOOKS["limit"])
    (line,) = axes.plot(track.values, track.depths, **_LOOKS["values"])
    if len(track.depths) > 200 and not track.band:
        line.set_linewidth(0.5)


def _trip_labels(log: WellLog, axes: Axes, scale: float) -> None:
    """Each trip is named, unless its label would touch the one above."""
    last, first = -np.inf, log.beds[0].top
    for depth, label in log.trips:
        place = max(depth, first + 6 / scale)
        if (place - last) * scale >= 12:
            last = place
            box = {"facecolor": TRIP_INK, "linewidth": 0, "pad": 2}
            axes.text(0, place, label, size=6.5, color="white", va="center", bbox=box)
