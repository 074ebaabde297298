"""Faults and warnings in the words on the screen, where the file has keys."""

import re
from contextlib import suppress
from functools import cache

from planner.errors import Fault, KeyPath, quoted
from planner.project import describe
from planner.project.keys import Chance
from planner.project.schema import DrillingFile
from planner.project.tables import KeyTable, NamedTables, Rows, keys_of

_PAGES = {"layers": "Geology"}
_ROWS = {"layers": "layer", "life": "run", "power_curve": "point"}
"""What a row is called, by the table that it is in."""
_STEP = r"(?:\.[a-z_]+|\[\d+\])"
_MENTION = re.compile(
    rf'"[^"]*"|\brocks\.[^:"]{{1,80}}\.[a-z_]+(?=:)|\[motor{_STEP}+\]'
    rf"|\b(?:well|bit|rig|risk|motor|layers|production){_STEP}+|\b[a-z]+(?:_[a-z]+)+\b|\bucs\b"
)


def place_text(path: KeyPath, row_name: str | None = None) -> str:
    """``Motor › Runs › Life, run 2`` for ``motor.life.life.values[2]``."""
    parts: list[str] = []
    for end, part in enumerate(path, 1):
        holder = describe(path[: end - 1]) if end > 1 else None
        if isinstance(part, int) and isinstance(holder, Rows):
            name = f" {quoted(row_name)}" if row_name else ""
            parts.append(f"{_ROWS.get(str(path[0]), 'row')} {part + 1}{name}")
        elif isinstance(part, int):
            parts[-1] += f", {_ROWS.get(str(path[1]), 'row')} {part + 1}"
        elif isinstance(holder, NamedTables):
            parts.append(quoted(part))
        elif holder is None or isinstance(holder, KeyTable):
            parts.append(_PAGES.get(part) or describe(path[:end]).label)
    return " › ".join(parts)


def fault_reason(fault: Fault) -> str:
    with suppress(KeyError):
        if isinstance(key := describe(fault.path), Chance):
            return key.in_percent
    return in_screen_words(fault.message)


def fault_text(fault: Fault) -> str:
    try:
        place = place_text(fault.path, fault.row_name)
    except KeyError:
        return str(fault)
    return f"{place}: {fault_reason(fault)}" if place else fault.message


def in_screen_words(text: str) -> str:
    """With a label for each key that it mentions. What it quotes is the user's, and stays."""
    return _MENTION.sub(_label, text)


def _label(found: re.Match[str]) -> str:
    mention = found[0].removeprefix("[").removesuffix("]") if found[0][0] == "[" else found[0]
    if mention.startswith('"') or not re.search(r"[.\[]", mention):
        return _labels().get(mention, mention)
    path: KeyPath = tuple(
        int(row) - 1 if row else name for name, row in re.findall(r"([a-z_]+)|\[(\d+)\]", mention)
    )
    if mention.startswith("rocks."):
        path = ("rocks", *mention.removeprefix("rocks.").rsplit(".", 1))
    try:
        return place_text(path)
    except KeyError:
        return found[0]


@cache
def _labels() -> dict[str, str]:
    found, waiting = dict[str, str](), [*keys_of(DrillingFile).items()]
    for name, key in waiting:
        found.setdefault(name, key.label)
        waiting += key.keys.items() if isinstance(key, KeyTable) else ()
    return found
