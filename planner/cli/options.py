"""Arguments that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

from planner.errors import InputError, quoted
from planner.project.examples import DEFAULT, EXAMPLES, example_path


def _chance(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        advice = f"{quoted(text)} is not a plain number; write 0.95 for 95 %"
        raise typer.BadParameter(advice) from None


ProjectFile = Annotated[
    Path | None, typer.Argument(metavar="PROJECT", help="A project file.", readable=False)
]
Example = Annotated[
    str | None,
    typer.Option(metavar="NAME", help=f"A built-in project: {', '.join(EXAMPLES)}."),
]
Method = Annotated[
    str | None,
    typer.Option(
        metavar="M",
        help="Risk method: calibrated, a-priori, published, nominal or, for a well, expected-time.",
    ),
]
Confidence = Annotated[
    float | None,
    typer.Option(metavar="C", parser=_chance, help="The chance that the plan holds, such as 0.95."),
]
Units = Annotated[str | None, typer.Option(metavar="U", help="Show metric or field units.")]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object, in fixed units.")]


def chosen_file(project: Path | None, example: str | None, hint: str = DEFAULT) -> Path:
    if project is not None and example is not None:
        raise InputError.at((), "give a project file or --example, not both")
    if example is not None:
        return example_path(example)
    if project is None:
        raise InputError.at((), f"give a project file, or try --example {hint}")
    return project
