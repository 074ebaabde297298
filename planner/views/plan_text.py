"""Plans as the terminal shows them."""

from planner.production.result import ProductionPlan
from planner.result import Plan
from planner.views.production import periods, production_summary
from planner.views.roadmap import roadmap, runs, trip_lines
from planner.views.summary import interval, summary
from planner.views.text import figure_lines, paragraphs, table_lines, title_lines, warning_lines


def plan_text(plan: Plan, units: str) -> str:
    table = roadmap(plan, units).without("Run", "Rock")
    lines = table_lines(table)
    header, rows = lines[: -len(table)], lines[-len(table) :]
    body, done = [], 0
    for row, text in trip_lines(plan, units):
        body += [*rows[done:row], f"  >> {text}"]
        done = row
    return paragraphs(
        title_lines(f"{plan.name}: {interval(plan, units)}"),
        figure_lines(summary(plan, units)),
        warning_lines(plan.warnings),
        [*header, *body, *rows[done:]],
        table_lines(runs(plan, units)),
    )


def production_text(plan: ProductionPlan) -> str:
    return paragraphs(
        title_lines(plan.name),
        figure_lines(production_summary(plan)),
        warning_lines(plan.warnings),
        table_lines(periods(plan)),
    )
