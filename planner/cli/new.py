"""``bitrun new``."""

from pathlib import Path
from typing import Annotated

import typer

from planner.cli import options
from planner.cli.console import say
from planner.errors import InputError
from planner.files import write_atomic
from planner.project.examples import DEFAULT, TUTORIAL_FILES, example_path
from planner.words import listed


def command(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="Where to write the project.")],
    example: options.Example = DEFAULT,
    force: Annotated[bool, typer.Option("--force", help="Replace FILE if it exists.")] = False,
) -> None:
    """Write a commented project to start from."""
    text = example_path(example or DEFAULT).read_text(encoding="utf-8")
    sources = TUTORIAL_FILES if example == "tutorial" else ()
    beside = {file.parent / each.name: each.read_bytes() for each in sources}
    for place, content in beside.items():
        if place == file or (place.is_file() and place.read_bytes() != content):
            raise InputError.at(
                (), "is in the way; start the tutorial in an empty folder", str(place)
            )
    if file.is_file() and not force:
        raise InputError.at((), "already exists; choose another name, or add --force", str(file))
    write_atomic(file, text)
    if beside:
        for place, content in beside.items():
            write_atomic(place, content)
        say(f"Wrote {file}, with {listed([each.name for each in TUTORIAL_FILES])} beside it.")
        return
    what, then = ("prices", "production") if example == "production" else ("motor data", "plan")
    typed = f'"{file}"' if " " in str(file) else file
    say(f"Wrote {file}. Replace its illustrative {what}, then run: bitrun {then} {typed}")
