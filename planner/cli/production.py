"""``bitrun production``."""

from planner.cli import options
from planner.cli.console import reporting, show
from planner.project.production import load_production
from planner.views.text import production_text


def command(
    project: options.ProjectFile = None,
    example: options.Example = None,
    method: options.Method = None,
    confidence: options.Confidence = None,
    json: options.Json = False,
) -> None:
    """Choose how much to make in each period, for the highest profit that can be guaranteed."""
    from planner.production.planning import plan_production

    chosen = load_production(options.chosen_file(project, example, "production"))
    with reporting() as progress:
        found = plan_production(chosen.with_options(method, confidence), progress=progress)
    show(found.to_json() if json else production_text(found))
