"""Everything that an export says about a drilling or production plan."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from engine.production.market import Market
from planner.process import one_thread
from planner.production.result import ProductionPlan
from planner.result import Plan
from planner.views import production_charts
from planner.views.assumptions import assumptions, production_assumptions
from planner.views.chart import Chart
from planner.views.production import periods, production_summary
from planner.views.roadmap import roadmap, runs, trip_lines
from planner.views.summary import interval, summary
from planner.views.table import Column, Figure, Table
from planner.views.tracks import time_depth
from planner.views.well_log import WellLog, well_log
from planner.views.words import chance, counted

_DRAWS = 20_000
_NUMBER = re.compile(r"(-?\d[\d,]*(?:\.\d+)?) ?(.*)")


@dataclass(frozen=True)
class Listing:
    """A table for print. ``breaks`` are lines across it, by the row that they come before."""

    table: Table
    breaks: Mapping[int, Sequence[str]] = field(default_factory=dict)
    stressed: tuple[str, ...] = ()
    """The labels of the columns that the reader acts on."""


@dataclass(frozen=True)
class Report:
    """``listings`` are for print, ``sheets`` for a workbook, and ``flat`` stands on its own."""

    title: str
    subtitle: str
    figures: Sequence[Figure]
    assurance: Figure
    """The chance that the plan holds, which no export goes without."""
    warnings: Sequence[str]
    log: WellLog | None
    charts: Sequence[Chart]
    listings: Sequence[Listing]
    sheets: Sequence[Table]
    flat: Table
    assumptions: Table

    def workbook_tables(self) -> list[Table]:
        heads = [("Name", self.title, "", self.subtitle)]
        rows = heads + [(each.label, *_number(each.value), each.note) for each in self.figures]
        labels, values, units, notes = zip(*rows, strict=True)
        columns = (
            Column("Figure", labels),
            Column("Value", values, digits=0, extra_digits=12),
            Column("Unit", units),
            Column("Note", notes),
        )
        warnings = Table("Warnings", (Column("Warning", self.warnings or ["None."]),))
        return [*self.sheets, Table("Summary", columns), warnings, self.assumptions]


@one_thread()
def report(result: Plan | ProductionPlan, units: str) -> Report:
    return _drilling(result, units) if isinstance(result, Plan) else _production(result)


def _drilling(plan: Plan, units: str) -> Report:
    table, by_run, figures = roadmap(plan, units), runs(plan, units), summary(plan, units)
    breaks: dict[int, list[str]] = {}
    waits: list[float | None] = [None] * len(table)
    reasons: list[str | None] = [None] * len(table)
    for trip, (row, text) in zip(plan.trips, trip_lines(plan, units), strict=True):
        breaks.setdefault(row, []).append(text)
        waits[row] = (waits[row] or 0.0) + trip.time_h
        reasons[row] = trip.reason
    flat = _with(
        table,
        Column("Trip before", waits, "h", 1),
        _chances("Plan survival", [plan.survival] * len(table)),
        Column("Trip for", reasons),
    )
    survivals = _chances("Survival", [run.survival for run in plan.runs])
    counts = tuple(survivals if each.label == "Survival" else each for each in by_run.columns)
    return Report(
        title=plan.name,
        subtitle=f"Drilling roadmap, {interval(plan, units)}",
        figures=figures,
        assurance=next(each for each in figures if each.label == "Survival"),
        warnings=plan.warnings,
        log=well_log(plan, units),
        charts=[replace(time_depth(plan, units), title="Time against depth")],
        listings=[
            Listing(
                replace(table.without("Run"), title="Parameters by formation"),
                breaks,
                ("Weight", "Rotary", "Diff. press."),
            ),
            Listing(by_run),
        ],
        sheets=[flat, replace(by_run, columns=counts)],
        flat=flat,
        assumptions=assumptions(plan, units),
    )


def _production(plan: ProductionPlan) -> Report:
    table, figures = periods(plan), production_summary(plan)
    promise, assurance = figures[:2]
    charts = [production_charts.price_chart(plan)]
    if any(plan.amounts):
        draws = Market(plan.problem).sample_profits(np.array(plan.amounts), _DRAWS)
        charts += [production_charts.amounts_chart(plan)]
        charts += [production_charts.profit_chart(plan, draws)]
    profit = [_number(promise.value)[0]] * len(table)
    flat = _with(
        table,
        Column(f"Total {promise.label.lower()}", profit, digits=0, extra_digits=12),
        _chances(assurance.label, [plan.feasibility] * len(table)),
    )
    return Report(
        title=plan.name,
        subtitle=f"Production plan, {counted(len(table), 'period')}",
        figures=figures,
        assurance=assurance,
        warnings=plan.warnings,
        log=None,
        charts=charts,
        listings=[Listing(table, stressed=("Amount",))],
        sheets=[flat],
        flat=flat,
        assumptions=production_assumptions(plan),
    )


def _with(table: Table, *columns: Column) -> Table:
    return Table(table.title, (*table.columns, *columns))


def _chances(label: str, values: Sequence[float]) -> Column:
    return Column(label, [_number(chance(value))[0] for value in values], "%", 1, 2)


def _number(shown: str) -> tuple[float | str, str]:
    """A figure's number and unit, as it was rounded to be shown, or its words if it has none."""
    found = _NUMBER.search(shown)
    return (float(found[1].replace(",", "")), found[2]) if found else (shown, "")
