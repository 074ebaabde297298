"""``bitrun study production``."""

from pathlib import Path
from typing import Annotated

import typer

from planner.cli.console import reporting, save_beside, show
from planner.files import make_folder


def command(
    out: Annotated[Path, typer.Option(metavar="FOLDER", help="Where the PNGs and the CSV go.")],
    points: Annotated[
        int, typer.Option(metavar="N", min=2, max=200, help="Confidences on each curve.")
    ] = 15,
    seed: Annotated[int, typer.Option(min=0, help="Chooses the 50 price observations.")] = 0,
) -> None:
    """Redraw the production figures of Wiebe et al.

    They show feasibility on the true price curve, and profit, against confidence: for 1, 2, 3
    and 6 periods and four levels of noise, uniform and not, under three approaches.
    """
    from planner.reports.figure import png
    from planner.studies.production import PERIODS, figures, study, table

    make_folder(out)
    with reporting() as progress:
        outcomes = list(study(points, seed, progress=progress))
    files: dict[str, bytes | str] = {"production.csv": table(outcomes).delimited(",")}
    for name, title, charts in figures(outcomes):
        files[f"{name}.png"] = png(charts, len(PERIODS), title, (2.9, 2.5), dpi=100)
    for name, content in files.items():
        save_beside(out / name, content)
        show(f"{out / name}\n")
