"""The driller's page: the joined roadmap, how to follow it, and when to pull."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from engine.arrays import Floats
from engine.drilling.joining.rows import Row
from engine.drilling.schedule import Segment
from planner.errors import one_line
from planner.planning.joined import JoinedPlan
from planner.planning.result import HOUR, Plan, layer_name
from planner.units import Kind, display_unit, format_quantity
from planner.views.failures import failure_lines
from planner.views.roadmap import TRIP_REASONS
from planner.views.summary import interval
from planner.views.table import Column, Table
from planner.words import chance, counted, hours, significant

STRESSED = ("Diff. press.", "Weight", "Rotary")
_FAR_BEYOND = 10
"""So many times the planned hours, and the plan no longer says anything about the run."""
_TYPICAL = 0.05
"""A window leaves out the beds at its low end that take this share of the row's time."""


def title_block(plan: Plan, units: str) -> dict[str, str]:
    """An empty entry is left for a pen."""
    values = plan.project.values
    title, size = values.roadmap, display_unit(Kind.DIAMETER, units)
    bit = f"{values.bit.diameter / size.factor:.5g} {size.symbol}"
    return {
        "Well": title.well or plan.name,
        "Section": f"{title.section or bit}, {interval(plan, units)}",
        "Bit": title.bit or bit,
        "Motor": values.motor.name,
        "Revision": title.revision,
        "Author": title.author,
        "Date": title.date,
    }


def rule(found: JoinedPlan) -> str:
    problem, units = found.plan.problem, found.units
    rig = problem.rig
    limits = [f"{format_quantity(rig.max_weight_on_bit, Kind.WEIGHT, units)} on bit"]
    limits.append(_at_most(problem.pressure_limit[1], Kind.PRESSURE, units))
    for value, kind in ((rig.max_torque, Kind.TORQUE), (rig.max_rop, Kind.RATE)):
        if value < math.inf:
            limits.append(_at_most(value, kind, units))
    return (
        "Hold the differential pressure. If the rock differs from the plan, keep to the pressure "
        "and let weight and ROP follow. Average the target; the window is for swings. Never pass "
        f"{', '.join(limits)}, or a limit in the remarks."
    )


def joining_cost(found: JoinedPlan) -> str:
    plan, joined = found.plan, found.joined.schedule
    extra = joined.total_time / HOUR - plan.total_time_h
    cost = (
        f"{hours(extra)} ({100 * extra / plan.total_time_h:.1f} %)" if extra >= 0.05 else "nothing"
    )
    rows, segments = len(found.joined.rows), len(plan.segments)
    done = (
        f"Joining {segments:,} segments into {counted(rows, 'row')} with"
        if rows < segments
        else "Holding"
    )
    return (
        f"{done} round pressures costs {cost}. Drilled as written, this takes "
        f"{hours(joined.total_time / HOUR)} if no motor fails, and survival is "
        f"{chance(joined.survival, plan.asked)}."
    )


def drillers_table(found: JoinedPlan) -> Table:
    joined, units = found.joined, found.units
    parts = [joined.schedule.segments[row.first : row.end] for row in joined.rows]
    times = [np.array([each.time for each in part]) for part in parts]
    swings = [joined.swings[row.first : row.end] for row in joined.rows]
    weight, pressure = display_unit(Kind.WEIGHT, units), display_unit(Kind.PRESSURE, units)
    held = _floor(joined.pressures / pressure.factor, pressure.digits)
    weights = (
        np.array(
            [
                _quantile([each.weight_on_bit for each in part], time, 0.5)
                for part, time in zip(parts, times, strict=True)
            ]
        )
        / weight.factor
    )
    # A weight of a few units needs its tenths, and one of many does not.
    places = 0 if weights.min() >= 20 else 1
    targets = _floor(weights, places)

    def windows(
        column: int, factor: float, digits: int, middles: list[float], step: int
    ) -> list[str]:
        """Rounded inward to ``step`` decimal places, but never past the target."""
        lows = [
            _quantile(each[:, column], time, _TYPICAL)
            for each, time in zip(swings, times, strict=True)
        ]
        highs = [each[:, column + 2].max() for each in swings]
        low = np.minimum(-_floor(-np.array(lows) / factor, step), middles)
        high = np.maximum(_floor(np.array(highs) / factor, step), middles)
        return [f"{a:,.{digits}f}–{b:,.{digits}f}" for a, b in zip(low, high, strict=True)]

    rops = [
        sum(s.bottom - s.top for s in part) / sum((s.bottom - s.top) / s.rop for s in part)
        for part in parts
    ]
    rop = Column.of("ROP", rops, Kind.RATE, units)
    coarse = pressure.digits - (held.min() >= 10 ** (2 - pressure.digits))
    return Table(
        "For the driller",
        (
            Column("Run", [row.run + 1 for row in joined.rows], digits=0),
            Column.of("From", (part[0].top for part in parts), Kind.DEPTH, units),
            Column.of("To", (part[-1].bottom for part in parts), Kind.DEPTH, units),
            Column("Formation", [_formations(found.plan, row) for row in joined.rows]),
            Column("Diff. press.", held.tolist(), pressure.symbol, pressure.digits),
            Column(
                "Window",
                windows(1, pressure.factor, pressure.digits, held.tolist(), coarse),
                pressure.symbol,
            ),
            Column("Weight", targets.tolist(), weight.symbol, places),
            Column(
                "Window", windows(0, weight.factor, places, targets.tolist(), places), weight.symbol
            ),
            Column(
                "Rotary",
                [math.floor(60 * part[0].surface_speed + 1e-6) for part in parts],
                "rpm",
                0,
            ),
            replace(
                rop, values=[float(f"{each:.2g}") for each in rop.values], digits=0, extra_digits=2
            ),
            Column("Time", [each.sum() / HOUR for each in times], "h", 1),
            Column("Remarks", [" ".join(_remarks(found, row)) for row in joined.rows]),
        ),
    )


