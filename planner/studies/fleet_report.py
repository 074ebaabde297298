"""The fleets of the survival study, summarised."""

import textwrap
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from planner.studies.fleets import FleetTrial
from planner.studies.survival import RISK
from planner.studies.survival_report import Survival, percent, survival_columns
from planner.views.table import Column, Table
from planner.views.text import WIDTH, paragraphs, table_lines, title_lines
from planner.words import share

LEGEND = (
    "Each fleet is a record of runs, most of them pulled with the motor still good. True is the "
    "mean survival on the known curve, +/- one standard error, and <90 % the share of fleets below "
    "90 %. Life error is the median miss of the fitted median life, at the runs' median pressure."
)
_SUBSETS: tuple[Callable[[FleetTrial], str], ...] = (
    lambda trial: "all",
    lambda trial: trial.case.law,
    lambda trial: f"{trial.case.law} {trial.case.scatter:.1f}",
)


@dataclass(frozen=True)
class FleetSummary:
    group: str
    runs: int
    subset: str
    """all, a law of scatter, or a law with an amount of scatter."""
    fleets: int
    failing: float
    survival: Survival
    life_error: float
    motors: float
    """The mean number in a plan."""


def summaries(trials: Sequence[FleetTrial]) -> Iterator[FleetSummary]:
    planned = [trial for trial in trials if trial.plan]
    for key in dict.fromkeys((trial.case.group, trial.runs) for trial in planned):
        fleets = [trial for trial in planned if (trial.case.group, trial.runs) == key]
        for label in _SUBSETS:
            for subset in dict.fromkeys(map(label, fleets)):
                rows = [trial for trial in fleets if label(trial) == subset]
                plans = [trial.plan for trial in rows if trial.plan]
                yield FleetSummary(
                    *key,
                    subset,
                    len(rows),
                    float(np.mean([trial.failures / trial.runs for trial in rows])),
                    Survival.of(plans),
                    float(np.median([abs(trial.life_ratio - 1) for trial in rows])),
                    float(np.mean([plan.runs for plan in plans])),
                )


def fleet_result(trials: Sequence[FleetTrial]) -> dict[str, Any]:
    """The fleets' part of the JSON result."""
    return {
        "fleets_without_a_plan": sum(trial.plan is None for trial in trials),
        "fleet_summaries": [asdict(summary) for summary in summaries(trials)],
        "fleets": [asdict(trial) for trial in trials],
    }


def fleet_text(trials: Sequence[FleetTrial], seed: int) -> str:
    blocks: dict[str, list[FleetSummary]] = {}
    for summary in summaries(trials):
        title = f"{summary.group.capitalize()} curves, {summary.runs} runs"
        blocks.setdefault(title, []).append(summary)
    notes = LEGEND
    if missing := sum(trial.plan is None for trial in trials):
        notes += f" Left out for want of a plan: {missing} of {len(trials)} fleets."
    title = f"Survival of plans for {share(RISK.confidence)} on illustrative fleets (seed {seed})"
    tables = (table_lines(_table(title, rows)) for title, rows in blocks.items())
    return paragraphs(title_lines(title), *tables, textwrap.wrap(notes, WIDTH))


def _table(title: str, rows: Sequence[FleetSummary]) -> Table:
    columns = (
        Column("Motors", [row.subset for row in rows]),
        Column("Fleets", [row.fleets for row in rows], digits=0),
        percent("Failing", [row.failing for row in rows], 0),
        *survival_columns("True", [row.survival for row in rows]),
        percent("Lowest", [row.survival.lowest for row in rows]),
        percent("Life error", [row.life_error for row in rows], 0),
        Column("Runs planned", [row.motors for row in rows], digits=1),
    )
    return Table(title, columns)
