"""The figures with which every account of a plan begins."""

import math
from collections import Counter

from engine.drilling.schedule import Reason
from planner.result import Plan
from planner.units import Kind, display_unit, format_quantity
from planner.views.table import Figure
from planner.views.words import chance, counted, hours, listed, share


def summary(plan: Plan, units: str) -> list[Figure]:
    parts = [f"{hours(plan.drilling_time_h)} drilling", f"{hours(plan.trip_time_h)} tripping"]
    if plan.connection_time_h:
        parts.append(f"{hours(plan.connection_time_h)} connections")
    figures = [
        Figure("Total time", hours(plan.total_time_h), ", ".join(parts)),
        _trips(plan, units),
        Figure(
            "Survival",
            chance(plan.survival),
            f"chance that every motor lasts; {share(plan.confidence)} asked, {plan.method}",
        ),
        _saving(plan),
    ]
    if plan.cost is not None:
        saved = f"; {plan.cost_saved:z,.0f} saved" if plan.cost_saved else ""
        figures.append(
            Figure("Cost", f"{plan.cost:,.0f}", f"at {plan.project.day_rate:,.0f} a day{saved}")
        )
    return [*figures, _proof(plan)]


def interval(plan: Plan, units: str) -> str:
    """``2,100 to 10,400 ft``."""
    top = display_unit(Kind.DEPTH, units).number(plan.problem.start_depth)
    return f"{top} to {format_quantity(plan.problem.target_depth, Kind.DEPTH, units)}"


def what_ifs(plan: Plan, reference: Plan | None, pin_cost: float | None) -> list[str]:
    """How the plan compares with one kept earlier, and with having no planned trips."""
    found = []
    if reference:
        change = plan.total_time_h - reference.total_time_h
        other = f"{hours(reference.total_time_h)}, survival {chance(reference.survival)}"
        found.append(f"{change:+z,.1f} h against the reference ({other})")
    if pin_cost is not None:
        found.append(f"Pinned trips cost {hours(pin_cost)}")
    return found


def _trips(plan: Plan, units: str) -> Figure:
    depth, reasons = display_unit(Kind.DEPTH, units), Counter(trip.reason for trip in plan.trips)
    note = "one motor"
    if "bit" in reasons:
        words: dict[Reason, str] = {
            "bit": "for the bit",
            "motor": "for the motor",
            "planned": "planned",
        }
        note = listed([f"{reasons[each]} {why}" for each, why in words.items() if reasons[each]])
    elif reasons:
        depths = listed([depth.number(trip.depth_m) for trip in plan.trips])
        note = f"at {depths}{f' {depth.symbol}' * (len(plan.trips) <= 4)}"
    return Figure("Trips", str(len(plan.trips)), note)


def _saving(plan: Plan) -> Figure:
    label, baseline = "Time saved", plan.baseline
    if baseline is None or plan.time_saved_h is None or plan.flat_out_time_h is None:
        return Figure(label, "not known", "flat-out would take too many trips to plan")
    if plan.strategy == "flat-out":
        return Figure(label, hours(0), "this is the flat-out baseline")
    other = f"{hours(plan.flat_out_time_h)}, {counted(len(baseline.trips), 'trip')}"
    note = f"against flat-out: {other}, survival {chance(baseline.survival)}"
    return Figure(label, hours(plan.time_saved_h), note)


def _proof(plan: Plan) -> Figure:
    label, bound = "Proven within", plan.lower_bound_h
    if bound is None:
        return Figure(label, "no proof", f"the {plan.strategy} strategy gives no lower bound")
    gap = math.ceil(1e4 * (1 - bound / plan.total_time_h) - 1e-6) / 100
    rivals = "under this method"
    if plan.method == "calibrated":
        rivals = "with this trip count and margin"
    least = hours(math.floor(10 * bound) / 10)
    return Figure(label, f"{gap:z.2f} %", f"no plan {rivals} beats {least}")
