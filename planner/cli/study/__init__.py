"""``bitrun study``."""

import typer

from planner.cli.study import drilling, production, survival

app = typer.Typer(no_args_is_help=True, help="Redraw the paper's figures, or test survival.")
app.command("drilling")(drilling.command)
app.command("production")(production.command)
app.command("survival")(survival.command)
