"""Plans as the terminal shows them."""

import textwrap

from planner.planning.production_result import ProductionPlan
from planner.planning.result import Plan
from planner.views.failures import contingencies
from planner.views.production import periods, production_summary
from planner.views.roadmap import roadmap, roadmap_lines, runs
from planner.views.summary import details, interval, summary
from planner.views.text import (
    WIDTH,
    figure_lines,
    paragraphs,
    table_lines,
    title_lines,
    warning_lines,
)


def plan_text(plan: Plan, units: str) -> str:
    table = roadmap(plan, units).without("Run", "Rock")
    lines = table_lines(table)
    header, rows = lines[: -len(table)], lines[-len(table) :]
    body, done = [], 0
    for row, texts in roadmap_lines(plan, units).items():
        body += rows[done:row]
        for text in texts:
            body += textwrap.wrap(text, WIDTH, initial_indent="  >> ", subsequent_indent="     ")
        done = row
    return paragraphs(
        title_lines(f"{plan.name}: {interval(plan, units)}"),
        figure_lines(summary(plan, units)),
        warning_lines(plan.warnings),
        [*header, *body, *rows[done:]],
        table_lines(runs(plan, units)),
        table_lines(contingencies(plan, units)),
        ["Details", *figure_lines(details(plan))],
    )


def production_text(plan: ProductionPlan) -> str:
    return paragraphs(
        title_lines(plan.name),
        figure_lines(production_summary(plan)),
        warning_lines(plan.warnings),
        table_lines(periods(plan)),
    )
