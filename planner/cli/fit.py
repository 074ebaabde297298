"""``bitrun fit``."""

from typing import Annotated

import typer

from planner.cli import options
from planner.cli.console import reporting, say, show
from planner.errors import InputError
from planner.files import write_atomic
from planner.fits import life_warnings
from planner.planning import life_fit
from planner.project import parse_project, read_data, update_text
from planner.project.common import fit_table
from planner.views.fit import fit_summary, life_check
from planner.views.text import figure_lines, paragraphs, table_lines, title_lines, warning_lines


def command(
    project: options.ProjectFile = None,
    example: options.Example = None,
    save: Annotated[
        bool, typer.Option("--save", help="Write the fit into the project, replacing any there.")
    ] = False,
    units: options.Units = None,
) -> None:
    """Fit the motor's life, and say how well it predicts left-out tests.

    A fit saved in the project is the one that plans use, so it is the one judged, unless --save
    asks for a new one.
    """
    path = options.chosen_file(project, example)
    if save and example:
        raise InputError.at(("--save",), "an example cannot be changed; copy it with bitrun new")
    text, data = read_data(path)
    if save and isinstance(data.get("motor"), dict) and isinstance(data["motor"].get("life"), dict):
        data["motor"]["life"].pop("fit", None)
    well = parse_project(data, str(path)).with_options(units=units)
    with reporting() as progress:
        fit = life_fit(well, progress)
    gp = well.problem(fit).motor.wear
    which = "the fit saved in the project" if well.fit else "fitted to its tests"
    show(
        paragraphs(
            title_lines(f"{well.name}: motor life, {which}"),
            figure_lines(fit_summary(gp)),
            warning_lines(life_warnings(gp)),
            table_lines(life_check(gp, well.units)),
        )
    )
    if save:
        data["motor"]["life"]["fit"] = fit_table(fit)
        write_atomic(path, update_text(text, data))
        say(f"Saved the fit in {path}. Save it again if you change the tests.")