def with_orders(found: JoinedPlan) -> Table:
    """The table for a grid of cells, which has no room for lines across it."""
    table, lines = drillers_table(found), pull_lines(found)
    orders = [" ".join(lines.get(row, ())) or None for row in range(len(table))]
    return Table(table.title, (*table.columns, Column("When to pull", orders)))


def pull_lines(found: JoinedPlan) -> dict[int, list[str]]:
    """Each run's orders, by the row of the table at which it begins."""
    plan, joined = found.plan, found.joined
    runs, lines = [row.run for row in joined.rows], dict[int, list[str]]()
    for run in range(len(plan.runs)):
        row = min(int(np.searchsorted(runs, run)), len(runs) - 1)
        lines.setdefault(row, []).append(f"Run {run + 1}: {_orders(found, run)}")
    return lines


def _orders(found: JoinedPlan, number: int) -> str:
    plan, schedule = found.plan, found.joined.schedule
    run, segments = schedule.runs[number], [s for s in schedule.segments if s.run == number]
    depth = format_quantity(run.bottom, Kind.DEPTH, found.units)
    reason = plan.trips[number].reason if number < len(plan.trips) else None
    if not segments:
        return f"pull before drilling on, at {depth}, {TRIP_REASONS[reason or 'planned']}."
    planned = sum(each.time for each in segments) / HOUR
    where = (
        f"pull at {depth}, {TRIP_REASONS[reason]}" if reason else f"drill to the target at {depth}"
    )
    expected = f"{where}, in about {_whole_hours(planned)} on bottom."
    if plan.asked or reason == "motor":
        most = planned + (_spare_time(segments, run.worst_case_wear) / HOUR if plan.asked else 0.0)
        if most < 1.05 * planned:
            pull = "" if reason else "pull "
            return f"{where}, or {pull}after {hours(most)} on bottom if that comes first."
        latest = min(most, _FAR_BEYOND * planned)
        limit = _whole_hours(latest // 1 if latest > 20 else latest)
        return f"{expected} Pull after {limit} at the latest."
    likely = number + 1 in dict(failure_lines(plan, found.units))
    end = (
        "The motor may well fail first; run it until it does."
        if likely
        else "If it takes longer, drill on."
    )
    return f"{expected} {end}"


def _spare_time(segments: Sequence[Segment], worst_wear: float) -> float:
    """How much longer the poorest motor allowed for would last, at the run's hardest setting."""
    rate = max(each.wear.worst / each.time for each in segments)
    return max(1 - worst_wear, 0.0) / rate if rate > 0 else math.inf


def _whole_hours(value: float) -> str:
    return hours(value) if value < 20 else f"{significant(round(value), 3)} h"


def _formations(plan: Plan, row: Row) -> str:
    first, last = (plan.schedule.segments[at].layer for at in (row.first, row.end - 1))
    names = [layer_name(plan.problem, index) for index in (first, last)]
    return (
        names[0] if names[0] == names[1] else (" and " if last == first + 1 else " to ").join(names)
    )


def _remarks(found: JoinedPlan, row: Row) -> Iterator[str]:
    plan, units = found.plan, found.units
    segments, rig, limits = (
        plan.schedule.segments[row.first : row.end],
        plan.problem.rig,
        row.limits,
    )
    said = [plan.project.values.layers[each.layer].remark.strip() for each in segments]
    for at, text in enumerate(said):
        if text and (not at or text != said[at - 1]):
            depth = format_quantity(segments[at].top, Kind.DEPTH, units)
            text = one_line(text) + ("" if text[-1] in ".!?" else ".")
            yield text if len(set(said)) == 1 else f"From {depth}: {text}"
    if (
        0
        < limits.min_weight_on_bit
        >= found.joined.swings[row.first : row.end, 0].min() * (1 - 1e-6)
    ):
        yield f"At least {format_quantity(limits.min_weight_on_bit, Kind.WEIGHT, units)}."
    if limits.max_weight_on_bit < rig.max_weight_on_bit:
        yield f"At most {_at_most(limits.max_weight_on_bit, Kind.WEIGHT, units)}."
    if limits.max_rop < rig.max_rop:
        yield f"At most {_at_most(limits.max_rop, Kind.RATE, units)}."
    slid = sum((s.bottom - s.top) * plan.problem.layers[s.layer].slide_share for s in segments)
    if (share := slid / (segments[-1].bottom - segments[0].top)) >= 0.005:
        yield f"Slide {100 * share:.0f} %."
    capped: Counter[str] = Counter()
    for each in found.joined.schedule.segments[row.first : row.end]:
        capped[each.limited_by] += round(each.time)
    limit, seconds = capped.most_common(1)[0]
    if limit in ("weight", "torque", "ROP") and 2 * seconds > capped.total():
        yield f"Limited by {limit}."


def _at_most(si: float, kind: Kind, units: str) -> str:
    unit = display_unit(kind, units)
    return f"{float(_floor(np.array(si / unit.factor), unit.digits)):,.10g} {unit.symbol}"


def _quantile(values: ArrayLike, times: Floats, share: float) -> float:
    order = np.argsort(values)
    reached = times[order].cumsum()
    return float(np.asarray(values)[order][reached.searchsorted(share * reached[-1])])


def _floor(values: Floats, digits: int) -> Floats:
    return np.floor(values * 10.0**digits + 1e-6) / 10.0**digits
