"""``bitrun plan``."""

from typing import Annotated

import typer

from engine.drilling.strategies import STRATEGIES
from planner.cli import options
from planner.cli.console import reporting, show
from planner.planning import plan
from planner.project import load_project
from planner.views.text import plan_text

Strategy = Annotated[
    str, typer.Option(metavar="S", help=f"How trips are placed: {', '.join(STRATEGIES)}.")
]


def command(
    project: options.ProjectFile = None,
    example: options.Example = None,
    strategy: Strategy = "global",
    method: options.Method = None,
    confidence: options.Confidence = None,
    target_depth: Annotated[
        str | None, typer.Option(metavar="D", help='Plan to this depth, such as "3200 m".')
    ] = None,
    units: options.Units = None,
    json: options.Json = False,
    however_long: Annotated[
        bool, typer.Option("--however-long", help="Let enumerate run even if it will take hours.")
    ] = False,
) -> None:
    """Plan a well and print its roadmap.

    Options replace the project's own values for this run, and leave the file as it is.
    """
    well = load_project(options.chosen_file(project, example))
    well = well.with_options(method, confidence, target_depth, units)
    with reporting() as progress:
        found = plan(well, strategy, however_long=however_long, progress=progress)
    show(found.to_json() if json else plan_text(found, well.units))
