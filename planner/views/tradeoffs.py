"""Sweeps and the comparison of strategies."""

import math
from collections.abc import Sequence

import numpy as np

from planner.tradeoffs import Point, Trial, Variable, extra_trips
from planner.units import Kind, display_unit
from planner.views.chart import Axis, Chart, Role, Series
from planner.views.table import Column, Table
from planner.views.words import counted


def place(variable: Variable, confidence: float, depth: float, units: str) -> float:
    """Where a plan lies along a sweep, in the units shown."""
    if variable == "confidence":
        return round(100 * confidence, 4)
    return depth / display_unit(Kind.DEPTH, units).factor


def sweep_table(variable: Variable, points: Sequence[Point], units: str) -> Table:
    axis, notes = _axis(variable, units), []
    for point, extra in zip(points, extra_trips(points), strict=True):
        change = (
            f"{counted(abs(extra), 'trip')} {'more' if extra > 0 else 'fewer'}" if extra else ""
        )
        notes.append("no plan" if point.no_plan else change)
    places = _places(variable, points, units).tolist()
    first = Column(axis.label, places, axis.unit, axis.digits, 3 * (variable == "confidence"))
    times = (_hours("Drilling", points, "drilling"), _hours("Tripping", points, "trip"))
    title = f"Time against {axis.label.lower()}"
    return Table(title, (first, *times, *_outcomes(points), Column("Note", notes)))


def sweep_chart(
    variable: Variable,
    points: Sequence[Point],
    units: str,
    now: tuple[float, float] | None = None,
    span: tuple[float, float] | None = None,
) -> Chart:
    """``now`` is the current plan's place and total. ``span`` holds the axis as points arrive."""
    x, extra = _places(variable, points, units), np.array(extra_trips(points))
    totals = np.array([point.total_time_h for point in points], dtype=float)
    parts: list[tuple[str, str, Role]] = [
        ("Drilling", "drilling", "second"),
        ("Tripping", "trip", "trip"),
    ]
    series = [
        Series(label, x, np.array(_hours(label, points, part).values, dtype=float), "dashed", role)
        for label, part, role in parts
    ]
    solved, between = np.isfinite(totals), (x[1:] + x[:-1]) / 2
    series += [Series("Total", x, totals), Series("", x[solved], totals[solved], "points")]
    rising = extra[1:] * np.sign(np.diff(x))
    for label, changed in (("Another trip", rising > 0), ("A trip fewer", rising < 0)):
        if changed.any():
            role: Role = "muted" if label == "Another trip" else "second"
            series.append(Series(label, between[changed], between[changed], "upright", role))
    if not solved.all():
        series.append(Series("No plan", x[~solved], np.zeros((~solved).sum()), "rings", "limit"))
    if now:
        series.append(Series("This plan", np.array(now[:1]), np.array(now[1:]), "rings", "text"))
    if span:
        series.append(Series("", np.array(span), np.full(2, np.nan)))
    lowest = min((point.survival for point in points if point.survival is not None), default=None)
    title = "" if lowest is None or span else f"Survival at least {_percent(lowest):g} %"
    return Chart(title, _axis(variable, units), Axis("Time", "h", from_zero=True), tuple(series))


def comparison_table(trials: Sequence[Trial]) -> Table:
    points = [trial.point for trial in trials]
    best = min((point.total_time_h for point in points if point.total_time_h), default=0.0)
    slower = [point.total_time_h and point.total_time_h - best for point in points]
    return Table(
        "Strategies",
        (
            Column("Strategy", [trial.strategy for trial in trials]),
            *_outcomes(points),
            Column("Over the best", slower, "h", 1),
            Column("Solve time", [None if t.point.no_plan else t.seconds for t in trials], "s", 2),
            Column("Note", [point.no_plan or "" for point in points]),
        ),
    )


def _axis(variable: Variable, units: str) -> Axis:
    if variable == "confidence":
        return Axis("Confidence", "%")
    return Axis.of("Target depth", Kind.DEPTH, units)


def _places(variable: Variable, points: Sequence[Point], units: str) -> np.ndarray:
    return np.array([place(variable, p.confidence, p.target_depth_m, units) for p in points])


def _hours(label: str, points: Sequence[Point], part: str) -> Column:
    return Column(label, [getattr(point, f"{part}_time_h") for point in points], "h", 1)


def _outcomes(points: Sequence[Point]) -> tuple[Column, ...]:
    survivals = [None if p.survival is None else _percent(p.survival) for p in points]
    return (
        _hours("Total", points, "total"),
        Column("Trips", [point.trips for point in points], digits=0),
        Column("Survival", survivals, "%", 1, 1),
    )


def _percent(chance: float) -> float:
    """Rounded down, and never to certainty."""
    scale = 10 if chance < 0.999 else 100
    return min(math.floor(100 * scale * chance + 1e-9) / scale, 99.99)
