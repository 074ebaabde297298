"""Faults in what the user gave us, each with the place where it can be mended."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

KeyPath = tuple[str | int, ...]


def key_name(path: KeyPath) -> str:
    """Write a path for people, counting rows from 1: ``layers[3].top``."""
    parts = (f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in path)
    return one_line("".join(parts).removeprefix("."))


def one_line(text: str) -> str:
    """Without line breaks, or control characters that a terminal would obey."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


def quoted(value: object, limit: int = 40) -> str:
    """Echo the user's text in a message: on one line, printable and of bounded length."""
    text = str(value)
    shown = one_line(text[:limit])
    return f'"{shown}..."' if len(text) > limit else f'"{shown}"'


@dataclass(frozen=True)
class Fault:
    """One thing that is wrong.

    `path` leads to the key, with rows counted from 0, and is empty for the file as a whole.
    `row_name` is the name of the row that holds the key, such as a layer's.
    """

    path: KeyPath
    message: str
    row_name: str | None = None

    def __str__(self) -> str:
        if not self.path:
            return self.message
        row = f" (in {quoted(self.row_name)})" if self.row_name else ""
        return f"{key_name(self.path)}{row}: {self.message}"


class InputError(ValueError):
    """Every fault found in one input. ``source`` names the file, where there is one.

    Each of ``faults`` has a ``path`` to its key, with rows counted from 0, and a ``message`` that
    gives any value in the unit in which it was written.

    >>> try:
    ...     load_example("section").updated({"rig.trip_speed": "900 psi"})
    ... except InputError as error:
    ...     print(error.faults[0].path)
    ('rig', 'trip_speed')
    """

    def __init__(self, faults: Iterable[Fault], source: str | None = None) -> None:
        self.faults = tuple(faults)
        self.source = source
        super().__init__(self.faults, source)

    @classmethod
    def at(cls, path: KeyPath, message: str, source: str | None = None) -> InputError:
        """An error with a single fault."""
        return cls([Fault(tuple(path), message)], source)

    def __str__(self) -> str:
        prefix = f"{one_line(self.source)}: " if self.source else ""
        if len(self.faults) == 1:
            return f"{prefix}{self.faults[0]}"
        return "\n  ".join([f"{prefix}{len(self.faults)} faults", *map(str, self.faults)])
