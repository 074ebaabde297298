"""Results go to standard output; messages and progress go to standard error."""

import sys
import textwrap
import time
from collections.abc import Iterator
from contextlib import contextmanager

from engine.progress import Progress

_PATIENCE = 1.5
"""Seconds before ordinary work is worth a mention."""
_ALWAYS = ("Compiling", "Fitting a curve")
_WRAPPER = textwrap.TextWrapper(
    100, subsequent_indent="    ", break_long_words=False, break_on_hyphens=False
)


def show(text: str) -> None:
    sys.stdout.write(text)
    sys.stdout.flush()


def say(message: str) -> None:
    """Wrapped on a terminal. Elsewhere a message keeps its lines, so that it can be searched."""
    if sys.stderr.isatty():
        message = "\n".join(map(_WRAPPER.fill, message.splitlines()))
    print(message, file=sys.stderr, flush=True)


@contextmanager
def reporting() -> Iterator[Progress]:
    """A first compile or fit gets a line. Other long work gets a status line, on a terminal."""
    said: set[str] = set()
    due, width, live = time.monotonic() + _PATIENCE, 0, sys.stderr.isatty()

    def status(text: str) -> None:
        nonlocal width
        if text or width:
            print(f"\r{text:{width}}\r", end="", file=sys.stderr, flush=True)
        width = len(text)

    def progress(message: str, share: float | None) -> None:
        nonlocal due
        if message.startswith(_ALWAYS):
            if message not in said:
                said.add(message)
                status("")
                say(f"{message} ...")
                due = time.monotonic() + (_PATIENCE if live else 10)
        elif time.monotonic() >= due and (live or share is not None):
            due = time.monotonic() + (0.1 if live else 10)
            text = message if share is None else f"{message} ({100 * share:.0f} %)"
            status(text[:79]) if live else say(text)

    try:
        yield progress
    finally:
        status("")
