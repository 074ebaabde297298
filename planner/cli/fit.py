"""``bitrun fit``."""

from typing import Annotated

import typer

from planner.cli import options
from planner.cli.console import reporting, say, show
from planner.errors import InputError, KeyPath
from planner.files import write_atomic
from planner.fits import life_warnings
from planner.planning import life_fit
from planner.project import parse_project, read_data, update_text
from planner.project.common import fit_table
from planner.project.paths import value_at, with_value
from planner.project.production import is_production, parse_production
from planner.views.fit import fit_summary, life_check
from planner.views.production import price_check
from planner.views.text import figure_lines, paragraphs, table_lines, title_lines, warning_lines


def command(
    project: options.ProjectFile = None,
    example: options.Example = None,
    save: Annotated[
        bool, typer.Option("--save", help="Write the fit into the project, replacing any there.")
    ] = False,
    units: options.Units = None,
) -> None:
    """Fit the motor's life, or the price, and say how well it predicts left-out data.

    A fit saved in the project is the one that plans use, so it is the one judged, unless --save
    asks for a new one.
    """
    path = options.chosen_file(project, example)
    if save and example:
        raise InputError.at(("--save",), "an example cannot be changed; copy it with bitrun new")
    text, data = read_data(path)
    production = is_production(data)
    key: KeyPath = ("production", "prices", "fit") if production else ("motor", "life", "fit")
    data = with_value(data, key, None) if save else data
    with reporting() as progress:
        if production:
            from planner.production.planning import price_fit, price_warnings

            prices = parse_production(data, str(path))
            gp = prices.problem(price_fit(prices, progress)).price
            subject, noun = f"{prices.name}: price", "observation"
            warnings, table = list(price_warnings(gp)), price_check(gp)
        else:
            well = parse_project(data, str(path)).with_options(units=units)
            gp = well.problem(life_fit(well, progress)).motor.wear
            subject, noun = f"{well.name}: motor life", "test"
            warnings, table = life_warnings(gp), life_check(gp, well.units)
    which = "the fit saved in the project" if value_at(data, key) else f"fitted to its {noun}s"
    show(
        paragraphs(
            title_lines(f"{subject}, {which}"),
            figure_lines(fit_summary(gp, noun)),
            warning_lines(warnings),
            table_lines(table),
        )
    )
    if save:
        write_atomic(path, update_text(text, with_value(data, key, fit_table(gp.hyperparameters))))
        say(f"Saved the fit in {path}. Save it again if you change the {noun}s.")
