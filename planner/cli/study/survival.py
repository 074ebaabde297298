"""``bitrun study survival``."""

from typing import Annotated

import typer

from planner.cli import options
from planner.cli.console import reporting, say, show
from planner.errors import InputError, quoted
from planner.planning.result import to_json
from planner.project.keys import suggestion
from planner.words import counted

TESTS = (6, 10, 30)
RUNS = (30, 100, 300)


def command(
    sets: Annotated[
        int,
        typer.Option(
            metavar="N",
            min=1,
            max=100_000,
            help="Sets of tests, or fleets, for each group and size. Any 60 hold the shapes, "
            "scatters and wells evenly.",
        ),
    ] = 60,
    tests: Annotated[
        list[int] | None,
        typer.Option(metavar="N", min=3, max=500, help="Tests in a set; repeatable."),
    ] = None,
    runs: Annotated[
        list[int] | None,
        typer.Option(metavar="N", min=1, max=2000, help="Runs in a fleet; repeatable."),
    ] = None,
    group: Annotated[
        str | None, typer.Option(metavar="G", help="Only the tuning or the held-out curves.")
    ] = None,
    seed: Annotated[int, typer.Option(metavar="S", min=0, help="Seeds the motor tests.")] = 0,
    json: options.Json = False,
) -> None:
    """Measure how often plans for 95 % survive on motors whose wear is known.

    Draws life tests, or a fleet's runs, from illustrative curves. It fits them, plans the example
    wells, and works out each plan's survival on the curve behind its data. Each takes about a
    second. With neither --tests nor --runs, it takes 6, 10 and 30 tests, and 30, 100 and 300 runs.
    """
    from planner.studies.survival_curves import SHAPES

    if group is not None and group not in SHAPES:
        advice = f"{quoted(group)} is not a group of curves; {suggestion(group, list(SHAPES))}"
        raise InputError.at(("--group",), advice)
    from planner.studies.fleet_report import fleet_result, fleet_text
    from planner.studies.fleets import run_fleets
    from planner.studies.survival import run_study
    from planner.studies.survival_report import study_result, study_text

    if not tests and not runs:
        tests, runs = list(TESTS), list(RUNS)
    groups = [group] if group else list(SHAPES)
    test_sizes, fleet_sizes = sorted(set(tests or ())), sorted(set(runs or ()))
    with reporting() as progress:
        if test_sizes:
            total = counted(len(groups) * len(test_sizes) * sets, "set")
            say(f"Fitting and planning {total} of motor tests ...")
        trials = run_study(groups, test_sizes, sets, seed, progress)
        if fleet_sizes:
            total = counted(len(groups) * len(fleet_sizes) * sets, "fleet")
            say(f"Fitting and planning {total} ...")
        fleets = run_fleets(groups, fleet_sizes, sets, seed, progress)
    if json:
        show(to_json(study_result(trials, seed) | fleet_result(fleets)))
    else:
        parts = [study_text(trials, seed)] if trials else []
        show("\n".join(parts + ([fleet_text(fleets, seed)] if fleets else [])))
