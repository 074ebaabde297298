"""``bitrun study survival``."""

from typing import Annotated

import typer

from planner.cli import options
from planner.cli.console import reporting, say, show
from planner.errors import InputError, quoted
from planner.project.keys import suggestion

TESTS = (6, 10, 30)


def command(
    sets: Annotated[
        int,
        typer.Option(
            metavar="N",
            min=1,
            max=100_000,
            help="Sets of tests for each group and size. Any 60 hold the shapes, scatters and "
            "wells evenly.",
        ),
    ] = 60,
    tests: Annotated[
        list[int] | None,
        typer.Option(
            metavar="N", min=3, max=500, help="Tests in a set; repeatable. 6, 10 and 30 by default."
        ),
    ] = None,
    group: Annotated[
        str | None, typer.Option(metavar="G", help="Only the tuning or the held-out curves.")
    ] = None,
    seed: Annotated[int, typer.Option(metavar="S", min=0, help="Seeds the motor tests.")] = 0,
    json: options.Json = False,
) -> None:
    """Measure how often plans for 95 % survive on motors whose wear is known.

    Draws life tests from illustrative curves, fits them, plans the example wells, and works out
    each plan's survival on the curve behind its tests. A set takes about a second.
    """
    from planner.studies.survival_curves import SHAPES

    if group is not None and group not in SHAPES:
        advice = f"{quoted(group)} is not a group of curves; {suggestion(group, list(SHAPES))}"
        raise InputError.at(("--group",), advice)
    from planner.studies.survival import run_study
    from planner.studies.survival_report import study_json, study_text

    groups, sizes = [group] if group else list(SHAPES), sorted(set(tests or TESTS))
    total = len(groups) * len(sizes) * sets
    say(f"Fitting and planning {total:,} set{'' if total == 1 else 's'} of motor tests ...")
    with reporting() as progress:
        trials = run_study(groups, sizes, sets, seed, progress)
    show((study_json if json else study_text)(trials, seed))
