"""Calibrating a project's layers on an offset well's rows, and writing the rocks back."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from engine.drilling.errors import LayerConflict, NoPlanError
from engine.drilling.offset import Assembly, Record
from engine.drilling.problem import DrillingProblem, Layer
from engine.drilling.rock_fit import HeldOut, RockFit, enough, fit_rock, hold_out, plausible
from engine.drilling.window import Windows
from engine.progress import Progress
from planner.errors import InputError
from planner.forms.rock_edits import (
    beside_description,
    parameter_table,
    read_rock,
)
from planner.planning.drilling import plan
from planner.project import Project, parse_project
from planner.project.document import Data

Outcome = Literal["calibrated", "no data", "too few rows", "implausible", "breaks a limit"]


@dataclass(frozen=True)
class LayerResult:
    """``fit``, ``held_out`` and ``table``, the rock as written, are for calibrated layers only."""

    index: int
    layer: Layer
    bottom: float
    rows: Record
    outcome: Outcome
    fit: RockFit | None = None
    held_out: HeldOut | None = None
    table: Data | None = None

    @property
    def name(self) -> str:
        return self.layer.name or f"layer {self.index + 1}"


def calibrate(
    problem: DrillingProblem, rows: Record, assembly: Assembly, units: str, progress: Progress
) -> list[LayerResult]:
    """One result for each layer. The last ends at the target, below which its rock is unknown."""
    tops = [layer.top for layer in problem.layers]
    bottoms = [*tops[1:], max(problem.target_depth, tops[-1])]
    starts = [*np.searchsorted(rows.depth, tops), np.searchsorted(rows.depth, bottoms[-1], "right")]
    results = []
    for index, layer in enumerate(problem.layers):
        progress("Calibrating the layers", index / len(tops))
        own = rows[starts[index] : starts[index + 1]]
        result = LayerResult(
            index, layer, bottoms[index], own, "too few rows" if len(own) else "no data"
        )
        results.append(_fitted(result, problem, assembly, units) if enough(own) else result)
    return results


def _fitted(
    result: LayerResult, problem: DrillingProblem, assembly: Assembly, units: str
) -> LayerResult:
    layer = result.layer
    fit = fit_rock(layer.rock, result.rows, assembly)
    if not plausible(fit.rock):
        return replace(result, outcome="implausible")
    table = {**parameter_table(fit.rock, units, 5), "basis": "calibrated"}
    if (written := read_rock(table)) is None:
        return replace(result, outcome="implausible")
    if not _drillable(problem, replace(layer, rock=written)) and _drillable(problem, layer):
        return replace(result, outcome="breaks a limit")
    held_out = hold_out(layer.rock, result.rows, assembly)
    return replace(result, outcome="calibrated", fit=fit, held_out=held_out, table=table)


def _drillable(problem: DrillingProblem, layer: Layer) -> bool:
    try:
        Windows.of(replace(problem, layers=(layer,)))
    except LayerConflict:
        return False
    return True


def calibrated_rocks(data: Data, results: Sequence[LayerResult]) -> dict[int, Data]:
    """By layer. Each keeps what its old rock said of the bit."""
    rocks = data.get("rocks", {})
    return {
        each.index: each.table | beside_description(rocks.get(each.layer.rock_name, {}))
        for each in results
        if each.table
    }


def check_plans(before: Project, after: Data, progress: Progress) -> list[str]:
    """Refuse rocks that take away the project's plan. Gives a note if it had none to lose."""
    if not (fault := _no_plan(parse_project(after), progress)):
        return []
    if _no_plan(before, progress):
        return [f"The project had no plan before the calibration, and still has none. {fault}"]
    advice = "Check the units, --motor and --diameter."
    raise InputError.at((), f"the calibrated rocks cannot be used. {fault} {advice}")


def _no_plan(project: Project, progress: Progress) -> str:
    try:
        plan(project, progress=lambda _, share: progress("Checking that the project plans", share))
    except NoPlanError as error:
        return str(error)
    return ""
