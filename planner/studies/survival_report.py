"""The survival study's trials, summarised as text or JSON."""

import math
import textwrap
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from planner.studies.survival import RISK, Outcome, Trial
from planner.views.table import Column, Table
from planner.views.text import WIDTH, paragraphs, table_lines, title_lines
from planner.words import share

POOR = 0.9
"""A plan that truly survives less often than this counts as let down by its tests."""

LEGEND = (
    "True is the mean survival on the known curve, +/- one standard error, and <90 % the share of "
    "sets below 90 %. Bare is the same fit without its allowance for few tests. Time is the mean "
    "plan. Allowance is the hours it takes over the bare plan, and Unknown the hours over the plan "
    "made with the curve and scatter known."
)


@dataclass(frozen=True)
class Survival:
    """True survival over sets of tests. One set alone has no standard error."""

    mean: float
    standard_error: float | None
    median: float
    lowest: float
    share_under_90: float

    @classmethod
    def of(cls, plans: Sequence[Outcome]) -> "Survival":
        values = np.array([plan.survival for plan in plans])
        error = float(values.std(ddof=1)) / math.sqrt(len(values)) if len(values) > 1 else None
        middle, poor = float(np.median(values)), float((values < POOR).mean())
        return cls(float(values.mean()), error, middle, float(values.min()), poor)


@dataclass(frozen=True)
class Summary:
    """Means over the sets that have all three plans, so that the hours compare like with like."""

    group: str
    tests: int
    subset: str
    """all, a shape or a scatter."""
    sets: int
    fitted: Survival
    without_allowance: Survival
    known_curve: Survival
    time_h: float
    allowance_cost_h: float
    unknown_curve_cost_h: float


def summaries(trials: Sequence[Trial]) -> Iterator[Summary]:
    """For each group and number of tests: all sets, then each shape, then each scatter."""
    planned = [(trial, plans) for trial in trials if (plans := _plans(trial))]
    for key in dict.fromkeys((trial.case.group, trial.tests) for trial, _ in planned):
        for label in _SUBSETS:
            subsets: dict[str, list[tuple[Outcome, Outcome, Outcome]]] = {}
            for trial, plans in planned:
                if (trial.case.group, trial.tests) == key:
                    subsets.setdefault(label(trial), []).append(plans)
            for subset, rows in subsets.items():
                kinds = list(zip(*rows, strict=True))
                fitted, bare, known = (Survival.of(kind) for kind in kinds)
                time, *others = (float(np.mean([plan.time_h for plan in kind])) for kind in kinds)
                costs = time - others[0], time - others[1]
                yield Summary(*key, subset, len(rows), fitted, bare, known, time, *costs)


def study_result(trials: Sequence[Trial], seed: int) -> dict[str, Any]:
    return {
        "confidence": RISK.confidence,
        "seed": seed,
        "sets_without_a_plan": _unplanned(trials),
        "summaries": [asdict(summary) for summary in summaries(trials)],
        "trials": [asdict(trial) for trial in trials],
    }


def study_text(trials: Sequence[Trial], seed: int) -> str:
    blocks: dict[str, list[Summary]] = {}
    for summary in summaries(trials):
        title = f"{summary.group.capitalize()} curves, {summary.tests} tests"
        blocks.setdefault(title, []).append(summary)
    notes = LEGEND
    if missing := _unplanned(trials):
        notes += f" Left out for want of a plan: {missing} of {len(trials)} sets."
    return paragraphs(
        title_lines(
            f"Survival of plans for {share(RISK.confidence)} on illustrative curves (seed {seed})"
        ),
        *(table_lines(_table(title, rows)) for title, rows in blocks.items()),
        textwrap.wrap(notes, WIDTH),
    )


_SUBSETS: tuple[Callable[[Trial], str], ...] = (
    lambda trial: "all",
    lambda trial: trial.case.shape,
    lambda trial: f"scatter {share(trial.case.scatter)}",
)


def _plans(trial: Trial) -> tuple[Outcome, Outcome, Outcome] | None:
    if trial.fitted and trial.without_allowance and trial.known_curve:
        return trial.fitted, trial.without_allowance, trial.known_curve
    return None


def _unplanned(trials: Sequence[Trial]) -> int:
    return sum(_plans(trial) is None for trial in trials)


def percent(label: str, values: Sequence[float | None], digits: int = 1) -> Column:
    return Column(label, [None if each is None else 100 * each for each in values], "%", digits)


def survival_columns(label: str, each: Sequence[Survival]) -> Iterator[Column]:
    yield percent(label, [one.mean for one in each])
    yield percent("+/-", [one.standard_error for one in each])
    yield percent("<90 %", [one.share_under_90 for one in each], 0)


def _table(title: str, rows: Sequence[Summary]) -> Table:
    columns = (
        Column("Curves", [row.subset for row in rows]),
        Column("Sets", [row.sets for row in rows], digits=0),
        *survival_columns("True", [row.fitted for row in rows]),
        percent("Lowest", [row.fitted.lowest for row in rows]),
        *survival_columns("Bare", [row.without_allowance for row in rows]),
        Column("Time", [row.time_h for row in rows], "h", 1),
        Column("Allowance", [row.allowance_cost_h for row in rows], "h", 1),
        Column("Unknown", [row.unknown_curve_cost_h for row in rows], "h", 1),
    )
    return Table(title, columns)
