"""The commands, and what becomes of their errors."""

import io
import sys
from collections.abc import Sequence
from typing import Annotated

import typer

import planner
from engine.drilling.errors import NoPlanError
from planner.cli import batch, fit, importing, new, plan, production, study, sweep
from planner.cli.console import say
from planner.errors import InputError

BAD_INPUT, NO_PLAN = 2, 3

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    epilog="Exit status: 0 done, 2 bad input, 3 no plan exists, 4 part of a batch failed.",
)
app.command("plan")(plan.command)
app.command("new")(new.command)
app.command("fit")(fit.command)
app.command("sweep")(sweep.command)
app.command("import")(importing.command)
app.command("production")(production.command)
app.command("batch")(batch.command)
app.add_typer(study.app, name="study")


def _version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"bitrun {planner.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Plan weight on bit, rotary speed and trips, so that a well takes the least time and its
    mud motors survive with the confidence you ask for.

    \b
    bitrun plan --example section    see a plan
    bitrun new well.toml             start your own
    bitrun plan well.toml
    """


def run(arguments: Sequence[str]) -> int:
    """Run a command line, and return its exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        app(list(arguments), prog_name="bitrun")
    except SystemExit as end:
        return end.code if isinstance(end.code, int) else 1
    except InputError as error:
        say(f"Error: {error}")
        return BAD_INPUT
    except NoPlanError as error:
        say(str(error))
        return NO_PLAN
    return 0
